// Overrides and names through Drizzle and Kysely: one query for each, held to memory.
import assert from "node:assert/strict";
import { and, eq, sql } from "drizzle-orm";
import * as fc from "fast-check";
import { CamelCasePlugin, sql as kyselySql } from "kysely";
import { applyOverrides, defineBigFlags, defineHierarchy } from "modebits";
import * as flags from "modebits/drizzle";
import { kyselyFlags } from "modebits/kysely";
import { flagColumn } from "modebits/sql";
import { recreate } from "../sql/tables.ts";
import { sample } from "../support/property.ts";
import { refuses } from "../support/test.ts";
import { DIALECTS, openDrizzle } from "./drizzle-dialects.ts";
import { openKysely } from "./kysely.ts";

const Plain = defineBigFlags(
  { read: 1, comment: 2, "it's?": 4, share: 8, admin: { bit: 63 } },
  { renamed: { view: "read" } },
);
const May = defineHierarchy(Plain, { "it's?": ["comment"], comment: ["read"] });
const OPTIONS = { signBit: true };
const BYPASS = { bypass: "admin" };

// 64 is a bit that this definition does not know.
const value = fc.subarray([...May.names, 64n], { maxLength: 2 }).map((input) => May.of(input));
const override = fc.record({ allow: value, deny: value });
/** Each document with the role that is asking, the overrides of its roles, and maybe one for the person. */
const DOCUMENTS = sample(
  fc.record({ role: value, ofRoles: fc.array(override, { maxLength: 3 }), own: fc.option(override) }),
  60,
);

const EXPECTED = DOCUMENTS.map(({ role, ofRoles, own }, id) => {
  const gathered = [{ deny: ofRoles.map(({ deny }) => deny) }, { allow: ofRoles.map(({ allow }) => allow) }];
  const may = applyOverrides(May, role, [...gathered, own, null, { deny: "share" }], BYPASS);
  return { id, may, names: May.toNames(may).join() };
}).filter(({ may }) => May.has(may, "read"));

async function fill(db, dialect) {
  const { encode } = flagColumn(May, { dialect, name: "f", ...OPTIONS });
  await recreate(db, "asked", "id integer, role bigint, list text");
  await recreate(db, "layers", "id integer, level integer, allow bigint, deny bigint");
  const layers = DOCUMENTS.flatMap(({ ofRoles, own }, id) =>
    [...ofRoles, own].flatMap((each) =>
      each ? `(${id}, ${Number(each === own)}, ${encode(each.allow)}, ${encode(each.deny)})` : [],
    ),
  );
  await db.query(
    `INSERT INTO asked VALUES ${DOCUMENTS.map(({ role }, id) => `(${id}, ${encode(role)}, 'view, admin')`)}`,
  );
  await db.query(`INSERT INTO layers VALUES ${layers}`);
  assert.ok(EXPECTED.length > 10 && EXPECTED.length < 50);
}

async function checkMoved(db, run) {
  const readers = async () => Number((await db.query("SELECT count(*) AS n FROM asked WHERE may_read"))[0].n);
  assert.equal(await readers(), DOCUMENTS.filter(({ role }) => May.has(role, "read")).length);
  await run();
  assert.equal(await readers(), DOCUMENTS.length);
  assert.deepEqual(
    (await db.query("SELECT DISTINCT role FROM asked")).map(({ role }) => BigInt.asUintN(64, BigInt(role))),
    [May.of("read", "admin")],
  );
}

