import assert from "node:assert/strict";
import { constants } from "node:fs";
import { test } from "node:test";
import { bigFlagsFromEnum, compareLayouts, flagsFromEnum, fromForm, schemaOf } from "modebits";
import { post } from "../support/forms.ts";
import { refuses } from "../support/test.ts";
import { checkEveryMember } from "./every-member.ts";

enum Access {
  None = 0,
  Both = 3,
  Write = 2,
  Read = 1,
  View = Read,
  Level = 0xf0,
  Beyond = 0x101,
  Top = 1 << 31,
}

test("members that are zero, repeat or overlap smaller ones become aliases", () => {
  const F = flagsFromEnum(Access, { name: "Access", notFlags: ["Beyond"], aliases: { mine: ["Both", "Top"] } });
  assert.deepEqual(F.names, ["Write", "Read", "Level", "Top"]);
  assert.deepEqual(
    [F.flags.None, F.flags.Both, F.flags.View, F.flags.Beyond, F.flags.mine],
    [0, 3, 1, 0x101, 2 ** 31 + 3],
  );
  assert.equal(F.format(Access.Top | Access.Beyond), "Read | Top | 0x100");
  assert.deepEqual([F.parse("Beyond"), F.parse("Beyond", "names", { unknown: "drop" })], [0x101, 1]);
  assert.equal(F.add(Access.Read, Access.Top), 2 ** 31 + 1);
});

