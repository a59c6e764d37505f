import assert from "node:assert/strict";
import * as drizzleOrm from "drizzle-orm";
import { Crud, defineBigFlags, defineFlags, defineHierarchy } from "modebits";
import * as flags from "modebits/drizzle";
import { refuses } from "../support/test.ts";
import { DIALECTS, filterOf, generateMigration, isVersion1, openDrizzle } from "./drizzle-dialects.ts";
import { mysqlGrants, postgresGrants, sqliteGrants, Wide } from "./drizzle-schema.ts";

const { eq, not, sql } = drizzleOrm;

function relationsOf(grants) {
  if (isVersion1) {
    const below = (r) => ({ grants: { below: r.many.grants({ from: r.grants.id, to: r.grants.parent }) } });
    return { relations: drizzleOrm.defineRelations({ grants }, below) };
  }
  const links = drizzleOrm.relations(grants, ({ one, many }) => ({
    below: many(grants, { relationName: "tree" }),
    above: one(grants, { fields: [grants.parent], references: [grants.id], relationName: "tree" }),
  }));
  return { schema: { grants, links }, mode: "planetscale" };
}

export function drizzleSuite(test, dialect) {
  const grants = { postgres: postgresGrants, mysql: mysqlGrants, sqlite: sqliteGrants }[dialect];
  const { alias } = DIALECTS[dialect];
  let migration = null;

  async function open(db) {
    migration ??= await generateMigration(dialect, "tests/orm/drizzle-schema.ts");
    await db.query("DROP TABLE IF EXISTS grants");
    for (const statement of migration) await db.query(statement);

    const orm = await openDrizzle(db, dialect, relationsOf(grants));
    await orm
      .insert(grants)
      .values([{ id: 1 }, { id: 2, parent: 1, may: Crud.of("update", "create"), wide: Wide.all }]);
    return orm;
  }

  test("Drizzle: text cells keep bit 62 through a write, a new value and an aggregate", async (db) => {
    const { table, column } = DIALECTS[dialect];
    const F = defineBigFlags(63);
    const texts = table("texts", { f: column(F, { cells: "text" }) });
    await db.query("CREATE TEMPORARY TABLE texts (f bigint)");
    const orm = await openDrizzle(db, dialect);
    await orm.insert(texts).values({ f: F.all });
    for (const f of [flags.add(texts.f, "bit0"), flags.unionOfRows(texts.f)]) {
      assert.deepEqual(await orm.select({ f }).from(texts), [{ f: F.all }]);
    }
  });

  test("Drizzle: a generated migration has our index and check; $defaultFn and a prepared NULL are written", async (db) => {
    const orm = await open(db);
    await assert.rejects(
      db.query(`UPDATE grants SET ${dialect === "postgres" ? '"may do"' : "`may do`"} = 16`),
      /known/,
    );
    if (dialect !== "mysql") assert.match(migration.join(), /CREATE INDEX .destroyers.*WHERE .* & 8\) = 8/);
    const insert = orm.insert(grants).values({ id: 3, wide: sql.placeholder("wide") });
    await insert.prepare(dialect === "postgres" ? "insert" : undefined).execute({ wide: null });
    assert.deepEqual(
      await orm.select({ wide: grants.wide, later: grants.later }).from(grants).where(eq(grants.id, 3)),
      [{ wide: null, later: 4 }],
    );
  });

  test("Drizzle: expressions on either side, aggregates and upserts", async (db) => {
    const orm = await open(db);
    const selected = async (x, values) =>
      (
        await orm
          .select({ x })
          .from(grants)
          .prepare(dialect === "postgres" ? "" : undefined)
          .execute(values)
      ).map((row) => row.x);
    const mine = sql.placeholder("mine");
    assert.deepEqual(await selected(flags.has(grants.may, grants.later)), [false, true]);
    assert.deepEqual(await selected(flags.has(mine, grants.may), { mine: Crud.of("read", "update") }), [true, false]);
    assert.deepEqual(await selected(flags.hasNone(grants.may, mine), { mine: null }), [false, false]);
    assert.deepEqual(await selected(flags.toggle(grants.wide, mine), { mine: Wide.all }), [2n ** 63n - 2n, 0n]);
    assert.deepEqual(await selected(flags.has(flags.at(grants.may, sql`1 | 8`), "destroy")), [true, true]);
    const Access = defineHierarchy(Crud, { update: ["read"] });
    assert.deepEqual(await selected(flags.remove(flags.expand(grants.may, Access), grants.later)), [1, 3]);
    assert.deepEqual(await selected(flags.revoke(grants.may, Access, "read")), [0, 2]);
    assert.deepEqual(await selected(flags.revoke(grants.may, Access, mine), { mine: Crud.of("update") }), [1, 3]);
    assert.deepEqual(await selected(flags.revoke(mine, Access, grants.may), { mine: Crud.of("update") }), [0, 1]);
    assert.deepEqual(await selected(flags.fromBooleans(grants.may, { destroy: eq(grants.id, 2) })), [1, 14]);
    assert.deepEqual(await selected(flags.equals(flags.unionOfRows(grants.may), ["read", "create", "update"])), [true]);
    assert.deepEqual(await selected(flags.intersectionOfRows(grants.wide)), [2n ** 63n + 1n]);
    const other = alias(grants, "other");
    assert.deepEqual(
      await selected(flags.equals(grants.may, orm.select({ may: other.may }).from(other).where(eq(other.id, 2)))),
      [false, true],
    );
    const all = orm
      .select({ may: flags.unionOfRows(grants.may).as("all_may") })
      .from(grants)
      .as("everyone");
    assert.deepEqual(await orm.select({ x: flags.has(all.may, "create") }).from(all), [{ x: true }]);

    const insert = orm.insert(grants).values({ id: 1, may: Crud.of("destroy") });
    const set = { may: flags.add(grants.may, flags.excluded(grants.may)) };
    await (dialect === "mysql"
      ? insert.onDuplicateKeyUpdate({ set })
      : insert.onConflictDoUpdate({ target: grants.id, set }));
    assert.deepEqual((await selected(grants.may)).sort(), [6, 9]);

    for (const args of [
      [grants.may, grants.wide],
      [grants.may, grants.id],
      [mine, "read"],
      [grants.may, "read", "update"],
      [flags.isEmpty(grants.may), "read"],
    ]) {
      refuses(() => flags.has(...args), "INVALID_INPUT");
    }
  });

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
      where: filterOf((row) => flags.has(row.may, "create")),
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
  test("Drizzle: a 64-bit value read through a relation is exact, or before 1.0 refused", async (db) => {
    const orm = await open(db);
    for (const wide of [2n ** 53n - 1n, 2n ** 53n + 1n, 2n ** 62n + 1n, 2n ** 63n + 1n, Wide.all]) {
      await orm.update(grants).set({ wide });
      const reading = (async () =>
        await orm.query.grants.findMany({ where: filterOf((row) => eq(row.id, 1)), with: { below: true } }))();
      if (isVersion1 && db.name === "MariaDB") {
        // Drizzle 1.0 writes every relation as a lateral join, which MariaDB lacks.
        await assert.rejects(reading, ({ query, cause }) => /lateral/i.test(query) && cause.code === "ER_PARSE_ERROR");
        continue;
      }
      const outcome = await reading.then(
        ([row]) => row.below[0].wide,
        (error) => error.code ?? error.cause,
      );
      // Some drivers keep long JSON numbers whole, where the runtime lets them.
      const isWide = !Number.isSafeInteger(Number(BigInt.asIntN(64, wide)));
      assert.ok(
        outcome === wide || (isWide && !isVersion1 && outcome === "PRECISION_LOST"),
        `${wide} was read as ${outcome}`,
      );
    }
  });
}