export function layersSuite(test, dialect) {
  test("Drizzle: overrides, names and a generated column", async (db) => {
    await fill(db, dialect);
    const { table, int, column } = DIALECTS[dialect];
    const asked = table("asked", { id: int(), role: column(May, OPTIONS) });
    const layers = table("layers", {
      id: int(),
      level: int(),
      allow: column(May, OPTIONS),
      deny: column(May, OPTIONS),
    });
    const orm = await openDrizzle(db, dialect, {});
    const ofRoles = orm
      .select({
        id: layers.id,
        allow: flags.unionOfRows(layers.allow).as("allows"),
        deny: flags.unionOfRows(layers.deny).as("denies"),
      })
      .from(layers)
      .where(eq(layers.level, 0))
      .groupBy(layers.id)
      .as("of_roles");
    const own = { allow: layers.allow, deny: layers.deny };
    const may = flags.applyOverrides(
      asked.role,
      [{ deny: ofRoles.deny }, { allow: ofRoles.allow }, own, null, { deny: sql.placeholder("denied") }],
      BYPASS,
    );
    const query = orm
      .select({ id: asked.id, may, names: flags.toNames(may) })
      .from(asked)
      .leftJoin(ofRoles, eq(ofRoles.id, asked.id))
      .leftJoin(layers, and(eq(layers.id, asked.id), eq(layers.level, 1)))
      .where(flags.has(may, "read"))
      .orderBy(asked.id);
    const found = await query.prepare().execute({ denied: May.of("share") });
    assert.deepEqual(
      found.map((row) => ({ ...row, id: Number(row.id) })),
      EXPECTED,
    );
    assert.match(query.toSQL().sql, /where \(\(CASE WHEN/);

    const alter = sql`ALTER TABLE asked ADD ${flags.generatedColumn(asked.role, "read", { name: "may_read" })}`;
    await (dialect === "sqlite" ? orm.run(alter) : orm.execute(alter));
    await checkMoved(db, () => orm.update(asked).set({ role: flags.fromNames(asked.role, sql`list`) }));
    assert.deepEqual(
      await orm
        .select({ x: flags.fromNames(asked.role, sql`${"it's?"}`) })
        .from(asked)
        .limit(1),
      [{ x: 4n }],
    );

    const other = table("other", { deny: column(defineBigFlags(3), OPTIONS) });
    refuses(() => flags.applyOverrides(asked.role, [{ deny: other.deny }]), "INVALID_INPUT", /another definition/);
    refuses(() => flags.applyOverrides(asked.role, [{ deny: layers.id }]), "INVALID_INPUT");
    refuses(() => flags.applyOverrides(asked.role, [{ deny: layers.denied }]), "INVALID_INPUT", /is undefined/);
    refuses(() => flags.applyOverrides(asked.role, [layers]), "INVALID_INPUT", /an instance of a class/);
    refuses(() => flags.fromNames(asked.role, "read"), "INVALID_INPUT", /Expected a column or sql/);
    refuses(() => flags.generatedColumn(may, "read", { name: "x" }), "INVALID_INPUT", /a table's column/);
  });

  test("Kysely: overrides, names and a generated column", async (db) => {
    await fill(db, dialect);
    const roles = kyselyFlags(May, { dialect, ...OPTIONS });
    const orm = openKysely(db, dialect);
    try {
      const ofRoles = orm
        .selectFrom("layers")
        .select((eb) => [
          "id",
          roles.unionOfRows(eb.ref("allow")).as("allow"),
          roles.unionOfRows(eb.ref("deny")).as("deny"),
        ])
        .where("level", "=", 0)
        .groupBy("id")
        .as("of_roles");
      const may = ({ ref, val }) =>
        roles.applyOverrides(
          ref("asked.role"),
          [
            { deny: ref("of_roles.deny") },
            { allow: ref("of_roles.allow") },
            { allow: ref("own.allow"), deny: ref("own.deny") },
            null,
            { deny: val(roles.encode(May.of("share"))) },
          ],
          BYPASS,
        );
      const query = orm
        .selectFrom("asked")
        .leftJoin(ofRoles, "of_roles.id", "asked.id")
        .leftJoin("layers as own", (join) => join.onRef("own.id", "=", "asked.id").on("own.level", "=", 1))
        .select((eb) => ["asked.id", may(eb).as("may"), roles.toNames(may(eb)).as("names")])
        .where((eb) => roles.has(may(eb), "read"))
        .orderBy("asked.id");
      const found = await query.execute();
      assert.deepEqual(
        found.map((row) => ({ ...row, id: Number(row.id), may: roles.decode(row.may) })),
        EXPECTED,
      );
      assert.match(query.compile().sql, /where \(\(CASE WHEN/);

      const role = kyselySql.ref("asked.role");
      await kyselySql`ALTER TABLE asked ADD ${roles.generatedColumn(role, "read", { name: "may_read" })}`.execute(orm);
      await checkMoved(db, () =>
        orm
          .updateTable("asked")
          .set((eb) => ({ role: roles.fromNames(eb.ref("list")) }))
          .execute(),
      );

      const camel = roles.generatedColumn(kyselySql.ref("siteRole"), "read", { name: "x" });
      assert.match(camel.withPlugin(new CamelCasePlugin()).compile(orm).sql, /site_role/);

      refuses(() => roles.applyOverrides(role, [{ deny: kyselySql.ref("role") }]), "INVALID_INPUT", /Both columns/);
      refuses(() => roles.applyOverrides(role, [{ deny: "own.deny" }]), "UNKNOWN_FLAG");
      refuses(() => roles.fromNames("list"), "INVALID_INPUT", /eb\.ref/);
      refuses(() => roles.generatedColumn(kyselySql`1`, "read", { name: "x" }), "INVALID_INPUT", /sql\.ref/);
    } finally {
      await orm.destroy();
    }
  });
}
