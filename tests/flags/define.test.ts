import assert from "node:assert/strict";
import { test } from "node:test";
import { Crud, defineBigFlags, defineFlags } from "modebits";
import { refuses } from "../support/test.ts";

const many = (length) => Array.from({ length }, (_, index) => `f${index}`);
const masksOf = (F) => Object.fromEntries(F.names.map((name) => [name, F.flags[name]]));

test("a list takes bits in order, and null retires one", () => {
  assert.deepEqual(defineFlags(["a", null, "b"]).flags, { a: 1, b: 4, all: 5, none: 0 });
  assert.deepEqual(masksOf(defineFlags(["a", null, "b", "c"], { order: "high-first" })), { a: 8, b: 2, c: 1 });
  assert.deepEqual(masksOf(defineFlags(["a", "b"], { order: "low-first" })), { a: 1, b: 2 });
  assert.deepEqual(masksOf(Crud), { read: 1, create: 2, update: 4, destroy: 8 });
  assert.deepEqual(defineFlags([]).flags, { all: 0, none: 0 });
});

test("{} takes the lowest bit that no flag has and none had", () => {
  const F = defineFlags({ x: {}, y: {}, low: 1, level: { mask: 0xf0 }, audit: { bit: 9 } }, { retired: 0b1100 });
  assert.deepEqual(Object.entries(masksOf(F)), Object.entries({ x: 2, y: 256, low: 1, level: 0xf0, audit: 512 }));
  assert.deepEqual(masksOf(defineFlags({ x: {}, y: {}, z: 2 }, { order: "high-first" })), { x: 4, y: 1, z: 2 });
});

test("a number makes unnamed digits", () => {
  const Byte = defineFlags(8);
  assert.deepEqual([Byte.names[0], Byte.names[7], Byte.flags.bit7], ["bit7", "bit0", 128]);
  assert.equal(Byte.format(Byte.fromBits(6)), "00000110");
  assert.equal(Byte.parse("00000110"), 6);
});

test("the 32nd flag is 2147483648, and a 33rd names defineBigFlags", () => {
  const F = defineFlags(many(32));
  assert.deepEqual([F.flags.f31, F.all, F.complement(F.flags.f0)], [2147483648, 4294967295, 4294967294]);
  assert.equal(defineFlags({ top: 1 << 31 }).flags.top, 2147483648);
  assert.equal(defineFlags({ top: { bit: 31 } }).flags.top, 2147483648);
  const auto = Object.fromEntries(many(33).map((name) => [name, {}]));
  for (const spec of [many(33), [...many(32), null], 33, { a: { bit: 32 } }, { a: 2 ** 32 }, auto]) {
    refuses(() => defineFlags(spec), "TOO_LARGE", /^Cannot define .*: it needs over 32 bits; use defineBigFlags/);
  }
});

test("big flags hold 4,096 bits, and no more", () => {
  assert.equal(defineBigFlags(many(4096)).flags.f4095, 1n << 4095n);
  for (const spec of [many(4097), 4097, 1e12, { a: { bit: 1e12 } }, { a: 1n << 4096n }]) {
    refuses(() => defineBigFlags(spec), "TOO_LARGE", /over 4096 bits$/);
  }
});

test("aliases nest in any order", () => {
  const aliases = { everything: ["profile", "post"], profile: ["name", "email"], nothing: [], whole: ["all", "none"] };
  const F = defineFlags(["name", "email", "post"], { aliases });
  assert.deepEqual([F.flags.everything, F.flags.profile, F.flags.nothing, F.flags.whole], [7, 3, 0, 7]);
  assert.deepEqual(F.names, ["name", "email", "post"]);
});

