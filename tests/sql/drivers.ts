// The drivers that the main suite does not use: Cloudflare's D1, libsql, postgres.js and Bun.sql.
import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { createClient } from "@libsql/client";
import { eq, sql } from "drizzle-orm";
import { drizzle as drizzleOnD1 } from "drizzle-orm/d1";
import { drizzle as drizzleOnLibsql } from "drizzle-orm/libsql";
import { integer, sqliteTable } from "drizzle-orm/sqlite-core";
import { Miniflare } from "miniflare";
import { defineBigFlags } from "modebits";
import { add, at, has, remove, sqliteFlags, unionOfRows } from "modebits/drizzle";
import { flagColumn } from "modebits/sql";
import { isVersion1 } from "../orm/drizzle-dialects.ts";
import { DATABASES } from "../support/databases.ts";
import { execute, project } from "../support/files.ts";
import { slowTest, testUnless } from "../support/test.ts";

const Wide = defineBigFlags({ low: 1n, other: 2n, top: 2n ** 62n });
const both = Wide.of("low", "top");
const column = flagColumn(Wide, { dialect: "sqlite", name: "f", cells: "text" });
const table = sqliteTable("t", { id: integer().primaryKey(), f: sqliteFlags(Wide, { cells: "text" }).notNull() });

/** Each with its default settings, in which neither gives a bigint. */
const DRIVERS = {
  async D1() {
    // With `cf: false`, Miniflare fetches nothing from Cloudflare.
    const options = { modules: true, script: "export default {}", d1Databases: ["DB"], host: "127.0.0.1", cf: false };
    const miniflare = new Miniflare(options);
    const client = await miniflare.getD1Database("DB");
    const query = async (text, ...args) =>
      (
        await client
          .prepare(text)
          .bind(...args)
          .all()
      ).results;
    return { query, orm: drizzleOnD1(client), close: () => miniflare.dispose() };
  },
  async libsql() {
    const client = createClient({ url: ":memory:" });
    const query = async (text, ...args) => (await client.execute({ sql: text, args })).rows;
    return { query, orm: drizzleOnLibsql({ client }), close: () => client.close() };
  },
};

for (const [name, open] of Object.entries(DRIVERS)) {
  const test = (title, body) =>
    slowTest(`${name}: ${title}`, async () => {
      const db = await open();
      try {
        await db.query(`CREATE TABLE t (id integer PRIMARY KEY, ${column.definition()} CHECK ${column.constraint()})`);
        await body(db);
      } finally {
        await db.close();
      }
    });

  test("bit 62 is written, tested and read as text, and is never read rounded", async ({ query }) => {
    await query("INSERT INTO t VALUES (1, ?)", column.encode(both));
    await query(`UPDATE t SET f = ${column.add("other")} WHERE ${column.has(column.at("?"))}`, column.encode(both));
    const [{ f, type }] = await query(
      `SELECT CAST(f AS text) AS f, typeof(f) AS type FROM t WHERE ${column.has("top")}`,
    );
    assert.deepEqual([column.decode(f), type], [Wide.all, "integer"]);
    const readAsNumber = async () => column.decode((await query("SELECT f FROM t"))[0].f);
    await assert.rejects(readAsNumber, name === "D1" ? /rounded.*CAST\(… AS text\) on D1/ : /cannot be safely/);
  });

  test("Drizzle: bit 62 is written, tested and read", async ({ orm, query }) => {
    const exact = at(table.f, table.f);
    const inserted = await orm
      .insert(table)
      .values([{ id: 1, f: both }, { id: 2 }])
      .returning({ f: exact });
    assert.deepEqual(inserted, [{ f: both }, { f: 0n }]);
    await orm
      .update(table)
      .set({ f: remove(add(table.f, "all"), "low") })
      .where(eq(table.id, 2));
    assert.equal((await query("SELECT DISTINCT typeof(f) AS type FROM t")).map(({ type }) => type).join(), "integer");

    const holders = orm
      .select({ f: exact })
      .from(table)
      .where(has(table.f, sql.placeholder("wanted")))
      .prepare();
    assert.deepEqual(await holders.all({ wanted: both }), [{ f: both }]);
    assert.deepEqual(await orm.select({ f: unionOfRows(table.f) }).from(table), [{ f: Wide.all }]);

    const inner = orm
      .select({ id: table.id, cell: exact.as("cell") })
      .from(table)
      .as("inner");
    assert.deepEqual(await orm.select().from(inner).where(eq(inner.id, 1)), [{ id: 1, cell: both }]);
    const whole = orm.select().from(table).as("whole");
    await assert.rejects(async () => await orm.select().from(whole).where(has(whole.f, "top")));

    const wholeRows = async () => await orm.select().from(table).where(eq(table.f, both));
    if (isVersion1) await assert.rejects(wholeRows);
    else assert.deepEqual(await wholeRows(), [{ id: 1, f: both }]);
  });
}

slowTest("libsql: with intMode, bit 62 needs no text", async () => {
  const client = createClient({ url: ":memory:", intMode: "bigint" });
  const plain = flagColumn(Wide, { dialect: "sqlite", name: "f" });
  const { rows } = await client.execute({
    sql: `SELECT ${plain.at("?1").add("other")} AS f`,
    args: [plain.encode(both)],
  });
  client.close();
  assert.equal(plain.decode(rows[0].f), Wide.all);
});

/** The manual's recipes, with the runtime and the dialect that each needs. */
const RECIPES = [
  ["postgres-js.ts", "postgres", [process.execPath, "--import", "tsx"]],
  ["bun-sql.ts", "postgres", ["bun"]],
  ["bun-sql.ts", "mysql", ["bun"]],
  ["bun-sql.ts", "sqlite", ["bun"]],
];

for (const { name, dialect, missing, start } of DATABASES) {
  testUnless(missing, `${name}: the recipes for tagged templates run`, async () => {
    const { settings, stop } = await start();
    try {
      for (const [file, , [command, ...args]] of RECIPES.filter((recipe) => recipe[1] === dialect)) {
        const { host, port, user, database, socketPath, filename } = settings;
        const path = socketPath ?? `${host}/.s.PGSQL.${port}`;
        const options = dialect === "sqlite" ? { filename } : { path, username: user, database };
        const env = { DATABASE: JSON.stringify({ adapter: dialect, ...options }) };
        const { status, stderr } = execute(command, [...args, join(project, "docs/examples", file)], {
          env,
          cwd: project,
        });
        assert.equal(status, 0, stderr);
      }
    } finally {
      await stop();
    }
  });
}
