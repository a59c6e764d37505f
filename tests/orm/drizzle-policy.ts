import assert from "node:assert/strict";
import { generateMigration, openDrizzle } from "./drizzle-dialects.ts";
import { Access, guarded, Role } from "./drizzle-policy-schema.ts";

export function drizzlePolicy(test, dialect) {
  if (dialect !== "postgres") return;

  test("Drizzle: a generated policy shows each caller the rows that memory would, and guards writes", async (db) => {
    for (const statement of await generateMigration(dialect, "tests/orm/drizzle-policy-schema.ts")) {
      await db.query(statement);
    }
    const orm = await openDrizzle(db, dialect, {});
    const values = [0, 1, 2, 3, 4, 5, 6, 7];
    await orm.insert(guarded).values(values.map((required) => ({ id: required, required })));
    await db.query("CREATE ROLE caller; GRANT SELECT, INSERT ON guarded TO caller; SET ROLE caller");
    const visible = async () => (await orm.select().from(guarded).orderBy(guarded.id)).map(({ id }) => id);
    const become = (held, denied) =>
      db.query("SELECT set_config('app.held', $1, false), set_config('app.denied', $2, false)", [held, denied]);

    assert.deepEqual(await visible(), [0], "a caller who set nothing holds nothing");
    for (const held of values) {
      for (const denied of values) {
        await become(held, denied);
        const expected = values.filter((required) => Role.has(Access.revoke(held, denied), required));
        assert.deepEqual(await visible(), expected);
      }
    }
    await become(Role.of("edit"), Role.of("comment"));
    await orm.insert(guarded).values({ required: Role.of("read") });
    await assert.rejects(orm.insert(guarded).values({ required: Role.of("edit") }), ({ cause }) =>
      /row-level security/.test(cause.message),
    );
  });
}
