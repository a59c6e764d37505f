import assert from "node:assert/strict";
import { test } from "node:test";
import { Crud, defineBigFlags, defineFlags, ModebitsError } from "modebits";
import { refuses } from "../support/test.ts";

const options = { name: "Role", aliases: { staff: ["writer", "editor"], senior: ["publisher", "editor"] } };

for (const [define, bits, otherKind] of [
  [defineFlags, Number, BigInt],
  [defineBigFlags, BigInt, Number],
]) {
  const Role = define(["writer", "publisher", "editor"], options);

  test(`${bits.name}: an input that is misspelt or missing throws`, () => {
    const verbs = [
      Role.has,
      Role.hasAny,
      Role.hasNone,
      Role.add,
      Role.remove,
      Role.toggle,
      (_, input) => Role.of(input),
    ];
    for (const verb of verbs) {
      for (const bad of [
        undefined,
        null,
        Number.NaN,
        0.5,
        2 ** 32,
        Infinity,
        -1n,
        true,
        { toString: () => "writer" },
        otherKind(1),
        new Array(1),
      ]) {
        refuses(() => verb(Role.all, bad), "INVALID_INPUT", /^Expected a Role flag name, value or list, not /);
        refuses(() => verb(Role.all, ["writer", bad]), "INVALID_INPUT");
      }
      for (const bad of ["", "edtor", "Editor", "1"])
        refuses(() => verb(Role.all, bad), "UNKNOWN_FLAG", /./, { input: bad });
    }
  });

  test(`${bits.name}: has is true of an empty list, and hasAny false`, () => {
    assert.deepEqual(
      [Role.has(Role.none, []), Role.hasAny(Role.all, []), Role.hasNone(Role.all, [])],
      [true, false, true],
    );
    assert.equal(Role.of(), bits(0));
  });

  test(`${bits.name}: set applies aliases, false winning, and then flags, in any key order`, () => {
    const cases = [
      [{ all: false, writer: true }, 7, 1],
      [{ all: true, writer: false }, 0, 6],
      [{ staff: true, senior: false }, 2, 1],
      [{ staff: true, senior: false, editor: true }, 0, 5],
      [{ writer: undefined, editor: true }, 1, 5],
      [{}, 3, 3],
    ];
    for (const [patch, before, after] of cases) {
      assert.equal(Role.set(bits(before), patch), bits(after));
      assert.equal(Role.set(bits(before), Object.fromEntries(Object.entries(patch).reverse())), bits(after));
    }
  });

  test(`${bits.name}: set takes only booleans under known names`, () => {
    refuses(
      () => Role.set(Role.none, { editor: "0" }),
      "INVALID_INPUT",
      'Cannot set "editor" to "0": expected true or false',
    );
    for (const editor of ["false", 0, 1, null]) refuses(() => Role.set(Role.none, { editor }), "INVALID_INPUT");
    refuses(() => Role.set(Role.none, { edtor: undefined }), "UNKNOWN_FLAG");
    for (const patch of [undefined, null, "editor", ["editor"], new Map([["editor", true]])]) {
      refuses(() => Role.set(Role.none, patch), "INVALID_INPUT", /Expected an object of booleans/);
    }
  });

  test(`${bits.name}: a kept bit is a bit like any other, except to the flag-wise operators`, () => {
    const kept = Role.fromBits(0x41, { unknown: "keep" });
    assert.deepEqual([Role.remove(kept, "all"), Role.set(kept, { all: false })], [bits(0x40), bits(0x40)]);
    assert.deepEqual(
      [Role.isEmpty(bits(0x40)), Role.equals(kept, bits(1)), Role.isSubsetOf(kept, Role.all)],
      [false, false, false],
    );
    assert.deepEqual([Role.known(kept), Role.complement(kept), Role.count(kept)], [bits(1), bits(6), 1]);
    assert.deepEqual(
      [Role.toNames(kept), Role.format(kept, "long"), Role.isFull(bits(0x47))],
      [["writer"], "100", true],
    );
  });

  test(`${bits.name}: isValid accepts only whole, known flags of the right type`, () => {
    const F = define({ low: 1, level: 0xf0, top: 2 ** 31 }, { retired: 2 });
    for (const good of [0, 1, 0xf1, 2 ** 31]) assert.equal(F.isValid(bits(good)), true);
    for (const bad of [
      bits(2),
      bits(4),
      bits(0x10),
      bits(2 ** 32),
      bits(-(2 ** 31)),
      otherKind(1),
      "1",
      0.5,
      null,
      undefined,
    ]) {
      assert.equal(F.isValid(bad), false);
    }
  });

  test(`${bits.name}: fromBits reads integers and refuses all else`, () => {
    for (const five of [5, 5n, "5", "05", " 5\r\n", "0x05", "0X5", "0b101", "0o05"])
      assert.equal(Role.fromBits(five), bits(5));
    assert.ok(Object.is(Role.fromBits(-0), bits(0)));
    const bad = [
      1.5,
      Number.NaN,
      -1,
      -1n,
      2 ** 53,
      Infinity,
      "",
      " ",
      "-1",
      "1.0",
      "1e2",
      "x1",
      "0b2",
      "0o8",
      "0x",
      "writer",
    ];
    for (const input of [...bad, null, undefined, true, [1]]) {
      refuses(() => Role.fromBits(input), "INVALID_BITS", /^Cannot read .* as bits: expected a safe whole number/, {
        input,
      });
    }
    refuses(() => Role.fromBits("1".repeat(70_000)), "TOO_LARGE");
  });

  test(`${bits.name}: part of a multi-bit mask is refused under every policy`, () => {
    const F = define({ level: 0xff });
    for (const unknown of ["reject", "drop", "keep"]) {
      refuses(() => F.fromBits(1, { unknown }), "INVALID_BITS", 'Cannot read 1 as flags: it has only part of "level"');
    }
    assert.deepEqual([F.fromBits(0xff), F.fromBits(0)], [bits(0xff), bits(0)]);
  });

  test(`${bits.name}: unknown bits are rejected, dropped or kept; retired ones never refuse`, () => {
    const F = define(["a", null, "c"], { name: "F" });
    refuses(() => F.fromBits(0x1b), "UNKNOWN_BITS", /^Cannot read 27 as F flags: no flag has the bits "0x18"; pass/);
    assert.deepEqual(
      [F.fromBits(3), F.fromBits(3, {}), F.fromBits(2 ** 40 + 11, { unknown: "drop" })],
      [1, 1, 1].map(bits),
    );
    assert.equal(F.fromBits(11, { unknown: "keep" }), bits(11));
    refuses(() => F.fromBits(1n << 4096n, { unknown: "keep" }), "TOO_LARGE", /it needs over \d+ bits/);
    refuses(() => F.fromBits(1, { unknown: "ignore" }), "INVALID_OPTION", /Unknown choice for unknown bits "ignore"/);
  });
}

