import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { eq, not, relations } from "drizzle-orm";
import * as mysqlCore from "drizzle-orm/mysql-core";
import * as pgCore from "drizzle-orm/pg-core";
import * as sqliteCore from "drizzle-orm/sqlite-core";
import { Crud, defineBigFlags, defineFlags } from "modebits";
import * as flags from "modebits/drizzle";
import { runtime } from "../support/files.ts";
import { refuses } from "../support/test.ts";

const Wide = defineBigFlags(64);

const DIALECTS = {
  postgres: {
    table: pgCore.pgTable,
    int: pgCore.integer,
    alias: pgCore.alias,
    column: flags.pgFlags,
    kit: "",
    driver: "node-postgres",
  },
  mysql: {
    table: mysqlCore.mysqlTable,
    int: mysqlCore.int,
    alias: mysqlCore.alias,
    column: flags.mysqlFlags,
    kit: "MySQL",
    driver: "mysql2",
  },
  sqlite: {
    table: sqliteCore.sqliteTable,
    int: sqliteCore.integer,
    alias: sqliteCore.alias,
    column: flags.sqliteFlags,
    kit: "SQLite",
    // Drizzle has no driver for node:sqlite, Deno's only one.
    driver: { bun: "bun-sqlite", node: "better-sqlite3", deno: "sqlite-proxy" }[runtime],
  },
};

export function drizzleSuite(test, dialect) {
  const { table, int, alias, column, kit, driver } = DIALECTS[dialect];
  const grants = table("grants", {
    id: int().primaryKey(),
    parent: int(),
    may: column(Crud, { name: "may do", default: "read" }).notNull(),
    wide: column(Wide, { signBit: true, default: ["bit63", "bit0"] }),
  });
  const links = relations(grants, ({ one, many }) => ({
    below: many(grants, { relationName: "tree" }),
    above: one(grants, { fields: [grants.parent], references: [grants.id], relationName: "tree" }),
  }));

  /** Makes the table from drizzle-kit's own migration. */
  async function open(db) {
    const api = createRequire(import.meta.url)("drizzle-kit/api");
    const snapshots = [await api[`generate${kit}DrizzleJson`]({}), await api[`generate${kit}DrizzleJson`]({ grants })];
    await db.query("DROP TABLE IF EXISTS grants");
    for (const statement of await api[`generate${kit}Migration`](...JSON.parse(JSON.stringify(snapshots))))
      await db.query(statement);

    const proxy = async (sql, parameters, method) => {
      const rows = await db.query(sql, parameters);
      return { rows: method === "run" ? [] : rows.map(Object.values) };
    };
    const { drizzle } = await import(`drizzle-orm/${driver}`);
    const orm = drizzle(driver === "sqlite-proxy" ? proxy : db.driver, {
      schema: { grants, links },
      mode: "planetscale",
    });
    await orm
      .insert(grants)
      .values([{ id: 1 }, { id: 2, parent: 1, may: Crud.of("update", "create"), wide: Wide.all }]);
    return orm;
  }

  test("Drizzle: a generated migration has the defaults, and values are read and written whole", async (db) => {
    const orm = await open(db);
    assert.deepEqual(await orm.select({ may: grants.may, wide: grants.wide }).from(grants).orderBy(grants.id), [
      { may: 1, wide: 2n ** 63n + 1n },
      { may: 6, wide: Wide.all },
    ]);
    assert.deepEqual(
      await orm
        .select({ may: grants.may })
        .from(grants)
        .where(eq(grants.wide, Wide.of("bit63", "bit0"))),
      [{ may: 1 }],
    );
  });

  test("Drizzle: conditions survive aliases, outer joins and subqueries", async (db) => {
    const orm = await open(db);
    const above = alias(grants, "above");
    const ids = async (condition) =>
      (
        await orm.select({ id: grants.id }).from(grants).leftJoin(above, eq(above.id, grants.parent)).where(condition)
      ).map(({ id }) => Number(id));
    assert.deepEqual(await ids(flags.has(above.may, "read")), [2]);
    assert.deepEqual(await ids(not(flags.has(above.may, "read"))), [1]);
    assert.deepEqual(await ids(flags.hasAny(grants.may, ["update", "destroy"])), [2]);
    assert.deepEqual(await ids(flags.hasNone(above.wide, "bit63")), [1]);
    assert.deepEqual(await ids(flags.equals(grants.wide, "all")), [2]);
    assert.deepEqual(await ids(flags.isEmpty(above.may)), [1]);

    const inner = orm.select().from(grants).as("inner");
    const selected = orm
      .select({ reads: flags.has(inner.may, "read"), more: flags.add(inner.wide, "bit1") })
      .from(inner);
    assert.deepEqual(await selected.where(flags.hasNone(inner.may, "update")), [{ reads: true, more: 2n ** 63n + 3n }]);
    const found = await orm.query.grants.findMany({
      columns: { may: true },
      where: (row) => flags.has(row.may, "create"),
    });
    assert.deepEqual(found, [{ may: 6 }]);
    for (const other of [grants.id, "may", undefined])
      refuses(() => flags.has(other, "read"), "INVALID_INPUT", /Expected a column of pgFlags/);
  });

  test("Drizzle: updates", async (db) => {
    const orm = await open(db);
    const steps = [
      [flags.add(grants.may, "destroy"), [9, 14]],
      [flags.remove(grants.may, "create"), [9, 12]],
      [flags.toggle(grants.may, ["read", "update"]), [12, 9]],
      [flags.set(grants.may, { destroy: false, create: true }), [6, 3]],
      [flags.remap(grants.may, defineFlags(["create", "read", "update"])), [5, 3]],
    ];
    for (const [may, expected] of steps) {
      await orm.update(grants).set({ may });
      assert.deepEqual(
        (await orm.select().from(grants).orderBy(grants.id)).map((row) => row.may),
        expected,
      );
    }
  });

  // A to-many relation, because Drizzle's SQL for a to-one relation does not run on MariaDB.
  test("Drizzle: a 64-bit value read through a relation is exact or refused", async (db) => {
    const orm = await open(db);
    for (const wide of [2n ** 53n - 1n, 2n ** 53n + 1n, 2n ** 62n + 1n, 2n ** 63n + 1n, Wide.all]) {
      await orm.update(grants).set({ wide });
      const reading = (async () =>
        await orm.query.grants.findMany({ where: eq(grants.id, 1), with: { below: true } }))();
      const outcome = await reading.then(
        ([row]) => row.below[0].wide,
        (error) => error.code,
      );
      // Some drivers keep long JSON numbers whole, where the runtime lets them.
      const isWide = !Number.isSafeInteger(Number(BigInt.asIntN(64, wide)));
      assert.ok(outcome === wide || (isWide && outcome === "PRECISION_LOST"), `${wide} was read as ${outcome}`);
    }
  });
}
