import assert from "node:assert/strict";
import { test } from "node:test";
import { defineBigFlags, defineFlags, fromForm, Mode, modeSchema, schemaOf } from "modebits";
import { refuses } from "../support/test.ts";

const Role = defineFlags(["writer", "editor", "admin", null], {
  name: "Role",
  aliases: { staff: ["writer", "editor"], nobody: [] },
});
const only = { only: "staff" };
const read = (query, options = only) => fromForm(Role, new URLSearchParams(query), "r", options);

test("fromForm gives each offered flag true or false, and nothing for an absent field", () => {
  for (const query of ["r=editor", "r=&r=editor", "r=none&r=+Editor+&r=nobody&r=editor"])
    assert.deepEqual(read(query), { writer: false, editor: true });
  for (const query of ["r=", "r=none", "r=nobody"]) assert.deepEqual(read(query), { writer: false, editor: false });
  assert.deepEqual(read("other=editor"), {});
  assert.equal(Role.set(Role.of("admin", "writer"), read("r=editor")), Role.of("admin", "editor"));
  const form = new FormData();
  form.append("r", "admin,writer");
  assert.deepEqual(fromForm(Role, form, "r"), { writer: true, editor: false, admin: true });
});

test("fromForm refuses aliases, flags not on offer, and all else", () => {
  refuses(() => read("r=admin"), "FLAG_NOT_ALLOWED", 'The Role flag "admin" is not allowed here');
  for (const alias of ["all", "ALL", "staff"])
    refuses(
      () => read(`r=${alias}`, {}),
      "FLAG_NOT_ALLOWED",
      `The Role alias "${alias}" is not allowed here: name each flag`,
    );
  for (const word of ["on", "4", "0x4", "admn", "__proto__"])
    refuses(() => read(`r=${word}`), "UNKNOWN_FLAG", /: expected "writer", "editor"$/);
  refuses(() => read("r=admin", { only: undefined }), "INVALID_INPUT");
  refuses(() => read("r=admin", { onyl: "staff" }), "INVALID_OPTION");
  for (const form of [{ r: "editor" }, undefined])
    refuses(() => fromForm(Role, form, "r"), "INVALID_INPUT", /Expected a FormData/);
  refuses(() => fromForm(Role, new FormData()), "INVALID_INPUT");
  const upload = new FormData();
  upload.append("r", new Blob(["editor"]));
  refuses(() => fromForm(Role, upload, "r"), "INVALID_INPUT");
});

/** Gives the value that a schema makes of `input`, or the issues. */
function validate(schema, input) {
  const { value, issues } = schema["~standard"].validate(input);
  return issues ?? value;
}

test("schemaOf reads lists, text and integers", () => {
  for (const input of [["writer", "editor"], ["Editor", "", "writer"], "writer | editor", 3, 3n, "3", " 03 ", 11]) {
    assert.equal(validate(schemaOf(Role, only), input), 3);
  }
  for (const input of [[], "", "none", 0]) assert.equal(validate(schemaOf(Role), input), 0);
  assert.equal(validate(schemaOf(defineBigFlags(70)), `${2n ** 69n + 1n}`), 2n ** 69n + 1n);
  assert.equal(validate(schemaOf(defineFlags(["2fa", "level2"])), "2fa level2"), 3);
  assert.deepEqual([modeSchema["~standard"].version, modeSchema["~standard"].vendor], [1, "modebits"]);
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
