// What stands in the place of a value is checked, and a second input is never dropped.
import assert from "node:assert/strict";
import { test } from "node:test";
import { bigFlagsFromEnum, defineBigFlags, defineFlags, flagsFromEnum } from "modebits";
import { refuses } from "../support/test.ts";

const NAMES = ["read", "readAll", "admin", "adminRead", "banned"];
const WITH_INPUT = ["has", "hasAny", "hasNone", "missing", "add", "remove", "toggle"];
const UNARY = ["isEmpty", "isFull", "count", "known", "complement", "toNames", "toRecord", "format"];
const BINARY = `union intersection difference symmetricDifference equals isSubsetOf isSupersetOf isProperSubsetOf
  isProperSupersetOf isDisjointFrom`.split(/\s+/);

/** Every place in which an operator takes a value, as a function of that value. */
function placesOf(P) {
  return [
    ...WITH_INPUT.map((name) => [name, (value) => P[name](value, "banned")]),
    ...UNARY.map((name) => [name, (value) => P[name](value)]),
    ...BINARY.flatMap((name) => [
      [name, (value) => P[name](value, P.flags.admin)],
      [name, (value) => P[name](P.flags.admin, value)],
    ]),
    ["set", (value) => P.set(value, { read: true })],
  ];
}

for (const [define, bits, otherKind, tooWide] of [
  [defineFlags, Number, BigInt, 2 ** 32],
  [defineBigFlags, BigInt, Number, 2n ** 4096n],
]) {
  const P = define(NAMES, { name: "P" });

  test(`${bits.name}: what is no value throws, in every place`, () => {
    const objects = [Promise.resolve(P.all), [], [P.all], {}, new Set(), () => 1, Object(1)];
    const texts = ["admin", "", " 5", "5 ", "05", "0x5", "5.0", "-1", "-0", `${tooWide}`, "1".repeat(70_000)];
    for (const bad of [...objects, ...texts, true, false, Number.NaN, 0.5, bits(-1), tooWide, otherKind(1), Symbol()]) {
      for (const [, call] of placesOf(P))
        refuses(() => call(bad), "INVALID_INPUT", /^Expected a P value, not /, { input: bad });
    }
    refuses(
      () => P.hasNone(Promise.resolve(1), "banned"),
      "INVALID_INPUT",
      /not \[object Promise\]: a value is an unsigned/,
    );
    refuses(() => P.complement("admin"), "INVALID_INPUT", /: make one with of\("admin"\)$/);
    refuses(() => P.has(P.all, bits(-1)), "INVALID_INPUT");
  });

  test(`${bits.name}: null is the empty set and decimal text its integer; undefined only has nothing`, () => {
    for (const [name, call] of placesOf(P)) {
      assert.deepEqual([call(null), call("0"), call("21")], [call(P.none), call(P.none), call(bits(21))], name);
      if (name === "has" || name === "hasAny") assert.equal(call(undefined), false);
      else refuses(() => call(undefined), "INVALID_INPUT", /not undefined/);
    }
    assert.equal(P.has(undefined, []), false);
    refuses(() => P.has(undefined, "admn"), "UNKNOWN_FLAG");
  });

  test(`${bits.name}: of is no callback, and union takes no third value`, () => {
    refuses(() => ["read"].map(P.of), "INVALID_INPUT", /write \(item\) => of\(item\)$/);
    refuses(() => P.union(P.none, P.none, P.flags.read), "INVALID_INPUT");
  });

  test(`${bits.name}: a second input is refused, and a callback's index and list are not one`, () => {
    for (const name of WITH_INPUT) {
      for (const extra of [
        ["admin"],
        [P.flags.admin],
        [null],
        [0],
        [0, ["admin"]],
        [0, null],
        ["0", ["read"]],
        [0, "read"],
      ]) {
        refuses(() => P[name](P.flags.read, "read", ...extra), "INVALID_INPUT", /give several as a list: \["read", /);
      }
      assert.equal(P[name].length, 2, "so that it can be curried");
    }
    refuses(() => P.set(P.none, { read: true }, { admin: true }), "INVALID_INPUT");
    assert.equal(["read", "admin"].reduce(P.add, P.none), bits(5));
    assert.equal([P.flags.read, P.flags.admin].reduce(P.remove, P.all), bits(26));
    assert.equal([{ read: true }, { admin: true }].reduce(P.set, P.none), bits(5));
    assert.deepEqual(["1", "4"].map(P.fromBits), [bits(1), bits(4)]);
  });

  test(`${bits.name}: missing gives the flags of the input that the value lacks`, () => {
    assert.equal(P.missing(P.of("read", "banned"), ["read", "admin"]), P.of("admin"));
  });

  test(`${bits.name}: no depth of lists or aliases overflows the stack`, () => {
    let nested = ["admin"];
    for (let depth = 0; depth < 100_000; depth++) nested = [nested, nested];
    const circular = new Set(["read"]);
    assert.equal(P.of(nested, circular.add(circular)), bits(5));
    const chain = Array.from({ length: 30_000 }, (_, index) => [
      `a${index}`,
      [index < 29_999 ? `a${index + 1}` : "read"],
    ]);
    assert.equal(define(NAMES, { aliases: Object.fromEntries(chain) }).flags.a0, bits(1));
  });
}

test("a negative number is a value only where JavaScript's own operators would make one", () => {
  for (const F of [defineFlags({ low: 1, top: 2 ** 31 }), flagsFromEnum({ low: 1 })]) {
    assert.deepEqual(
      [F.add(1 << 31, "low"), F.union(`${1 << 31}`, 1), F.of(-1)],
      [2 ** 31 + 1, 2 ** 31 + 1, 2 ** 32 - 1],
    );
    assert.deepEqual([F.has(2 ** 31, 1 << 31), F.hasAny(1, 1 << 31), F.hasNone(1, 1 << 31)], [true, false, true]);
    assert.deepEqual(
      [F.remove(-1, 2 ** 31), F.toggle(1, 1 << 31), F.equals(-1, 2 ** 32 - 1)],
      [2 ** 31 - 1, 2 ** 31 + 1, true],
    );
    for (const bad of [-(2 ** 31) - 1, 2 ** 32, -1n]) refuses(() => F.isEmpty(bad), "INVALID_INPUT");
  }
  refuses(() => defineBigFlags(32).isEmpty(-1), "INVALID_INPUT");
  refuses(() => bigFlagsFromEnum({ low: 1n }).isEmpty(-1), "INVALID_INPUT");
});

test("digits that are decimal and also one for each flag are refused where the two differ", () => {
  const Byte = defineFlags(8);
  refuses(
    () => Byte.fromBits("00000010"),
    "INVALID_BITS",
    /ambiguous between decimal and one digit for each flag; use parse$/,
  );
  refuses(() => Byte.has("10000010", "bit1"), "INVALID_INPUT");
  assert.deepEqual(
    [Byte.fromBits("00000001"), Byte.fromBits("10"), defineFlags(["a", "b", "c", "d"]).fromBits("0010")],
    [1, 10, 10],
  );
});

test("options for reading must be an object", () => {
  refuses(() => defineFlags(2).fromBits(4, "drop"), "INVALID_OPTION", 'Expected { unknown }, not "drop"');
  assert.equal(defineFlags(2).fromBits(1, null), 1);
  refuses(() => defineFlags(2, { name: 5 }), "INVALID_DEFINITION", /the name option must be text/);
});
