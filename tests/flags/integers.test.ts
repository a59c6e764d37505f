// Integers as other systems write them, and errors that point to the way out.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";
import * as fc from "fast-check";
import { Crud, defineBigFields, defineBigFlags, defineFields, defineFlags, Mode, schemaOf } from "modebits";
import { flagColumn } from "modebits/sql";
import { law } from "../support/definitions.ts";
import { check } from "../support/property.ts";
import { refuses, testUnless } from "../support/test.ts";

const Capability = defineBigFlags(Array.from({ length: 64 }, (_, bit) => `cap${bit}`));
const Group = defineFlags({ global: 2, security: 2 ** 31 });
const Whole = defineFields({ n: { mask: 2 ** 32 - 1 } });
const BigWhole = defineBigFields({ n: { mask: 2n ** 64n - 1n } });

law("fromBits reads a value in each radix, padded or not, with or without its prefix", (F, a) =>
  Object.entries({ 2: "0b", 8: "0o", 10: "", 16: "0X" }).every(([base, prefix]) => {
    const [radix, digits] = [Number(base), a.toString(Number(base))];
    const spellings = [digits, digits.padStart(16, "0"), ` ${digits.toUpperCase()}\n`, prefix + digits, a];
    return spellings.every((given) => F.fromBits(given, { radix }) === a);
  }),
);

test("a mask as /proc prints it is refused without a radix", () => {
  const mask = "0000000001000400";
  assert.deepEqual(Capability.toNames(Capability.fromBits(mask, { radix: 16 })), ["cap10", "cap24"]);
  for (const reader of [Capability, BigWhole]) {
    assert.deepEqual(
      [reader.fromBits(mask, { radix: 16 }), reader.fromBits(mask, { radix: 10 })],
      [0x1000400n, 1000400n],
    );
    for (const text of [mask, `\t${mask}\n`, "0000000000000010", "000001ffffffffff"])
      refuses(() => reader.fromBits(text), "INVALID_BITS", /pass \{ radix: 16 \}/);
    // The two readings agree, or the length is another.
    const decimal = ["0000000000000009", "000000001000400", "00000000001000400", "1000000000000000"];
    assert.deepEqual(decimal.map(reader.fromBits), decimal.map(BigInt));
  }
  assert.equal(schemaOf(Capability)["~standard"].validate(mask).issues.length, 1);
  assert.equal(flagColumn(Capability, { dialect: "mysql", name: "f", unsigned: true }).decode(mask), 1000400n);
});

testUnless(existsSync("/proc/self/status") ? undefined : "Linux's /proc", "the kernel's own masks are read", () => {
  const masks = [...readFileSync("/proc/self/status", "utf8").matchAll(/^(?:Cap|Sig)[A-Z]\w\w:(.*)$/gm)];
  assert.ok(masks.length >= 8);
  for (const [, mask] of masks) assert.equal(Capability.fromBits(mask, { radix: 16 }), BigInt(`0x${mask.trim()}`));
});

test("digits outside the radix, and bad options, are refused", () => {
  assert.equal(Capability.fromBits("0b11", { radix: 16 }), 0xb11n);
  for (const [text, radix] of [
    ["12", 2],
    ["0x1", 2],
    ["8", 8],
    ["0x1", 10],
    ["0x", 16],
    ["", 16],
    ["1g", 16],
  ])
    refuses(() => Crud.fromBits(text, { radix }), "INVALID_BITS", new RegExp(`in base ${radix}$`));
  for (const options of [{ radix: 3 }, { radix: "16" }, { signed: "yes" }])
    for (const given of ["1", 1]) refuses(() => Crud.fromBits(given, options), "INVALID_OPTION");
});

test("signed reads two's complement, of 32 bits or for bigints 64", () => {
  for (const given of ["-2147483646", " -2147483646\r\n", -2147483646, -2147483646n, "-0x7ffffffe"]) {
    assert.deepEqual(Group.toNames(Group.fromBits(given, { signed: true })), ["global", "security"]);
    refuses(() => Group.fromBits(given), "INVALID_BITS", /\{ signed: true \} reads signed integers of 32 bits$/);
  }
  assert.equal(Group.fromBits("-7ffffffe", { signed: true, radix: 16 }), Group.all);
  assert.equal(Group.fromBits("2147483650", { signed: true }), Group.all);
  refuses(() => Crud.fromBits(-1, { signed: true }), "UNKNOWN_BITS");
  for (const bad of [-(2 ** 31) - 1, "--2", "- 2", "-", -1.5])
    refuses(() => Whole.fromBits(bad, { signed: true }), "INVALID_BITS");
  refuses(() => Capability.fromBits(-(2n ** 63n) - 1n, { signed: true }), "INVALID_BITS", /of 64 bits$/);
  return check(
    fc.property(fc.integer(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), (small, big) => {
      assert.equal(Whole.fromBits(`${small}`, { signed: true }), Uint32Array.of(small)[0]);
      for (const reader of [Capability, BigWhole])
        assert.equal(reader.fromBits(`${big}`, { signed: true }), BigUint64Array.of(big)[0]);
    }),
  );
});

test("digits in the place of a name point to fromBits", () => {
  for (const call of [() => Crud.parse("11"), () => Crud.parse(" 11 "), () => Crud.has(Crud.all, "11")])
    refuses(call, "UNKNOWN_FLAG", 'Unknown Crud flag "11": to read an integer, use fromBits');
});

test("an object is shown by its keys, and a list by its first items", () => {
  const shown = (value, shape) =>
    refuses(() => Crud.isEmpty(value), "INVALID_INPUT", new RegExp(`, not ${shape}: a v`));
  const circular = ["read", 5n];
  circular.push(circular);
  shown({ id: 1, roles: 5, password: "secret" }, "\\{ id, roles, password \\}");
  shown({}, "\\{\\}");
  shown({ "\x1b[2J": 1 }, "\\{ \\\\u\\{1b\\}\\[2J \\}");
  shown(circular, '\\["read", 5n, …\\]');
  shown(new Array(1e6).fill(0), "\\[(0, ){19}0,…");
});

test("Mode.fromBits never advises dropping bits, which would lose Go's sticky bit", () => {
  const goTmp = 2148532735;
  for (const call of [() => Mode.fromBits(goTmp), () => Mode.parse(`0x${goTmp.toString(16)}`)])
    refuses(call, "UNKNOWN_BITS", /^(?!.*drop).*"0x80100000"; in Go's FileMode, .* sticky are bits 23, 22 and 20;/);
  refuses(() => Mode.fromBits(0o100644), "UNKNOWN_BITS", /for a whole st_mode, use Mode.fromStat$/);
});
