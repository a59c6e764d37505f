import assert from "node:assert/strict";
import { test } from "node:test";
import { defineBigFlags, defineFlags, Mode, modeSchema, schemaOf } from "modebits";
import { refuses } from "../support/test.ts";

const Role = defineFlags(["writer", "editor", "admin", null], {
  name: "Role",
  aliases: { staff: ["writer", "editor"], nobody: [] },
});
const only = { only: "staff" };

/** Gives the value that a schema makes of `input`, or the issues. */
function validate(schema, input) {
  const { value, issues } = schema["~standard"].validate(input);
  return issues ?? value;
}

test("schemaOf reads lists, text and integers", () => {
  for (const input of [["writer", "editor"], ["Editor", "", "writer"], "writer | editor", 3, 3n, "3", " 03 "]) {
    assert.equal(validate(schemaOf(Role, only), input), 3);
  }
  for (const input of [[], "", "none", 0]) assert.equal(validate(schemaOf(Role), input), 0);
  assert.equal(validate(schemaOf(defineBigFlags(70)), `${2n ** 69n + 1n}`), 2n ** 69n + 1n);
  assert.equal(validate(schemaOf(defineFlags(["2fa", "level2"])), "2fa level2"), 3);
  assert.deepEqual([modeSchema["~standard"].version, modeSchema["~standard"].vendor], [1, "modebits"]);
});

test("a schema refuses a retired bit, without which a requirement could be empty", () => {
  for (const as of [undefined, "integer"]) {
    for (const input of [8, 11])
      assert.match(validate(schemaOf(Role, { as }), input)[0].message, /is not a set of Role flags/);
  }
  assert.equal(validate(schemaOf(defineBigFlags([null, "a"]), { as: "integer" }), "1").length, 1);
  assert.equal(Role.fromBits(11), 3);
});

test("a patch schema gives a patch for set, and an issue for each bad key", () => {
  const Renamed = defineFlags(["writer", "__proto__", "admin"], { renamed: { author: "writer", old: null } });
  const schema = schemaOf(Renamed, { as: "patch", only: ["writer", "__proto__"] });
  assert.deepEqual(validate(schema, { author: false, Writer: false, old: true, admin: undefined }), { writer: false });
  assert.equal(Renamed.set(0, validate(schema, JSON.parse('{ "__proto__": true }'))), 2);
  const bad = {
    admin: false,
    all: true,
    none: true,
    "writer,admin": true,
    writr: true,
    Writer: "true",
    writer: true,
    author: false,
  };
  assert.deepEqual(validate(schema, bad), [
    { message: 'The flag "admin" is not allowed here', path: ["admin"] },
    { message: 'The alias "all" is not allowed here: name each flag', path: ["all"] },
    { message: 'Expected the name of one flag, not "none"', path: ["none"] },
    { message: 'Expected the name of one flag, not "writer,admin"', path: ["writer,admin"] },
    { message: 'Unknown flag "writr": did you mean "writer"?', path: ["writr"] },
    { message: 'Expected true or false, not "true"', path: ["Writer"] },
    { message: '"writer" is both true and false', path: ["author"] },
  ]);
  for (const input of [undefined, null, ["writer"], "writer", 1])
    assert.match(validate(schema, input)[0].message, /^Expected an object of booleans/);
  assert.equal(
    validate(schema, Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`x${n}`, true]))).length,
    100,
  );
  assert.deepEqual(
    schemaOf(Role, { as: "patch", only: "admin" })["~standard"].jsonSchema.input({ target: "draft-07" }),
    {
      type: "object",
      properties: { admin: { type: "boolean" } },
      additionalProperties: false,
    },
  );
  refuses(() => schemaOf(Role, { as: "names", current: Role.none }), "INVALID_OPTION", /"current"/);
});

test("schemaOf reports each bad item with its path", () => {
  const issuesOf = (input) => validate(schemaOf(Role, only), input);
  assert.deepEqual(issuesOf(["edtor", "writer", "all", 4, "admin"]), [
    { message: 'Unknown Role flag "edtor": did you mean "editor"?', path: [0] },
    { message: 'The Role alias "all" is not allowed here: name each flag', path: [2] },
    { message: "Expected text, not 4", path: [3] },
    { message: 'The Role flag "admin" is not allowed here', path: [4] },
  ]);
  assert.equal(issuesOf("all, writer, admin").length, 2);
  for (const input of [4, "5"])
    assert.deepEqual(issuesOf(input), [{ message: 'The Role flag "admin" is not allowed here' }]);
  for (const input of [16, -1, 1.5, "0x4", "x".repeat(70_000)]) assert.equal(issuesOf(input).length, 1);
  for (const input of [null, undefined, true, { writer: true }])
    assert.match(issuesOf(input)[0].message, /^Expected a list of names/);
  assert.match(validate(schemaOf(Mode), "644")[0].message, /name each flag$/);
});

test("modeSchema reads text and refuses numbers", () => {
  for (const input of ["644", " rw-r--r-- ", "u=rw,go=r"]) assert.equal(validate(modeSchema, input), 0o644);
  assert.deepEqual(validate(modeSchema, 644), [{ message: 'Expected a mode as text, such as "644", not 644' }]);
  assert.match(validate(modeSchema, "u+x")[0].message, /must open with an = clause$/);
});

test("a schema stops after 100 issues, and speaks to a client", () => {
  const { validate } = schemaOf(Role)["~standard"];
  const list = new Array(500_000).fill("x");
  Object.defineProperty(list, 100, { get: () => assert.fail("read past the last issue") });
  for (const input of [list, "x ".repeat(30_000)]) assert.equal(validate(input).issues.length, 100);
  const messageOf = (input, schema = schemaOf(Role)) => schema["~standard"].validate(input).issues[0].message;
  assert.equal(messageOf(16), "16 is not a set of Role flags: name each flag");
  assert.equal(messageOf({}), "Expected a list of names, text or an integer, not an object");
  assert.deepEqual(
    [messageOf([[]]), messageOf([undefined])],
    ["Expected text, not a list", "Expected text, not nothing"],
  );
  assert.match(messageOf("x".repeat(70_000)), /is over 64 KiB$/);
  assert.equal(
    messageOf("00000010", schemaOf(defineFlags(8))),
    '"00000010" is ambiguous between decimal and binary: name each flag',
  );
  assert.equal(
    messageOf("0x8000", modeSchema),
    'Expected a mode such as "644", "rw-r--r--" or "u=rw,go=r", not "0x8000"',
  );
  assert.equal(validate(-1).issues.length, 1);
});

test("what is no definition is named as such", () => {
  for (const other of [undefined, {}, { "~modebits": {} }, { "~modebits": { core: 1 } }])
    refuses(() => schemaOf(other), "INVALID_INPUT", /Expected a definition/);
  refuses(() => schemaOf(5n), "INVALID_INPUT", /not 5n$/);
});
