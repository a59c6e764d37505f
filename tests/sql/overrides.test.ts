// What needs no database: the size of the SQL for overrides, and the refusals.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Crud, defineFlags, defineHierarchy } from "modebits";
import { flagColumn } from "modebits/sql";
import { FortyRanked } from "../support/forty-flags.ts";
import { refuses } from "../support/test.ts";

function layered(count, options) {
  const column = (table, key) => flagColumn(FortyRanked, { table, name: key, ...options });
  const layers = Array.from({ length: count }, (_, index) => ({
    allow: column(`folder_overrides_${index}`, "allow"),
    deny: column(`folder_overrides_${index}`, "deny"),
  }));
  const role = column("users", "role");
  return { role, text: role.applyOverrides(layers, { bypass: "bit39" }) };
}

test("for 40 flags of which 16 imply others, ten layers take under 100 kB and at most 12 times one", () => {
  const integers = [{ dialect: "sqlite" }, { dialect: "postgres" }, { dialect: "mysql" }];
  for (const options of [...integers, { dialect: "mysql", unsigned: true }, { dialect: "mysql", signBit: true }]) {
    const [one, ten] = [1, 10].map((count) => layered(count, options).text.length);
    const { role, text } = layered(10, options);
    assert.ok(ten < 100_000 && ten <= 12 * one, `${one} and ${ten}`);
    assert.ok(role.at(text).has("bit0").length < 2000);
    const required = flagColumn(FortyRanked, { name: "required", ...options });
    for (const sql of [role.at(`${text} `).has("bit0"), role.at(text).has(required), role.at(text).remove("bit3")])
      assert.ok(sql.length < (options.signBit ? 2.1 : 1.1) * ten, `${sql.length} against ${ten}`);
  }
  for (const options of [
    { dialect: "postgres", type: "numeric" },
    { dialect: "mysql", type: "numeric" },
    { dialect: "postgres", type: "bit", width: 40 },
  ])
    assert.ok(layered(10, options).text.length <= 12 * layered(1, options).text.length);
});

test("a result that is in use stays known, and one that is not is forgotten", () => {
  const role = flagColumn(defineFlags(20), { dialect: "postgres", name: "f" });
  const [used, unused] = ["bit0", "bit1"].map((deny) => role.applyOverrides([{ deny }]));
  const isKnown = (text) => !role.at(text).has("bit5").includes(text);
  for (let allow = 0; allow < 1000; allow++) {
    role.applyOverrides([{ allow }]);
    assert.ok(isKnown(used));
  }
  assert.ok(!isKnown(unused));
});

test("a result is taken as any other SQL by a column of another hierarchy or type", () => {
  const column = (definition, type) => flagColumn(definition, { dialect: "postgres", name: "f", type });
  const text = column(Crud).applyOverrides([{ deny: column(Crud).at("g") }]);
  for (const other of [column(defineHierarchy(Crud, { update: ["read"] })), column(Crud, "bigint")])
    assert.ok(other.at(text).has("read").includes(text));
});

test("bad overrides are refused before any SQL is made", () => {
  const column = (key, options, definition = Crud) =>
    flagColumn(definition, { dialect: "mysql", name: key, type: "tinyint", ...options });
  const [role, allow, deny] = ["role", "allow", "deny"].map((key) => column(key));
  const refused = [
    [[{ allow, denied: deny }], "INVALID_INPUT", /Unknown key "denied"/],
    [[{ allow, deny: undefined }], "INVALID_INPUT", /is undefined/],
    [[undefined], "INVALID_INPUT", /not undefined/],
    [[deny], "INVALID_INPUT", /Unknown key "has"/],
    [[{ deny: "deny" }], "UNKNOWN_FLAG", /"deny"/],
    [[{ deny: column("deny", {}, defineFlags(4)) }], "INVALID_INPUT", /another definition/],
    [[{ deny: column("deny", { type: "integer" }) }], "INVALID_INPUT", /tinyint column, not in a MySQL integer/],
    [[{ deny: column("deny", {}, defineHierarchy(Crud, { update: ["read"] })) }], "INVALID_INPUT", /same hierarchy/],
    [[{ allow: 128 }], "TOO_LARGE", /holds 7/],
    [[{ deny }, { deny: column("deny", { table: "other" }) }], "INVALID_INPUT", /Both columns are named "deny"/],
    [[{ deny: deny.as("a") }, { deny: deny.as("a") }], "INVALID_INPUT", /Both columns/],
    [[{ allow: column("role") }], "INVALID_INPUT", /Both columns are named "role"/],
    [[{ deny: deny.at("?"), allow: allow.at("?") }], "UNSUPPORTED", /write allow before deny/],
    [new Array(101).fill(null), "TOO_LARGE", /at most 100 overrides/],
  ];
  for (const [overrides, code, message] of refused) refuses(() => role.applyOverrides(overrides), code, message);
  refuses(() => role.applyOverrides([], { bypass: "none" }), "INVALID_INPUT", /name of one flag/);
  refuses(() => role.applyOverrides([], { bypas: "read" }), "INVALID_OPTION");
  refuses(() => role.at("?").applyOverrides([], { bypass: "read" }), "UNSUPPORTED", /would repeat/);
  assert.match(role.applyOverrides([{ deny }, { allow }, { deny }]), /`deny`.*`allow`.*`deny`/);
});