test("a bad definition is refused, with the cause", () => {
  const cases = [
    [["a", "a"], {}, /"a": the name is taken/],
    [["all"], {}, /taken/],
    [["none"], {}, /taken/],
    [["a"], { aliases: { a: [] } }, /taken/],
    [["a"], { aliases: { all: ["a"] } }, /taken/],
    [{ z: 8, a: 3, b: 6 }, {}, /"b": it overlaps "a"/],
    [{ a: 3 }, { retired: 2 }, /overlaps a retired bit/],
    [{ a: 0 }, {}, /\{ bit: 0 \}/],
    [{ a: { mask: 0 } }, {}, /\{ bit: 0 \}/],
    [{ a: { bit: 1, mask: 2 } }, {}, /not both/],
    [{ a: { bits: 1 } }, {}, /Unknown option "bits": expected "bit", "mask", "label", "glyph"/],
    [{ a: { label: 5 } }, {}, /label must be text/],
    [["a"], { aliases: { x: ["y"], y: ["x"] } }, /cycle/],
    [["a"], { aliases: { x: ["x"] } }, /cycle/],
    [["a"], { aliases: { x: ["b"] } }, /"b": an alias lists it/],
    [["a"], { aliases: { x: ["toString"] } }, /an alias lists it/],
    [["a"], { aliases: [] }, /aliases must be an object/],
    [["a"], { retired: 0.5 }, /"retired": 0.5 is not a mask/],
    ...[-1, 1.5, "1"].map((bit) => [{ a: { bit } }, {}, /is not a whole number/]),
    ...[1.5, Number.NaN, "1", null, undefined, true, -1n, -(2 ** 40), 2 ** 53].map((a) => [{ a }, {}, /is not a mask/]),
    ...["1", "0x10", "1e3", "-1", "", " ", "a b", "a|b", "a,b", "a;b", 5, undefined, {}].map((name) => [
      [name],
      {},
      /a name must be/,
    ]),
    ...["", "rw", " ", "|", "-", ["x", "x"], ["x", "yz"], ["a", "b", "c"], 5].map((glyph) => [
      { a: { glyph } },
      {},
      /glyphs must be/,
    ]),
    ...["a b", null, undefined, new Set(["a"])].map((spec) => [spec, {}, /expected a list of names/]),
    [{ rw: { glyph: "r" }, other: { glyph: "w" } }, {}, /"rw": as glyphs, the name means other flags/],
  ];
  for (const [spec, options, message] of cases)
    refuses(() => defineFlags(spec, options), "INVALID_DEFINITION", message);
  refuses(() => defineFlags(["a"], { alias: {} }), "INVALID_OPTION", /Unknown option "alias"/);
  refuses(() => defineFlags(["a"], { order: "up" }), "INVALID_OPTION", /Unknown order "up"/);
  refuses(() => defineFlags(["a"], "Role"), "INVALID_OPTION", /Expected an object of options, not "Role"/);
});

test("any other name is fine", () => {
  const names = ["has", "constructor", "__proto__", "toString", "2fa"];
  const F = defineFlags(names);
  assert.deepEqual(Object.keys(F.toRecord(F.all)), names);
  assert.deepEqual(
    names.map((name) => F.flags[name]),
    [1, 2, 4, 8, 16],
  );
  assert.equal(F.set(F.none, JSON.parse('{ "__proto__": true }')), 4);
  refuses(() => Crud.has(Crud.all, "constructor"), "UNKNOWN_FLAG");
});

test("labels default to the name in words", () => {
  const labels = {
    canEdit: "Can edit",
    SEND__MESSAGES: "Send messages",
    "read-only": "Read only",
    viewHTMLSource: "View HTML source",
    ManageGuild: "Manage guild",
    editURLs: "Edit URLs",
    level2Access: "Level2 access",
    _hidden: "Hidden",
    _: "_",
    élanVital: "Élan vital",
  };
  assert.deepEqual(defineFlags(Object.keys(labels)).labels, labels);
  assert.deepEqual(defineFlags({ audit: { label: "Audit log" } }).labels, { audit: "Audit log" });
});

test("a definition is frozen, and its functions need no `this`", () => {
  for (const part of [Crud, Crud.flags, Crud.names, Crud.labels]) assert.ok(Object.isFrozen(part));
  const { of, has, format, parse } = { ...Crud };
  assert.ok(has(parse(format(of("read", "update"))), "update"));
});
