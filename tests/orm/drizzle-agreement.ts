// Wherever one of our results stands in a Drizzle query, it must agree with the in-memory operator.
import assert from "node:assert/strict";
import * as drizzleOrm from "drizzle-orm";
import { Crud, defineHierarchy } from "modebits";
import * as flags from "modebits/drizzle";
import { shapesOf } from "../sql/cases.ts";
import { CONDITIONS, NEW_VALUES } from "../sql/operands.ts";
import { recreate } from "../sql/tables.ts";
import { refuses } from "../support/test.ts";
import { DIALECTS, filterOf, isVersion1, openDrizzle } from "./drizzle-dialects.ts";

const { eq, sql } = drizzleOrm;
const MEMBERS = [...CONDITIONS, ...NEW_VALUES];

const byMember = (make) => Object.fromEntries(MEMBERS.map((name) => [name, make(name)]));

export function drizzleAgreement(test, dialect) {
  const { table, int, column, alias } = DIALECTS[dialect];

  /** Two tables whose columns have the same names, so that a lost table name is no error but a wrong answer. */
  async function open(db, F, options, mine, theirs) {
    const [users, docs] = ["people", "documents"].map((name) =>
      table(name, { id: int().primaryKey(), roles: column(F, options) }),
    );
    const tables = { users, docs };
    const config = isVersion1 ? { relations: drizzleOrm.defineRelations(tables) } : { schema: tables, mode: "default" };
    const orm = await openDrizzle(db, dialect, config);
    for (const [made, values] of [
      [users, mine],
      [docs, theirs],
    ]) {
      await recreate(db, drizzleOrm.getTableName(made), `id integer PRIMARY KEY, roles ${made.roles.getSQLType()}`);
      await orm.insert(made).values(values.map((roles, id) => ({ id, roles })));
    }
    return { orm, users, docs };
  }

  for (const { label, options, cases } of shapesOf(dialect)) {
    test(`Drizzle: ${label}: our results in the select list, across two tables and in extras`, async (db) => {
      const { dialect: _, ...storage } = options;
      for (const { F, rows, inputs, graph } of cases(1)) {
        const theirs = rows.slice(1).reverse();
        const { orm, users, docs } = await open(db, F, storage, rows.slice(1), theirs);
        const pairs = rows.slice(1).map((mine, id) => [mine, theirs[id]]);
        const expected = pairs.map(([a, b]) => byMember((name) => F[name](a, b)));
        const across = byMember((name) => flags[name](users.roles, docs.roles).as(name));

        const joined = orm.select(across).from(users).innerJoin(docs, eq(docs.id, users.id));
        assert.deepEqual(await joined.orderBy(users.id), expected);

        // Each subquery selects from one table, and names a column of the other.
        const correlated = (result) => {
          const subquery = orm.select({ result }).from(docs).where(eq(docs.id, users.id));
          return sql`${subquery}`.mapWith(result.decoder);
        };
        const ofUsers = (selection) => orm.select(selection).from(users).orderBy(users.id);
        assert.deepEqual(await ofUsers(byMember((name) => correlated(flags[name](users.roles, docs.roles)))), expected);
        const H = defineHierarchy(F, graph);
        const others = {
          has: correlated(flags.has(users.roles, inputs[0])),
          expand: correlated(flags.expand(users.roles, H)),
          revoke: correlated(flags.revoke(users.roles, H, docs.roles)),
        };
        assert.deepEqual(
          await ofUsers(others),
          pairs.map(([a, b]) => ({ has: F.has(a, inputs[0]), expand: H.expand(a), revoke: H.revoke(a, b) })),
        );

        const sources = byMember((name) => flags[name](users.roles, inputs[0]));
        const extra = (name) => (isVersion1 ? (row) => flags[name](row.roles, inputs[0]) : sources[name].as(name));
        const found = await orm.query.users.findMany({ extras: byMember(extra), orderBy: (row) => row.id });
        const wanted = pairs.map(([a]) => byMember((name) => F[name](a, F.of(inputs[0]))));
        assert.deepEqual(
          found.map((row) => byMember((name) => flags.decode(sources[name], row[name]))),
          wanted,
        );
        if (isVersion1) {
          assert.deepEqual(
            found.map((row) => byMember((name) => row[name])),
            wanted,
          );
        }
      }
    });
  }

  test("Drizzle: a lateral subquery, a relational filter and RETURNING compare the right columns", async (db) => {
    const required = [Crud.of("read"), Crud.of("destroy")];
    const { orm, users, docs } = await open(db, Crud, {}, [Crud.of("read", "update")], required);
    const mayOpen = flags.has(users.roles, docs.roles);
    if (dialect !== "sqlite" && db.name !== "MariaDB") {
      const each = orm
        .select({ id: docs.id, ok: mayOpen.as("ok") })
        .from(docs)
        .as("each_doc");
      const found = await orm.select({ ok: each.ok }).from(users).crossJoinLateral(each).orderBy(each.id);
      assert.deepEqual(found, [{ ok: true }, { ok: false }]);
    }

    const idsWhere = async (condition) =>
      (await orm.query.docs.findMany({ where: filterOf(condition) })).map(({ id }) => Number(id));
    const someUser = (condition) => sql`EXISTS (SELECT 1 FROM ${users} WHERE ${condition})`;
    assert.deepEqual(await idsWhere((doc) => someUser(flags.has(users.roles, doc.roles))), [0]);
    assert.deepEqual(await idsWhere((doc) => someUser(flags.has(flags.add(users.roles, "create"), doc.roles))), [0]);
    refuses(() => flags.has(docs.roles, docs.roles), "INVALID_INPUT", /^Both columns are named "roles"/);
    const other = alias(docs, "other");
    const anotherDoc = (condition) => sql`EXISTS (SELECT 1 FROM documents other WHERE ${condition})`;
    assert.deepEqual(await idsWhere((doc) => anotherDoc(flags.hasNone(other.roles, doc.roles))), [0, 1]);

    if (dialect !== "mysql") {
      const update = orm.update(users).set({ roles: flags.add(users.roles, "destroy") });
      assert.deepEqual(await update.returning({ ok: flags.has(users.roles, "destroy") }), [{ ok: true }]);
    }
    for (const [source, cell] of [
      [mayOpen, undefined],
      [mayOpen, 7],
      [users.id, 1],
    ])
      refuses(() => flags.decode(source, cell), "INVALID_INPUT");
  });
}