test("a kept bit must fit a number's 32", () => {
  assert.equal(Crud.fromBits(2 ** 31, { unknown: "keep" }), 2 ** 31);
  refuses(() => Crud.fromBits(2 ** 32, { unknown: "keep" }), "TOO_LARGE");
});

test("Crud turns update and destroy into 12", () => {
  assert.equal(Crud.set(Crud.fromBits("0"), { update: true, destroy: true }), 12);
  refuses(() => Crud.of("creat"), "UNKNOWN_FLAG", 'Unknown Crud flag "creat": did you mean "create"?');
});

test("an unknown name comes with the nearest one, or else with the choices", () => {
  const Role = defineFlags(["writer", "publisher", "editor", "editors"], { name: "Role" });
  const near = {
    edtor: "editor",
    eidtor: "editor",
    EDITOR: "editor",
    ediitor: "editor",
    editorss: "editors",
    riter: "writer",
    editorz: "editor",
    al: "all",
  };
  for (const [typo, name] of Object.entries(near)) {
    refuses(() => Role.of(typo), "UNKNOWN_FLAG", `Unknown Role flag "${typo}": did you mean "${name}"?`);
  }
  for (const far of ["admin", "wxyzer", "a", "writerwriter"]) {
    refuses(
      () => Role.of(far),
      "UNKNOWN_FLAG",
      /: expected "writer", "publisher", "editor", "editors", "all", "none"$/,
    );
  }
  refuses(() => defineFlags([..."abcdef"]).of("z"), "UNKNOWN_FLAG", /^Unknown flag "z": expected "a", .*"none"$/);
  refuses(() => defineFlags([..."abcdefg"]).of("z"), "UNKNOWN_FLAG", /"g", "all", …$/);
});

test("a message quotes a long input in part, and nothing that drives a terminal", () => {
  refuses(() => Crud.of("x".repeat(60)), "UNKNOWN_FLAG", /"x{60}":/);
  refuses(() => Crud.of("x".repeat(5000)), "UNKNOWN_FLAG", /"x{60}…":/, { input: "x".repeat(5000) });
  refuses(() => Crud.of("\x1b[2J\x9b\u202e\u2028"), "UNKNOWN_FLAG", /"\\u001b\[2J\\u\{9b\}\\u\{202e\}\\u\{2028\}"/);
  refuses(() => Crud.of(Object.create(null)), "INVALID_INPUT", /not \{\}$/);
  assert.throws(
    () => Crud.of("x"),
    (error) => error instanceof ModebitsError && error instanceof Error,
  );
});
