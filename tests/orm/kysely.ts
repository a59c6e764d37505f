import assert from "node:assert/strict";
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect, sql } from "kysely";
import { defineBigFlags, defineFlags, defineHierarchy } from "modebits";
import { kyselyFlags } from "modebits/kysely";
import mysql from "mysql2";
import pg from "pg";
import { recreate, tableOf } from "../sql/tables.ts";
import { sqliteDriver } from "../support/databases.ts";
import { refuses } from "../support/test.ts";

/** Kysely expects better-sqlite3, so the other runtimes' drivers are given its shape. */
function sqliteDatabase({ driver }) {
  const prepare = (sql) => {
    const statement = driver.prepare(sql);
    statement.setReadBigInts?.(true);
    if (sqliteDriver === "better-sqlite3") return statement;
    return {
      reader: sql.startsWith("select"),
      all: (values) => statement.all(...values),
      run: (values) => statement.run(...values),
    };
  };
  return { prepare, close() {} };
}

const DIALECTS = {
  sqlite: (db) => new SqliteDialect({ database: sqliteDatabase(db) }),
  postgres: (db) => new PostgresDialect({ pool: new pg.Pool(db.settings) }),
  mysql: (db) => new MysqlDialect({ pool: mysql.createPool({ ...db.settings, supportBigNumbers: true }) }),
};

export const openKysely = (db, dialect) => new Kysely({ dialect: DIALECTS[dialect](db) });

