import assert from "node:assert/strict";
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from "kysely";
import { defineBigFlags } from "modebits";
import { kyselyFlags } from "modebits/kysely";
import mysql from "mysql2";
import pg from "pg";
import { runtime } from "../support/files.ts";
import { refuses } from "../support/test.ts";
import { tableOf } from "./tables.ts";

/** Kysely expects better-sqlite3, so the other runtimes' drivers are given its shape. */
function sqliteDatabase({ driver }) {
  const prepare = (sql) => {
    const statement = driver.prepare(sql);
    statement.setReadBigInts?.(true);
    if (runtime === "node") return statement;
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

export function kyselySuite(test, dialect) {
  test("Kysely: conditions, updates, encode and decode", async (db) => {
    const F = defineBigFlags({ low: 1, middle: 2, top: { bit: 63 } });
    const flags = kyselyFlags(F, { dialect, signBit: true });
    await tableOf(db, F, { dialect, signBit: true }, [null, F.flags.low]);
    const orm = new Kysely({ dialect: DIALECTS[dialect](db) });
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
}
