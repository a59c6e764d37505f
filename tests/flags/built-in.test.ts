import assert from "node:assert/strict";
import { test } from "node:test";
import { Crud, defineFlags, Mode, Rights, Special } from "modebits";

const order = "high-first";
const rights = ["user", "group", "other"].flatMap((who) => [`${who}Read`, `${who}Write`, `${who}Execute`]);

/** A definition's table as text, which also compares the order of its maps. */
const tableOf = (definition) =>
  JSON.stringify(definition["~modebits"].core().table, (_, value) => (value instanceof Map ? [...value] : value));

for (const [name, builtIn, spec, options] of [
  ["Crud", Crud, ["read", "create", "update", "destroy"], {}],
  ["Rights", Rights, { read: { glyph: "r" }, write: { glyph: "w" }, execute: { glyph: "x" } }, { order }],
  ["Special", Special, { setuid: { glyph: "s" }, setgid: { glyph: "s" }, sticky: { glyph: "t" } }, { order }],
  ["Mode", Mode, ["setuid", "setgid", "sticky", ...rights], { order }],
]) {
  test(`${name} skips the checks, and is what defineFlags would make`, () => {
    assert.equal(tableOf(builtIn), tableOf(defineFlags(spec, { name, ...options })));
  });
}
