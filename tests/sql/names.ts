// Names in the database: toNames, fromNames and generatedColumn.
import assert from "node:assert/strict";
import { applyOverrides, defineFlags, defineHierarchy } from "modebits";
import { flagColumn } from "modebits/sql";
import { shapesOf } from "./cases.ts";
import { recreate, tableOf, valuesOf } from "./tables.ts";

const AWKWARD = [
  ...["it's", 'say"so', "back\\slash", "ends\\", "`tick`", "')OR(1=1)--", "100%", "a_b", "can?", ":name", "$1"],
  ...["é", "e\u0301", "e", "E", "読む", "😀", "😁", "[x]", "{y}", "null", "NULL", "a/b", "\u001b[0m"],
];

export function names(test, dialect) {
  const parameter = (number) => (dialect === "postgres" ? `$${number}` : "?");
  const texts = async (db, sql) => (await db.query(`SELECT ${sql} AS x FROM t ORDER BY id`)).map(({ x }) => x);

  /** Makes the table `t (id, f, value)`, with each of `lists` in the column `value`, and moves them to `f`. */
  async function move(db, F, type, lists) {
    const column = flagColumn(F, { dialect, name: "f", default: "all" });
    await recreate(db, "t", `id integer, ${column.definition()}, value ${type}`);
    for (const [id, list] of lists.entries())
      await db.query(`INSERT INTO t (id, value) VALUES (${id}, ${parameter(1)})`, [list]);
    await db.query(`UPDATE t SET f = ${column.fromNames("value")}`);
    return valuesOf(db, column);
  }

  for (const { label, options, cases } of shapesOf(dialect)) {
    test(`${label}: toNames, fromNames and generatedColumn agree with memory`, async (db) => {
      for (const { F, rows, inputs } of cases(2)) {
        const column = await tableOf(db, F, options, rows);
        const listed = (value) => F.toNames(value).join();
        assert.deepEqual(await texts(db, column.toNames()), rows.map(listed));
        const overrides = [{ allow: inputs[0], deny: inputs[1] }];
        assert.deepEqual(
          await texts(db, column.at(column.applyOverrides(overrides)).toNames()),
          rows.map((value) => listed(applyOverrides(F, value, overrides))),
        );

        const read = column.fromNames(column.toNames());
        assert.deepEqual((await texts(db, column.at(read).add([]))).map(column.decode), rows.map(F.known));

        const flags = [...new Set([F.names[0], F.names.at(-1)])].filter(Boolean);
        for (const [index, flag] of flags.entries())
          await db.query(`ALTER TABLE t ADD ${column.generatedColumn(flag, { name: `is${index}` })}`);
        await db.query(`UPDATE t SET f = ${read} WHERE id > 0`);
        assert.deepEqual(await valuesOf(db, column), rows.map(F.known));
        for (const [index, flag] of flags.entries()) {
          assert.deepEqual(
            (await texts(db, `is${index}`)).map((answer) => Number(answer ?? 2)),
            rows.map((value) => Number(F.has(value, flag))),
          );
        }
      }
    });
  }

  const Role = defineFlags(["writer", "editor", "admin"], {
    aliases: { staff: ["writer", "editor"] },
    renamed: { author: "writer", guest: null },
  });
  const JSON_TYPES = { sqlite: ["text"], postgres: ["text", "json", "jsonb"], mysql: ["text", "json"] }[dialect];

  test("fromNames reads lists and arrays as people save them", async (db) => {
    const lists = [
      null,
      "",
      " ",
      "admin",
      "admin,writer",
      " editor ,\twriter\r\n",
      "admin,admin",
      "author,writer,guest",
      ",admin,",
    ];
    for (const type of ["text", "char(40)"])
      assert.deepEqual(await move(db, Role, type, lists), [0, 0, 0, 4, 5, 3, 4, 1, 4]);
    const arrays = [
      null,
      "[]",
      " [ ] ",
      '["admin"]',
      '\n[\n  "editor",\n  " author "\n]\n',
      '["\\u0061dmin","admin",""]',
    ];
    for (const type of JSON_TYPES) assert.deepEqual(await move(db, Role, type, arrays), [0, 0, 0, 4, 3, 4], type);
    if (dialect === "mysql")
      assert.deepEqual(await move(db, Role, "set('admin','author')", ["", "admin,author"]), [0, 5]);
    if (dialect === "postgres") {
      await db.query("CREATE TYPE pg_temp.role AS ENUM ('admin', 'author', ' editor')");
      for (const type of ["text[]", "varchar(9)[]", "pg_temp.role[]"])
        assert.deepEqual(await move(db, Role, type, [null, [], ["admin", "author"], [" editor"]]), [0, 0, 5, 2], type);
    }
    const column = flagColumn(Role, { dialect, name: "f" });
    for (const [sql, ...parameters] of [["'admin, writer'"], [parameter(1), "admin, writer"]])
      assert.equal(column.decode((await db.query(`SELECT ${column.fromNames(sql)} AS x`, parameters))[0].x), 5);
  });

  test("fromNames fails the statement for anything else, even on a lax server, and changes no row", async (db) => {
    if (dialect === "mysql") await db.query("SET sql_mode = ''");
    const texts = [
      "owner",
      "Admin",
      "ädmin",
      "staff",
      "all",
      "none",
      "4",
      "admin writer",
      "ad min",
      "admin|writer",
      "admin,x",
    ];
    texts.push('["admin"', '["admin"] x', "[admin]", '"admin"', 'admin","writer', "{admin}", "null", "admin\\");
    if (dialect !== "postgres") texts.push("admin\0x");
    const arrays = [
      '["owner"]',
      '["admin,writer"]',
      "[4]",
      "[null]",
      '["admin",null]',
      '[["admin"]]',
      "[[]]",
      "[{}]",
      '{"admin":false}',
      "4",
    ];
    const refused = [
      ...texts.map((text) => ["text", text]),
      ...JSON_TYPES.flatMap((type) => arrays.map((array) => [type, array])),
      ...(dialect === "postgres"
        ? [["admin,writer"], ["admin", null], [["admin"]]].map((list) => ["text[]", list])
        : []),
    ];
    for (const [type, list] of refused) {
      await assert.rejects(move(db, Role, type, [null, list]), /name of a flag|json|extract|JSON/, `${type} ${list}`);
      assert.deepEqual(
        (await db.query("SELECT f FROM t")).map(({ f }) => Number(f)),
        [7, 7],
      );
    }
    const message = dialect === "mysql" ? /not the name of a flag/ : /not the name of a flag: '+owner'/;
    await assert.rejects(move(db, Role, "text", ["admin,owner"]), message);
  });

  const SETTINGS = {
    sqlite: [],
    postgres: ["SET standard_conforming_strings = off"],
    mysql: [
      "SET sql_mode = 'NO_BACKSLASH_ESCAPES,ANSI'",
      "SET character_set_client = latin1, character_set_connection = latin1",
    ],
  };

  test("names with quotes, backslashes or characters outside ASCII stay text, whatever the settings", async (db) => {
    const F = defineFlags(AWKWARD);
    if (dialect === "mysql") {
      assert.deepEqual(await move(db, F, "text CHARACTER SET latin1", ["é"]), [F.of("é")]);
      await db.query("ALTER DATABASE test CHARACTER SET utf8mb4");
    }
    const values = [...F.names.map((name) => F.of(name)), F.all];
    const lists = values.map(F.toNames);
    for (const type of ["text", "varchar(200)"]) assert.deepEqual(await move(db, F, type, lists.map(String)), values);
    const escaped = (list) =>
      JSON.stringify(list).replace(/[^ -~]|\//g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
    for (const type of JSON_TYPES) {
      for (const write of [JSON.stringify, escaped])
        assert.deepEqual(
          await move(
            db,
            F,
            type,
            lists.map((list) => write(list)),
          ),
          values,
        );
    }
    if (dialect === "postgres") assert.deepEqual(await move(db, F, "text[]", lists), values);

    const column = flagColumn(F, { dialect, name: "f" });
    for (const sql of [column.toNames(), column.fromNames("value")]) assert.doesNotMatch(sql, /[^ -~]|\?|:name|\$1/);
    for (const setting of [undefined, ...SETTINGS[dialect]]) {
      if (setting) await db.query(setting);
      await db.query(`CREATE VIEW named AS SELECT id, ${column.toNames()} AS names FROM t`);
      const rows = await db.query(`SELECT names, ${column.fromNames("names")} AS f FROM named ORDER BY id`);
      const found = await db.query("SELECT id FROM named WHERE names = 'a_b'");
      await db.query("DROP VIEW named");
      assert.deepEqual(
        rows.map(({ names }) => names),
        lists.map(String),
        setting,
      );
      assert.deepEqual(
        rows.map(({ f }) => column.decode(f)),
        values,
        setting,
      );
      assert.equal(found.length, 1);
    }
  });

  test("a generated column can be indexed, and must be made again just when grantedBy changes", async (db) => {
    const Before = defineHierarchy(defineFlags(["read", "comment", "edit", "share"]), { comment: ["read"] });
    const After = defineHierarchy(defineFlags([...Before.names, "owner"]), {
      comment: ["read"],
      edit: ["comment"],
      owner: ["share"],
    });
    const [before, after] = [Before, After].map((F) => flagColumn(F, { dialect, table: "t", name: "f" }));
    const generated = Before.names.map((name) => before.generatedColumn(name, { name: `may_${name}` }));
    await recreate(db, "t", `id integer, ${before.definition()}, ${generated}`);
    await db.query("CREATE INDEX t_may_read ON t (may_read)");
    const values = Array.from({ length: 32 }, (_, value) => value);
    await db.query(`INSERT INTO t (id, f) VALUES ${values.map((value) => `(${value}, ${value})`)}`);
    for (const [index, name] of Before.names.entries()) {
      const held = (await texts(db, `may_${name}`)).map(Number);
      const isStillRight = values.every((value) => held[value] === Number(After.has(value, name)));
      assert.equal(isStillRight, name === "edit");
      assert.equal(Before.grantedBy(name) === After.grantedBy(name), isStillRight);
      assert.equal(after.generatedColumn(name, { name: `may_${name}` }) === generated[index], isStillRight);
    }
    if (dialect === "sqlite")
      await db.query(`CREATE TEMP TABLE strict_table (${before.definition()}, ${generated}) STRICT`);
  });
}