export function kyselySuite(test, dialect) {
  test("Kysely: conditions, updates, encode and decode", async (db) => {
    const F = defineBigFlags({ low: 1, middle: 2, top: { bit: 63 } });
    const flags = kyselyFlags(F, { dialect, signBit: true });
    await tableOf(db, F, { dialect, signBit: true }, [null, F.flags.low]);
    const orm = openKysely(db, dialect);
    try {
      await orm
        .insertInto("t")
        .values({ id: 2, f: flags.encode(F.of("low", "top")) })
        .execute();
      const ids = async (condition) => {
        const rows = await orm
          .selectFrom("t as u")
          .select("u.id")
          .where((eb) => condition(eb.ref("u.f"), eb))
          .orderBy("id")
          .execute();
        return rows.map(({ id }) => Number(id));
      };
      assert.deepEqual(await ids((f) => flags.has(f, ["low", "top"])), [2]);
      assert.deepEqual(await ids((f, eb) => eb.not(flags.has(f, "top"))), [0, 1]);
      assert.deepEqual(await ids((f) => flags.hasAny(f, ["low", "middle"])), [1, 2]);
      assert.deepEqual(await ids((f) => flags.hasNone(f, "top")), [0, 1]);
      assert.deepEqual(await ids((f) => flags.equals(f, "low")), [1]);
      assert.deepEqual(await ids((f) => flags.isEmpty(f)), [0]);
      refuses(() => flags.hasNone("u.f", "top"), "INVALID_INPUT", /eb\.ref/);

      const steps = [
        ["add", "middle", "middle / low middle / low middle top"],
        ["toggle", "top", "middle top / low middle top / low middle"],
        ["remove", "middle", "top / low top / low"],
        ["remap", defineBigFlags({ middle: 1, top: { bit: 63 } }), "top / middle top / middle"],
        ["set", { low: true, top: false }, "low / low middle / low middle"],
      ];
      for (const [verb, argument, expected] of steps) {
        await orm
          .updateTable("t")
          .set((eb) => ({ f: flags[verb](eb.ref("f"), argument) }))
          .execute();
        const rows = await orm.selectFrom("t").select("f").orderBy("id").execute();
        assert.equal(rows.map(({ f }) => F.toNames(flags.decode(f)).join(" ")).join(" / "), expected);
      }
    } finally {
      await orm.destroy();
    }
  });

  test("Kysely: expressions on either side, aggregates and upserts", async (db) => {
    const F = defineFlags({ low: 1, middle: 16, top: 2 ** 31 });
    const flags = kyselyFlags(F, { dialect, signBit: true });
    await recreate(db, "pairs", "id integer PRIMARY KEY, a integer, b integer, yes boolean");
    const orm = openKysely(db, dialect);
    const selected = async (expression) =>
      (
        await orm
          .selectFrom("pairs")
          .select((eb) => expression(eb).as("x"))
          .execute()
      ).map(({ x }) => x);
    const truths = async (condition) => (await selected(condition)).map(Number);
    const values = async (expression) => (await selected(expression)).map(flags.decode);
    try {
      const rows = [
        { id: 1, a: 1, b: 16, yes: sql`true` },
        { id: 2, a: flags.encode(F.all), b: flags.encode(F.flags.top) },
        { id: 3, a: 1 },
      ];
      await orm
        .insertInto("pairs")
        .values(rows.map((row) => ({ b: null, yes: null, ...row })))
        .execute();
      assert.deepEqual(await truths(() => flags.has(sql`a | b`, "middle")), [1, 1, 0]);
      assert.deepEqual(await truths((eb) => flags.has(eb.ref("a"), eb.ref("b"))), [0, 1, 0]);
      assert.deepEqual(await truths((eb) => flags.hasNone(eb.val(flags.encode(F.flags.top)), eb.ref("b"))), [1, 0, 0]);
      assert.deepEqual(await values((eb) => flags.toggle(flags.add(eb.ref("a"), eb.ref("b")), eb.val(1))), [
        16,
        2 ** 31 + 16,
        0,
      ]);
      const first = orm.selectFrom("pairs as other").select("other.a").where("other.id", "=", 1);
      assert.deepEqual(await truths((eb) => flags.equals(eb.ref("a"), first)), [1, 0, 1]);
      assert.deepEqual(await values((eb) => flags.expand(eb.ref("b"), defineHierarchy(F, { top: ["low"] }))), [
        16,
        2 ** 31 + 1,
        0,
      ]);
      const Access = defineHierarchy(F, { top: ["middle"], middle: ["low"] });
      assert.deepEqual(await values((eb) => flags.revoke(eb.ref("a"), Access, eb.ref("b"))), [1, 17, 1]);
      assert.deepEqual(await values((eb) => flags.revoke(eb.ref("b"), Access, "middle")), [1, 1, 0]);
      const ranked = kyselyFlags(Access, { dialect, signBit: true });
      const cells = [
        [1, 16],
        [F.all, F.flags.top],
        [1, null],
      ];
      for (const verb of ["has", "hasAny", "hasNone", "add", "remove", "toggle"]) {
        const read = verb.startsWith("has") ? truths : values;
        assert.deepEqual(
          await read((eb) => ranked[verb](eb.ref("b"), "low")),
          cells.map(([, b]) => Number(Access[verb](b, "low"))),
        );
        assert.deepEqual(
          await read((eb) => ranked[verb](eb.ref("b"), eb.ref("a"))),
          cells.map(([a, b]) => Number(Access[verb](b, a))),
        );
      }
      assert.deepEqual(await values((eb) => ranked.set(eb.ref("b"), { middle: false })), [1, 1, 0]);
      assert.deepEqual(await values((eb) => ranked.expand(eb.ref("b"))), [17, F.all, 0]);
      assert.deepEqual(await values((eb) => flags.fromBooleans(eb.ref("a"), { middle: eb.ref("yes") })), [
        17,
        2 ** 31 + 1,
        1,
      ]);
      assert.deepEqual(await values((eb) => flags.unionOfRows(eb.ref("b"))), [2 ** 31 + 16]);
      assert.deepEqual(await truths((eb) => flags.equals(flags.intersectionOfRows(eb.ref("a")), "low")), [1]);
      assert.deepEqual(await truths((eb) => flags.constraint(eb.ref("id"))), [1, 0, 0]);

      const insert = orm.insertInto("pairs").values({ id: 3, a: 16 });
      const merged = (inserted) => ({ a: flags.add(sql.ref("pairs.a"), inserted) });
      await (dialect === "mysql"
        ? insert.onDuplicateKeyUpdate(merged(sql`VALUES(a)`))
        : insert.onConflict((conflict) => conflict.column("id").doUpdateSet(merged(sql.ref("excluded.a"))))
      ).execute();
      assert.equal((await values((eb) => eb.ref("a")))[2], 17);

      const wide = kyselyFlags(F, { dialect, type: "bigint" }).add(sql.ref("a"), "low");
      refuses(() => flags.has(sql.ref("a"), wide), "INVALID_INPUT", /with signBit column, not in a .* bigint one/);
      for (const [a, b] of [
        ["a", "a"],
        ["pairs.a", "a"],
        ["pairs.a", "pairs.a"],
      ])
        refuses(() => flags.has(sql.ref(a), sql.ref(b)), "INVALID_INPUT", /^Both columns are named "a"/);
      refuses(() => flags.has(sql.ref("a"), "low", "top"), "INVALID_INPUT", /as a list/);
    } finally {
      await orm.destroy();
    }
  });
}
