import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertLayout,
  compareLayouts,
  defineBigFlags,
  defineFlags,
  flagsFromEnum,
  fromForm,
  layoutOf,
  Mode,
  remap,
  schemaOf,
} from "modebits";
import { post } from "../support/forms.ts";
import { refuses } from "../support/test.ts";

const renamed = { comment: "discuss", legacy: null };
const Before = defineFlags(["read", "comment", "legacy"]);
const Role = defineFlags(["read", "discuss", null], { renamed, aliases: { everyone: ["read"] } });

test("an old name reads as its flag or as nothing, in every kind of definition", () => {
  for (const F of [
    Role,
    defineBigFlags(Role.names, { renamed }),
    flagsFromEnum({ read: 1, discuss: 2 }, { renamed }),
  ]) {
    for (const text of ["comment, legacy", " Comment | LEGACY ", "discuss comment"]) {
      assert.equal(F.parse(text), F.of("discuss"));
    }
    assert.equal(F.tryParse("legacy"), F.none);
    assert.deepEqual(schemaOf(F)["~standard"].validate(["legacy", "comment"]), { value: F.of("discuss") });
    assert.deepEqual(fromForm(F, post("r", "read", ["comment", "legacy"]), "r"), { read: false, discuss: true });
  }
});

test("an old name obeys only, and an exact name beats one in another case", () => {
  const only = "read";
  assert.match(schemaOf(Role, { only })["~standard"].validate(["comment"]).issues[0].message, /not allowed/);
  refuses(() => fromForm(Role, post("r", "", ["comment"]), "r", { only }), "FLAG_NOT_ALLOWED");
  assert.deepEqual(schemaOf(Role, { only })["~standard"].validate("legacy, read"), { value: 1 });

  const F = defineFlags(["admin", "user"], { renamed: { Admin: "user" } });
  assert.deepEqual(
    ["admin", "Admin", "ADMIN"].map((text) => F.tryParse(text)),
    [1, 2, undefined],
  );
});

test("an old name is never written, listed or suggested, and code cannot use it", () => {
  const { jsonSchema, validate } = schemaOf(Role)["~standard"];
  const shown = [Role.flags, Role.names, Role.labels, Role.toRecord(Role.all), Role.format(Role.all), layoutOf(Role)];
  assert.doesNotMatch(JSON.stringify([shown, jsonSchema.input({ target: "draft-07" })]), /comment|legacy/);
  assert.doesNotMatch(validate(["coment"]).issues[0].message, /comment/);
  for (const name of ["comment", "legacy"]) {
    refuses(() => Role.has(Role.all, name), "UNKNOWN_FLAG");
    refuses(() => Role.set(Role.all, { [name]: false }), "UNKNOWN_FLAG");
  }
});

test("an old name must be free, and stand for a flag", () => {
  const define = (renamed) => defineFlags(["a", "b"], { aliases: { both: ["a", "b"] }, renamed });
  for (const name of ["a", "both", "all", "none"])
    refuses(() => define({ [name]: "b" }), "INVALID_DEFINITION", /taken/);
  for (const name of ["x y", "7", ""]) refuses(() => define({ [name]: "b" }), "INVALID_DEFINITION", /a name must/);
  for (const target of ["c", "both", "all", "older", undefined, 1, ["a"]]) {
    refuses(() => define({ old: target, older: "a" }), "INVALID_DEFINITION", /"old": its new name .* is no flag/);
  }
  for (const bad of [null, [], "a", new Map()]) refuses(() => define(bad), "INVALID_DEFINITION", /renamed must/);
  const glyphs = { read: { glyph: "r" }, write: { glyph: "w" } };
  refuses(() => defineFlags(glyphs, { renamed: { rw: "read" } }), "INVALID_DEFINITION", /as glyphs/);
});

test("a declared rename is no change of layout, but it hides no change of bits", () => {
  const saved = layoutOf(Before);
  assert.deepEqual(compareLayouts(saved, Role), [{ kind: "retired", name: "legacy" }]);
  assertLayout(layoutOf(Role), Role);
  const ReadsNewName = defineFlags(Before.names, { renamed: { discuss: "comment" } });
  const WritesNewName = defineFlags(["read", "discuss", "legacy"], { renamed: { comment: "discuss" } });
  for (const before of [saved, ReadsNewName, WritesNewName]) {
    for (const after of [ReadsNewName, WritesNewName]) assertLayout(before, after);
  }
  const changes = (names, renamed) =>
    compareLayouts(saved, defineFlags(names, { renamed })).map(({ kind, name }) => `${name} ${kind}`);
  assert.deepEqual(changes(["read", null, "legacy", "discuss"], { comment: "discuss" }), ["comment moved"]);
  assert.deepEqual(changes(["read", "comment", null], { legacy: "comment" }), ["legacy moved"]);
  assert.deepEqual(changes(["read", "comment", "fresh"], { legacy: null }), ["legacy removed", "fresh reused"]);
});

test("remap follows the declared renames, unless it is told otherwise", () => {
  const After = defineFlags(["discuss", "read"], { renamed });
  const moved = (options) => Before.names.map((name) => After.format(remap(Before, After, options)(Before.of(name))));
  assert.deepEqual(moved(), ["read", "discuss", "none"]);
  assert.deepEqual(moved({ renamed: { comment: null, legacy: "read" } }), ["read", "none", "read"]);
  assert.deepEqual(moved({ dropped: ["comment"] }), ["read", "none", "none"]);
  assert.equal(remap(Before, defineFlags(After.names), { renamed })(Before.all), 3);
});

test("isName knows the flags' exact names, and nothing else", () => {
  const others = ["Read", " read", "everyone", "all", "comment", "legacy", "constructor", "", 1, null, ["read"]];
  assert.deepEqual([...others, ...Role.names].filter(Role.isName), Role.names);
  assert.equal(Mode.isName("sticky"), true);
});
