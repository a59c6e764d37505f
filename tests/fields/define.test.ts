import assert from "node:assert/strict";
import { test } from "node:test";
import { defineBigFields, defineFields, defineFlags, flagsFromEnum } from "modebits";
import { refuses } from "../support/test.ts";

const Options = defineFlags({ ra: 1, rd: 2, pair: 12 }, { name: "Options" });
const SPEC = {
  response: { bit: 15 },
  opcode: { mask: 0x7800, values: { query: 0, status: 2, state: 2, notify: 4 } },
  options: { flags: Options, shift: 7 },
  rcode: { mask: 0x000f },
};

for (const [define, bits] of [
  [defineFields, Number],
  [defineBigFields, BigInt],
]) {
  const Header = define(SPEC, { name: "Header" });

  test(`${bits.name}: each kind of field is written, read and printed`, () => {
    const header = Header.of({ response: true, opcode: "state", options: ["ra", "rd"], rcode: undefined });
    assert.deepEqual([header, Header.of(), Header.names], [bits(0x9180), bits(0), Object.keys(SPEC)]);
    assert.deepEqual(Header.toRecord(header), { response: true, opcode: "status", options: 3, rcode: bits(0) });
    assert.equal(Header.get(Header.set(header, { opcode: 7 }), "opcode"), bits(7));
    assert.equal(Header.format(header), "response=true opcode=status options=ra|rd rcode=0");
    assert.equal(Header.format(bits(0x3843)), "response=false opcode=7 options=none rcode=3 0x40");
    assert.deepEqual([Header.get(null, "response"), Header.get("3", "rcode")], [false, bits(3)]);
    assert.ok([Header, Header.names].every(Object.isFrozen));
  });

  test(`${bits.name}: what does not fit is refused, with the field and what would`, () => {
    const cases = [
      ...[16, -1, 1.5, "3", null, true].map((rcode) => [
        { rcode },
        /^Cannot set the Header field "rcode" to .*: expected a whole number from 0 to 15$/,
      ]),
      ...["Status", "toString", 16].map((opcode) => [
        { opcode },
        /: expected "query", "status", "state", "notify", or a whole number/,
      ]),
      [{ response: 1 }, /: expected true or false$/],
      [{ options: 16 }, /: expected flags among "ra", "rd", "pair"$/],
      [[], /^Expected an object of fields/],
    ];
    for (const [patch, message] of cases) refuses(() => Header.of(patch), "INVALID_INPUT", message);
    refuses(() => Header.of({ rcod: undefined }), "UNKNOWN_FLAG", 'Unknown Header field "rcod": did you mean "rcode"?');
    for (const name of ["constructor", "", undefined, Symbol()])
      refuses(() => Header.get(bits(0), name), "UNKNOWN_FLAG");
    refuses(() => Header.of({ options: "rx" }), "UNKNOWN_FLAG", /Options flag/);
    for (const bad of [undefined, bits(-1), 0.5, "rcode", Promise.resolve(1), 2 ** 32]) {
      for (const call of [(v) => Header.get(v, "rcode"), (v) => Header.set(v, {}), Header.toRecord, Header.format]) {
        refuses(() => call(bad), "INVALID_INPUT", /^Expected a Header value/);
      }
      assert.equal(Header.isValid(bad), false);
    }
    refuses(() => Header.of({}, { rcode: 1 }), "INVALID_INPUT");
    refuses(() => Header.set(bits(0), {}, { rcode: 1 }), "INVALID_INPUT");
  });

  test(`${bits.name}: integers from outside follow the policy for unknown bits`, () => {
    const message = 'Cannot read 67 as Header fields: no field has the bits "0x40"; pass { unknown: "drop" } or "keep"';
    refuses(() => Header.fromBits(0x43), "UNKNOWN_BITS", message);
    assert.deepEqual(
      ["drop", "keep"].map((unknown) => Header.fromBits("0x43", { unknown })),
      [bits(3), bits(0x43)],
    );
    refuses(() => Header.fromBits(0x200), "INVALID_BITS", /only part of "pair"$/);
    refuses(() => Header.fromBits(-1), "INVALID_BITS", /expected a safe whole number/);
    refuses(() => Header.fromBits(2n ** 4096n, { unknown: "keep" }), "TOO_LARGE", /needs over \d+ bits$/);
    assert.equal(define({ f: { flags: defineFlags(["a", null]), shift: 4 } }).fromBits(0x30), bits(0x10));
  });

  test(`${bits.name}: text is read as people type it, and refused with its position`, () => {
    for (const text of [
      "rcode=3 options=ra|rd opcode=notify",
      " RCODE = 0x3,\r\nOptions = RA | rd; opcode=NOTIFY response=FALSE ",
      "rcode=3 options=ra|rd opcode=4 response=0",
    ]) {
      assert.equal(Header.parse(text), bits(0x2183), text);
    }
    assert.deepEqual(
      [Header.parse(""), Header.parse("response=1"), Header.parse("0X40 options=0x10", { unknown: "drop" })],
      [0, 0x8000, 0].map(bits),
    );
    const cases = [
      ["rcode=1 opcod=2", "UNKNOWN_FLAG", /did you mean "opcode"/],
      ["rcode=1 rcode=1", "INVALID_TEXT", /"rcode" is given twice$/],
      ["rcode=1 opcode=16", "INVALID_TEXT", /"opcode" to "16"/],
      ["rcode=1 opcode=x", "INVALID_TEXT", /"opcode" to "x"/],
      ["rcode=1 options=x", "INVALID_TEXT", /flags among/],
      ["rcode=1 response=yes", "INVALID_TEXT", /true or false/],
      ...["response", "opcode=", "=1", "0x2", "0x4g", "x0x40"].map((item) => [
        `rcode=1 ${item}`,
        "INVALID_TEXT",
        /^Cannot parse Header fields .*expected name=value$/,
      ]),
    ];
    for (const [input, code, message] of cases) {
      refuses(() => Header.parse(input), code, message, { input, position: 8 });
      assert.equal(Header.tryParse(input), undefined);
    }
    refuses(() => Header.parse(3), "INVALID_INPUT", /Expected text/);
    refuses(() => Header.parse(" ".repeat(70_000)), "TOO_LARGE", /64 KiB/);
    refuses(() => Header.parse("0x40"), "UNKNOWN_BITS");
    const Cased = define({ ab: { bit: 0 }, AB: { bit: 1 } });
    assert.deepEqual([Cased.tryParse("AB=1"), Cased.tryParse("Ab=1")], [bits(2), undefined]);
  });
}

