import assert from "node:assert/strict";
import { test } from "node:test";
import { defineFlags, Special } from "modebits";
import { refuses } from "../support/test.ts";

const Role = defineFlags(["writer", "publisher", "editor", null], {
  name: "Role",
  aliases: { staff: ["writer", "editor"] },
});
const Colour = defineFlags(
  { red: { glyph: "r" }, green: { glyph: "g" }, blue: { glyph: "b" } },
  { name: "Colour", order: "high-first" },
);

test("glyphs print long and short", () => {
  const { green } = Colour.flags;
  assert.equal(Colour.format(Colour.fromBits(6)), "rg-");
  assert.deepEqual([green, Colour.format(green, "long"), Colour.format(green, "short")], [2, "-g-", "g"]);
  assert.equal(Colour.format(Colour.complement(green)), "r-b");
  assert.equal(Colour.format(green, "names"), "green");
  const Mixed = defineFlags({ a: { glyph: ["b", "x"] }, plain: {} });
  assert.deepEqual([Mixed.format(Mixed.none), Mixed.format(Mixed.all)], ["x0", "b1"]);
});

test("names print in declaration order, with kept bits last", () => {
  assert.deepEqual(
    [0, 5, 0x41, 0x40].map((value) => Role.format(value)),
    ["none", "writer | editor", "writer | 0x40", "0x40"],
  );
});

test("names are read as people type them", () => {
  const texts = [
    "writer|editor",
    " editor , writer ",
    "writer;editor;",
    "|writer||editor",
    "WRITER\tEditor\r\n",
    "\ufeffstaff",
  ];
  for (const text of [...texts, "writer\u00a0editor", "writer writer editor none", "0X4 writer", "staff 0x08"]) {
    assert.equal(Role.parse(text), 5, text);
  }
  assert.deepEqual(
    ["", " , ", "NONE", "All"].map((text) => Role.parse(text)),
    [0, 0, 0, 7],
  );
  assert.equal(defineFlags(["caf\u00e9"]).parse("cafe\u0301"), 1);
});

test("another letter case is read only where it has one meaning", () => {
  const F = defineFlags(["read", "READ", "rEad", "write"], { aliases: { Write: ["write"] } });
  assert.deepEqual(
    ["read", "READ", "WRITE"].map((text) => F.parse(text)),
    [1, 2, 8],
  );
  refuses(() => F.parse("Read"), "UNKNOWN_FLAG");
});

test("with no style, names are read before short glyphs, and exact glyphs before another case", () => {
  assert.deepEqual(
    ["red blue", " r-b\n", "br", "---", "g"].map((text) => Colour.parse(text)),
    [5, 5, 5, 0, 2],
  );
  const Crossed = defineFlags({ a: { glyph: "b" }, b: { glyph: "a" } });
  assert.deepEqual([Crossed.parse("a"), Crossed.parse("a", "short")], [1, 2]);
  const Loud = defineFlags({ RW: { glyph: "r" }, other: { glyph: "w" } });
  assert.deepEqual([Loud.parse("rw"), Loud.parse("RW"), Loud.parse("rw", "names")], [3, 1, 1]);
  assert.equal(defineFlags({ x: { glyph: "x" } }).parse("x"), 1);
  refuses(() => Role.parse("101"), "UNKNOWN_FLAG");
  refuses(() => Colour.parse("r-b", "names"), "UNKNOWN_FLAG");
  refuses(() => Colour.parse("rb", "names"), "UNKNOWN_FLAG");
});

test("bad text is refused with its position", () => {
  const text = "writer | edtor";
  refuses(() => Role.parse(text), "UNKNOWN_FLAG", 'Unknown Role flag "edtor": did you mean "editor"?', {
    input: text,
    position: 9,
  });
  for (const word of ["5", "0x", "0x1g", "z0x1"]) refuses(() => Role.parse(word), "UNKNOWN_FLAG");
  refuses(() => Colour.parse("gren"), "UNKNOWN_FLAG", /did you mean "green"/);
  refuses(() => Colour.parse("red r-b"), "UNKNOWN_FLAG", /"r-b"/, { position: 4 });
  refuses(() => Special.parse("stuck"), "UNKNOWN_FLAG");
  const cases = [
    [" r-x ", undefined, 3, 'Cannot parse Colour flags " r-x ": unexpected "x" at position 3; expected "b" or "-"'],
    ["  r-x", "long", 4, /unexpected "x"/],
    ["r-", "long", 2, /unexpected end at position 2/],
    ["rgbb", "long", 3, /expected the end$/],
    ["rx", "short", 1, /expected each of "rgb" at most once$/],
    ["rr", "short", 1, /at most once/],
  ];
  for (const [input, style, position, message] of cases) {
    refuses(() => Colour.parse(input, style), "INVALID_TEXT", message, { input, position });
  }
  const Faces = defineFlags({ a: { glyph: "😀" }, b: { glyph: ["😁", "."] } });
  refuses(() => Faces.parse("😀😀", "long"), "INVALID_TEXT", /unexpected "😀"/, { position: 2 });
  refuses(() => Faces.parse("-x"), "INVALID_TEXT", /expected "😁" or "."/);
});

test("bits in text follow the policy for unknown bits", () => {
  refuses(() => Role.parse("writer | 0x40"), "UNKNOWN_BITS", /0x40/, { position: 9 });
  assert.equal(Role.parse("writer | 0x40", "names", { unknown: "drop" }), 1);
  assert.equal(Role.parse("writer | 0x40", undefined, { unknown: "keep" }), 0x41);
});

test("a style that cannot work is the caller's error, even for tryParse", () => {
  for (const call of [() => Special.format(1, "short"), () => Special.tryParse("t", "short")]) {
    refuses(call, "INVALID_OPTION", "The Special flags have no short style: their glyphs repeat", { input: "short" });
  }
  refuses(() => Role.format(1, "octal"), "INVALID_OPTION", 'Unknown style "octal": expected "names", "long", "short"');
  refuses(() => Role.tryParse("writer", "octal"), "INVALID_OPTION");
  refuses(() => Colour.tryParse("rgb", "long", { unknown: "maybe" }), "INVALID_OPTION");
});

test("tryParse gives undefined where parse refuses", () => {
  assert.deepEqual(
    ["editor", "edtor", "0x40", undefined].map((text) => Role.tryParse(text)),
    [4, undefined, undefined, undefined],
  );
  const broken = Object.defineProperty({}, "unknown", { get: () => assert.fail("a bug is not bad text") });
  assert.throws(() => Role.tryParse("editor", "names", broken), /a bug/);
});

test("only text of up to 64 KiB is read", () => {
  assert.equal(Role.parse("editor".padEnd(65_536)), 4);
  refuses(() => Role.parse("editor".padEnd(65_537)), "TOO_LARGE", /is over 64 KiB/);
  refuses(() => Role.parse(4), "INVALID_INPUT", "Expected text, not 4");
});
