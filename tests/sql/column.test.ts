// What needs no database: the refusals.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Crud, defineBigFlags, defineFlags, defineHierarchy } from "modebits";
import { flagColumn } from "modebits/sql";
import { refuses, slowTest } from "../support/test.ts";

const column = (F, options) => flagColumn(F, { dialect: "postgres", name: "f", ...options });

test("a definition that does not fit its column is refused", () => {
  for (const [type, width] of Object.entries({ smallint: 15, integer: 31, bigint: 63 })) {
    assert.match(column(defineBigFlags(width), { type }).definition(), new RegExp(`^"f" ${type} NOT NULL DEFAULT 0$`));
    refuses(() => column(defineBigFlags(width + 1), { type }), "TOO_LARGE", /a wider type, or signBit: true$/);
    refuses(() => column(defineBigFlags(width + 2), { type, signBit: true }), "TOO_LARGE", /a wider type$/);
  }
  refuses(() => column(defineFlags(32)), "TOO_LARGE", /this integer column holds 31/);
  refuses(() => column(defineBigFlags(216), { dialect: "mysql", type: "numeric" }), "TOO_LARGE", /holds 215/);
});

test("only MySQL has tinyint and mediumint", () => {
  for (const [type, width] of Object.entries({ tinyint: 8, mediumint: 24 })) {
    const mysql = (count, options) => column(defineFlags(count), { dialect: "mysql", type, ...options });
    assert.equal(mysql(width, { unsigned: true }).definition(), `\`f\` ${type} unsigned NOT NULL DEFAULT 0`);
    refuses(() => mysql(width), "TOO_LARGE", new RegExp(`this ${type} column holds ${width - 1}`));
    refuses(() => mysql(width + 1, { unsigned: true }), "TOO_LARGE");
    for (const dialect of ["postgres", "sqlite"])
      refuses(() => column(Crud, { dialect, type }), "UNSUPPORTED", /use "/);
  }
});

test("bad options and inputs are refused", () => {
  const options = [
    { dialect: "oracle" },
    { type: "text" },
    { signBit: "yes" },
    { nullable: 0 },
    { signbit: true },
    { type: "numeric", signBit: true },
  ];
  for (const bad of [...options, { name: "" }, { name: undefined }, { table: "a\0b" }])
    refuses(() => column(Crud, bad), "INVALID_OPTION");
  refuses(() => column(Crud).as(undefined), "INVALID_OPTION");
  refuses(() => column(Crud, { default: "red" }), "UNKNOWN_FLAG");
  refuses(() => column(Crud).has(undefined), "INVALID_INPUT");
  refuses(() => column(Crud).has("read; DROP TABLE t"), "UNKNOWN_FLAG");
  refuses(() => column(Crud).set({ read: "0" }), "INVALID_INPUT");
  refuses(() => column(Crud).createIndex("read"), "INVALID_OPTION", /table/);
  refuses(() => column(Crud, { table: "t" }).createIndex("all"), "INVALID_INPUT");
});

test("decode takes what drivers give, and keeps unknown bits", () => {
  const { decode, encode } = column(Crud, { type: "smallint" });
  assert.deepEqual([65, 65n, "65", "65.00", null, 2 ** 20].map(decode), [65, 65, 65, 65, 0, 2 ** 20]);
  for (const cell of [undefined, "", "read", 1.5, "1.5", Number.NaN, true, -1])
    refuses(() => decode(cell), "INVALID_BITS");
  refuses(() => decode(2 ** 40), "TOO_LARGE");
  refuses(() => column(Crud, { type: "smallint", signBit: true }).decode(40_000), "INVALID_BITS", /out of range/);
  refuses(() => column(defineFlags({ level: 3 })).decode(1), "INVALID_BITS", /part of/);
  refuses(() => encode(2 ** 15), "TOO_LARGE");
  for (const value of [undefined, null, "read", Number.NaN, 1n]) refuses(() => encode(value), "INVALID_INPUT");
});

test("options for the columns that people already have are checked", () => {
  const mysql = (options, F = Crud) => column(F, { dialect: "mysql", ...options });
  assert.equal(mysql({ unsigned: true }, defineFlags(32)).definition(), "`f` int unsigned NOT NULL DEFAULT 0");
  assert.equal(
    mysql({ type: "set", default: "all" }, defineFlags(["a", null, "c"])).definition(),
    "`f` set('a','bit1','c') NOT NULL DEFAULT 'a,c'",
  );
  for (const options of [{ unsigned: true }, { type: "set" }, { dialect: "sqlite", type: "bit", width: 4 }])
    refuses(() => column(Crud, options), "UNSUPPORTED");
  const bad = [
    { type: "bit" },
    { type: "bit", width: 65 },
    { width: 4 },
    { unsigned: true, signBit: true },
    { type: "set", unsigned: true },
    { schema: "s" },
  ];
  for (const options of bad) refuses(() => mysql(options), "INVALID_OPTION");
  refuses(() => mysql({ type: "bit", width: 3 }), "TOO_LARGE", /a greater width$/);
  for (const spec of [{ a: 3 }, ["a\\"]]) refuses(() => mysql({ type: "set" }, defineFlags(spec)), "UNSUPPORTED");
  refuses(() => mysql({ type: "set" }).decode("read,newer"), "UNKNOWN_FLAG", /select the column \| 0/);
  refuses(() => column(Crud, { type: "bit", width: 4 }).decode("00101"), "INVALID_BITS");
  for (const cell of ["0010", Uint8Array.of(2)])
    refuses(() => column(Crud).decode(cell), "INVALID_BITS", /type: "bit"/);
  assert.equal(mysql({}).decode("0010"), 10, "ZEROFILL");
});

test("an operand of another kind, a second input and a repeated ? are refused", () => {
  const may = column(Crud);
  const others = [{ dialect: "sqlite" }, { type: "bigint" }, { signBit: true }].map((options) => column(Crud, options));
  for (const other of [...others, column(defineFlags(4))]) refuses(() => may.has(other), "INVALID_INPUT", /operand/);
  refuses(
    () => column(Crud, { dialect: "mysql" }).add(column(Crud, { dialect: "mysql", unsigned: true })),
    "INVALID_INPUT",
  );
  for (const name of ["has", "hasAny", "hasNone", "equals", "add", "remove", "toggle", "createIndex"]) {
    refuses(() => may[name]("read", "update"), "INVALID_INPUT", /as a list/);
  }
  assert.deepEqual(["read"].map(may.has), [may.has("read")]);
  const sqlite = column(Crud, { dialect: "sqlite" });
  for (const call of [
    () => sqlite.toggle(sqlite.at("?")),
    () => sqlite.at("?").equals("none"),
    () => may.at("(SELECT ?)").isEmpty(),
  ]) {
    refuses(call, "UNSUPPORTED", /would repeat/);
  }
  for (const text of [
    sqlite.at("?1").isEmpty(),
    sqlite.at("length('?')").isEmpty(),
    may.at("(data ? 'a')::int").isEmpty(),
  ])
    assert.match(text, /IS NULL/);
  for (const bad of ["", undefined, 5]) refuses(() => may.at(bad), "INVALID_INPUT");
  refuses(() => may.expand(defineHierarchy(defineFlags(4), {})), "INVALID_INPUT");
  refuses(() => may.expand(), "INVALID_INPUT", /Expected a hierarchy/);
  const ranked = column(defineHierarchy(Crud, { update: ["read"] }), { name: "ranked" });
  refuses(() => may.remove(ranked), "INVALID_INPUT", /make both from the same hierarchy/);
  assert.equal(
    ranked.remove(may),
    column(Crud, { name: "ranked" }).revoke(defineHierarchy(Crud, { update: ["read"] }), may),
  );
  refuses(() => may.revoke("read"), "INVALID_INPUT", /Expected a hierarchy/);
  for (const denied of [[], ["read", "update"], [others[0]]])
    refuses(() => may.revoke(defineHierarchy(Crud, {}), ...denied), "INVALID_INPUT");
  refuses(() => may.fromBooleans({ red: "is_read" }), "UNKNOWN_FLAG", /did you mean "read"/);
  refuses(() => may.fromBooleans({ read: undefined }), "INVALID_OPTION");
});

test("remap mentions only the flags that move", () => {
  const sql = column(defineFlags(["a", null, "b"])).remap(defineFlags(["a", "b"]));
  assert.equal(sql, '((COALESCE("f", 0) & ~6) | CASE WHEN ("f" & 2) = 2 THEN 4 ELSE 0 END)');
});

slowTest("in a wide column, SQL grows only as the count of flags does", () => {
  const lengthsFor = (count, options) => {
    const F = defineBigFlags(count);
    const odd = F.names.filter((_, index) => index % 2);
    const chain = defineHierarchy(
      F,
      Object.fromEntries(F.names.slice(1).map((name, index) => [name, [F.names[index]]])),
    );
    const may = column(F, options);
    const texts = [may.has("all"), may.hasAny("all"), may.hasNone(odd), may.toggle(odd), may.expand(chain)];
    const ranked = column(chain, options).as("held");
    texts.push(
      ranked.has(odd),
      ranked.remove(may.as("denied")),
      ranked.toggle(odd[9]),
      ranked.set({ [odd[9]]: false }),
    );
    return texts.map((text) => text.length);
  };
  for (const optionsFor of [() => ({ type: "numeric" }), (width) => ({ type: "bit", width })]) {
    const [small, large] = [512, 2048].map((count) => lengthsFor(count, optionsFor(count)));
    for (const [index, length] of large.entries()) assert.ok(length < 4.3 * small[index], `${large} against ${small}`);
  }
});

test("cells may only be text, and not in a bit or a set column; only a BIT(1) may come as a boolean", () => {
  refuses(() => column(Crud, { cells: "bigint" }), "INVALID_OPTION", /expected "text"/);
  refuses(() => column(Crud, { cells: "text", type: "bit", width: 4 }), "INVALID_OPTION", /misread/);
  refuses(() => column(Crud, { cells: "text", type: "set", dialect: "mysql" }), "INVALID_OPTION", /misread/);
  const One = defineFlags(["on"]);
  assert.deepEqual([true, false].map(column(One, { dialect: "mysql", type: "bit", width: 1 }).decode), [1, 0]);
  for (const options of [{}, { dialect: "mysql" }, { dialect: "mysql", type: "bit", width: 2 }]) {
    refuses(() => column(One, options).decode(true), "INVALID_BITS");
  }
});

test("two columns of one name are refused, unless each has its own table", () => {
  const [bare, mine, theirs] = [undefined, "users", "documents"].map((table) => column(Crud, { table }));
  const hierarchy = defineHierarchy(Crud, {});
  const doubtful = [
    [bare, column(Crud, { name: "F" })],
    [bare, mine],
    [mine, bare],
    [mine, mine],
    [mine, theirs.as("users")],
  ];
  for (const [a, b] of doubtful) {
    for (const call of [a.has, a.hasNone, a.equals, a.remove, (input) => a.revoke(hierarchy, input)])
      refuses(() => call(b), "INVALID_INPUT", /^Both columns are named "f".*give each its own table or alias$/);
  }
  const inSchema = (schema) => column(Crud, { schema, table: "users" });
  for (const [a, b] of [
    [mine, theirs],
    [bare.as("a"), bare.as("b")],
    [inSchema("a"), inSchema("b")],
    [bare, column(Crud, { name: "g" })],
  ])
    assert.match(a.has(b), /IS TRUE/);
});

test("a bad name or list is refused before any SQL is made", () => {
  const column = flagColumn(Crud, { dialect: "postgres", name: "f" });
  for (const sql of ["", undefined, ["read"]]) refuses(() => column.fromNames(sql), "INVALID_INPUT", /SQL expression/);
  refuses(() => column.generatedColumn("all", { name: "x" }), "INVALID_INPUT", /name of one flag/);
  refuses(() => column.generatedColumn("red", { name: "x" }), "UNKNOWN_FLAG");
  for (const options of [undefined, {}, { name: "" }, { name: "x", stored: true }])
    refuses(() => column.generatedColumn("read", options), "INVALID_OPTION");
  for (const flag of ["a\0b", "\ud800", "[]", '["a"]']) {
    const odd = flagColumn(defineFlags([flag]), { dialect: "sqlite", name: "f" });
    for (const write of [odd.toNames, () => odd.fromNames("x")])
      refuses(write, "UNSUPPORTED", /cannot be part of a list/);
  }
});