test("bit 31, and a field of all 32 bits", () => {
  const Word = defineFields({ all: { mask: -1 } });
  assert.deepEqual(
    [Word.of({ all: 2 ** 32 - 1 }), Word.get(2 ** 32 - 1, "all"), Word.get(-2, "all")],
    [2 ** 32 - 1, 2 ** 32 - 1, 2 ** 32 - 2],
  );
  const Top = defineFields({ top: { bit: 31 } });
  assert.deepEqual([Top.of({ top: true }), Top.get(2 ** 31, "top"), Top.get(1 << 31, "top")], [2 ** 31, true, true]);
  assert.deepEqual([defineFields({}).format(0), defineFields({}).isValid(1)], ["", false]);
});

test("a field of adopted flags takes its members' other bits, where they are free", () => {
  const flags = flagsFromEnum(
    { A: 1, Sync: 0x11, Clash: 0x21, Wide: 2 ** 31 + 1 },
    { notFlags: ["Sync", "Clash", "Wide"] },
  );
  const F = defineFields({ flags: { flags, shift: 1 }, other: { bit: 6 } });
  assert.deepEqual([F.of({ flags: "Sync" }), F.get(0x62, "flags"), F.parse(F.format(0x22))], [0x22, 0x11, 0x22]);
  for (const member of ["Clash", "Wide"]) refuses(() => F.of({ flags: member }), "INVALID_INPUT");
  refuses(() => F.fromBits(0x20), "UNKNOWN_BITS", /"0x20"/);
});

test("a bad definition is refused, with the cause", () => {
  const cases = [
    [{ z: { bit: 9 }, a: { mask: 3 }, b: { bit: 1 } }, /"b": it overlaps "a"/],
    [{ a: { mask: 0b1010 } }, /mask 0xa must be adjacent/],
    [{ a: { mask: 0 } }, /its mask is 0/],
    [
      { a: { mask: 0xf0, values: { x: 0x10 } } },
      /"x" is 16; values count from the field's lowest bit, so expected a whole number from 0 to 15/,
    ],
    [{ a: { mask: 1, values: { x: "1" } } }, /values count from/],
    [{ a: { mask: 1, values: undefined } }, /values must be an object/],
    ...["1", "a b", "a=b", ""].flatMap((name) =>
      [{ [name]: { bit: 0 } }, { a: { mask: 1, values: { [name]: 0 } } }].map((spec) => [spec, /a name must be/]),
    ),
    [{ a: { flags: defineFlags(["x=y"]) } }, /a name must be/],
    [{ a: { bit: 0, mask: 1 } }, /Unknown option "mask"/],
    [{ a: { mask: 1, shift: 1 } }, /Unknown option "shift"/],
    [{ a: { bit: -1 } }, /not a whole number/],
    ...[{}, 1, null].map((a) => [{ a }, /a field is \{ bit \}/]),
    [["a"], /expected an object of fields/],
  ];
  for (const [spec, message] of cases) refuses(() => defineFields(spec), "INVALID_DEFINITION", message);
  for (const a of [{ bit: 32 }, { mask: 2 ** 32 }, { flags: Options, shift: 29 }])
    refuses(() => defineFields({ a }), "TOO_LARGE", /defineBigFields/);
  refuses(() => defineFields({ a: { flags: {} } }), "INVALID_INPUT", /Expected a definition/);
  refuses(() => defineFields({}, { nam: "" }), "INVALID_OPTION");
  refuses(() => defineFields({}).parse("a=1"), "UNKNOWN_FLAG", /^Unknown field "a"/);
});

test("get refuses a third argument, for an early field and for a late one", () => {
  const Wide = defineFields(Object.fromEntries(Array.from({ length: 8 }, (_, bit) => [`f${bit}`, { bit }])));
  for (const name of ["f0", "f7"]) refuses(() => Wide.get(Wide.of({}), name, "f1"), "INVALID_INPUT");
});
