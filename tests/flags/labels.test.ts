// A label of several words is read as its flag, and never as the names that it happens to spell.
import assert from "node:assert/strict";
import { test } from "node:test";
import { defineFlags, flagsFromEnum, fromForm, schemaOf } from "modebits";
import { post } from "../support/forms.ts";
import { refuses } from "../support/test.ts";

const P = defineFlags(["read", "readAll", "admin", "adminRead", "canEdit"]);

test("exact names come first, then an exact label, then names in any letter case", () => {
  const cases = {
    "Read all": ["readAll"],
    " Admin \t read\n": ["adminRead"],
    "Read all, Admin read | Can edit": ["readAll", "adminRead", "canEdit"],
    "admin read": ["read", "admin"],
    "read all": P.names,
    "READ ADMIN": ["read", "admin"],
    "CAN EDIT": ["canEdit"],
  };
  for (const [text, names] of Object.entries(cases)) assert.deepEqual(P.toNames(P.parse(text)), names, text);
  assert.equal(defineFlags({ a: { label: "b c" }, b: {}, c: {} }).parse("b c"), 6);
  assert.equal(defineFlags({ a: { label: "b all" }, b: {}, c: {} }).parse("b all"), 7);
  assert.equal(defineFlags({ a: { label: " Audit  log " }, b: {} }).parse("Audit log"), 1);
  refuses(() => defineFlags({ log: { label: "Audit" } }).parse("Audit"), "UNKNOWN_FLAG");
});

test("the default label of a flag or a member never grants everything", () => {
  const Pascal = flagsFromEnum({ Read: 1, ReadAll: 2, Write: 4, Admin: 8, WriteAll: 6 });
  assert.deepEqual([Pascal.parse("Read all"), Pascal.parse("Write all"), Pascal.parse("Read Write")], [2, 6, 5]);
  assert.equal(defineFlags(["Read", "write", "ReadWrite"]).parse("Read write"), 3);
});

test("what matches a label and other names only when case is ignored is refused", () => {
  const message =
    /^Cannot read "read, Admin Read" as flags: "Admin Read" is ambiguous: write "adminRead" for that flag/;
  refuses(() => P.parse("read, Admin Read"), "INVALID_TEXT", message, { position: 6 });
  assert.equal(P.tryParse("READ ALL"), undefined);
  const Twins = defineFlags({ a: { label: "The same", glyph: "x" }, b: { label: "The same", glyph: "y" } });
  refuses(() => Twins.parse("The same"), "INVALID_TEXT", /ambiguous/);
  assert.equal(defineFlags({ a: { label: "The one" }, b: { label: "the One" } }).parse("the One"), 2);
});

test("forms and schemas read labels in the same way", () => {
  const form = (value) => fromForm(P, post("may", "", [value]), "may", { only: ["admin", "adminRead"] });
  assert.deepEqual(form("Admin read"), { adminRead: true });
  refuses(() => form("ADMIN READ"), "INVALID_TEXT", /^"ADMIN READ" is ambiguous/, { input: "ADMIN READ" });
  refuses(() => form("Read all"), "FLAG_NOT_ALLOWED", /"readAll"/, { input: "readAll" });
  assert.deepEqual(schemaOf(P)["~standard"].validate(["Read all"]), { value: 2 });
});