test("a member that looks like a mistake is refused, unless notFlags lists it", () => {
  const mistakes = [
    [{ Admin: 0, Editor: 1 }, "Admin", /it is 0, so every value would have it.*notFlags$/],
    [{ NotEmpty: 0, Editor: 1 }, "NotEmpty", /it is 0/],
    [{ A: 2, B: 4, C: 8, Typo: 0x16 }, "Typo", /its mask 0x16 has other flags' bits, and also 0x10, which no flag has/],
  ];
  for (const adopt of [flagsFromEnum, bigFlagsFromEnum]) {
    for (const [source, name, message] of mistakes) {
      refuses(() => adopt(source), "INVALID_DEFINITION", message, { input: name });
      assert.equal(Number(adopt(source, { notFlags: [name] }).flags[name]), source[name]);
    }
  }
  for (const name of ["None", "NONE", "PROT_NONE", "kNone", "Empty", "default", "NoFlags", "NO_FLAGS"])
    assert.deepEqual(flagsFromEnum({ [name]: 0, A: 1, All: ~0 }).names, ["A"]);
  assert.deepEqual(flagsFromEnum({ A: 1, Mask: 6, B: 6 }, { notFlags: ["Mask"] }).names, ["A", "B"]);
  for (const notFlags of ["A", ["B"], [0]]) refuses(() => flagsFromEnum({ A: 1 }, { notFlags }), "INVALID_DEFINITION");
  refuses(() => flagsFromEnum({ A: 1 }, { order: "high-first" }), "INVALID_OPTION");
});

test("renamed chooses which of two names for one bit is the flag", () => {
  const source = { Old: 1, Middle: 1, New: 1, Other: 2 };
  const F = flagsFromEnum(source, { renamed: { Old: "New" } });
  assert.deepEqual([F.names, F.format(F.parse("Old")), F.flags.Old, F.of("Middle")], [["New", "Other"], "New", 1, 1]);
  assert.deepEqual(compareLayouts(flagsFromEnum(source), F), []);
  for (const renamed of [{ Old: "Other" }, { Middle: null }, { Old: "New", New: "Old" }, { Other: "Other" }])
    refuses(() => flagsFromEnum(source, { renamed }), "INVALID_DEFINITION");
});

test("members named all and none must mean what those do", () => {
  assert.deepEqual(flagsFromEnum({ none: 0, a: 1, b: 2, all: 3 }).flags, { a: 1, b: 2, all: 3, none: 0 });
  for (const source of [
    { a: 1, b: 2, c: 4, all: 3 },
    { a: 1, none: 1 },
  ])
    refuses(() => flagsFromEnum(source), "INVALID_DEFINITION", /taken/);
  assert.deepEqual(flagsFromEnum({ a: 1, b: 2, both: 3 }).flags.both, 3);
});

test("a wide enum's number members work with its bigint values", () => {
  const Wide = { Low: 1, Top: 1 << 31, High: 2 ** 40 };
  const F = bigFlagsFromEnum({ ...Wide, Higher: 1n << 80n });
  assert.deepEqual([F.add(Wide.Low, Wide.High), F.of(Wide.Top), F.of(0)], [2n ** 40n + 1n, 2n ** 31n, 0n]);
  assert.ok(F.has(F.all, [Wide.High, F.flags.Higher]) && F.equals(Wide.Low, 1n));
  for (const bad of [Number.NaN, 0.5, -(2 ** 40), -1n]) refuses(() => F.has(F.all, bad), "INVALID_INPUT");
});

test("what is no numeric enum is refused", () => {
  for (const source of [null, undefined, 5, "ab", [1, 2], new Map()]) {
    for (const adopt of [flagsFromEnum, bigFlagsFromEnum])
      refuses(() => adopt(source), "INVALID_DEFINITION", /expected an enum/);
  }
  for (const source of [{ A: "a" }, { A: "A" }, { A: 1, B: "A" }, { A: 0.5 }])
    refuses(() => flagsFromEnum(source), "INVALID_DEFINITION", /not a mask/);
});

test("toRecord and labels answer for every member, and list only the flags", () => {
  const F = flagsFromEnum(Access, { notFlags: ["Beyond"] });
  const members = ["None", "Both", "View", "Beyond"];
  const answers = (value) => members.filter((name) => F.toRecord(value)[name]);
  assert.deepEqual([0, 1, 3, 0x101].map(answers), [["None"], ["View"], ["Both", "View"], ["View", "Beyond"]]);
  assert.deepEqual([F.toRecord(1).None, F.labels.Beyond], [false, "Beyond"]);
  for (const record of [F.toRecord(F.all), F.labels]) assert.deepEqual(Object.keys(record), F.names);
  const record = F.toRecord(0);
  record.None = false;
  assert.ok(delete record.None);
  assert.deepEqual(
    [flagsFromEnum({ a: 1, all: 1 }).toRecord(1).all, flagsFromEnum({ Old: 4, New: 4 }).toRecord(4).New],
    [true, true],
  );
});

test("every member's exact value is valid, passes fromBits and survives as text", () => {
  const { O_WRONLY, O_DSYNC, O_SYNC } = constants;
  const sources = [{ A: 1, B: 2, All: ~0 }, { O_WRONLY, O_DSYNC, O_SYNC }, { Level: 0xf0, Half: 0x110 }, Access];
  const notFlags = [[], ["O_SYNC"], ["Half"], ["Beyond"]];
  for (const [index, source] of sources.entries()) checkEveryMember(source, { notFlags: notFlags[index] });
  const Open = flagsFromEnum(sources[1], { notFlags: ["O_SYNC"] });
  assert.equal(Open.fromBits(O_SYNC | O_WRONLY), O_SYNC | O_WRONLY);
  refuses(() => Open.fromBits(O_SYNC & ~O_DSYNC), "UNKNOWN_BITS");
  refuses(() => Open.parse(`0x${(O_SYNC & ~O_DSYNC).toString(16)}`), "UNKNOWN_BITS");
  refuses(() => Open.fromBits(-1, { unknown: "drop" }), "INVALID_BITS");
  assert.deepEqual(
    [
      Open.isValid(-1),
      flagsFromEnum(sources[0]).isValid(-2),
      flagsFromEnum(sources[2], { notFlags: ["Half"] }).isValid(0x10),
    ],
    [false, false, false],
  );
});

test("schemas and forms take a member that is another name for one flag, and no other", () => {
  const F = flagsFromEnum({ None: 0, A: 1, Old: 4, New: 4, Both: 5, All: ~0 }, { aliases: { group: ["A"] } });
  const { validate } = schemaOf(F)["~standard"];
  assert.deepEqual([validate(["New", "None"]), validate(5)], [{ value: 4 }, { value: 5 }]);
  for (const input of [["Both"], ["All"], ["group"], -1, 2 ** 32 - 1]) assert.equal(validate(input).issues.length, 1);
  assert.deepEqual(fromForm(F, post("f", "", ["New"]), "f"), { Old: true });
  refuses(() => fromForm(F, post("f", "", ["New"]), "f", { only: "A" }), "FLAG_NOT_ALLOWED");
  assert.ok(schemaOf(flagsFromEnum({ a: 1, all: 1 }))["~standard"].validate("all").issues);
});

test("a member that is 0 passes only if its whole name, or its last word, says that it is empty", () => {
  for (const name of ["NoFlags", "NOFLAGS", "PROT_NONE"])
    assert.deepEqual(flagsFromEnum({ [name]: 0, Read: 1 }).names, ["Read"]);
  for (const name of ["DefaultUser", "NoneButAdmin"])
    refuses(() => flagsFromEnum({ [name]: 0, Read: 1 }), "INVALID_DEFINITION");
});
