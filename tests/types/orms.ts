import { mysqlTable } from "drizzle-orm/mysql-core";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import { alias, integer, pgTable } from "drizzle-orm/pg-core";
import { sqliteTable } from "drizzle-orm/sqlite-core";
import type { Kysely } from "kysely";
import { Crud, defineFlags, type FlagsOf } from "modebits";
import { add, has, isEmpty, mysqlFlags, pgFlags, set, sqliteFlags } from "modebits/drizzle";
import { type FlagCell, kyselyFlags } from "modebits/kysely";
import { expectType } from "./expect.ts";

const Role = defineFlags(["writer", "editor"], { aliases: { staff: ["writer", "editor"] } });
type Role = FlagsOf<typeof Role>;

declare const drizzle: NodePgDatabase;
const users = pgTable("users", {
  id: integer(),
  roles: pgFlags(Role, { default: "writer" }).notNull(),
  may: pgFlags(Crud),
});
const [row] = await drizzle.select().from(users).where(has(users.roles, "staff"));
expectType<Role>()(row.roles);
expectType<Crud | null>()(row.may);
drizzle.insert(users).values({});
drizzle.update(users).set({ roles: add(users.roles, "editor"), may: set(users.may, { read: true }) });
const boss = alias(users, "boss");
const inner = drizzle.select().from(users).as("inner");
has(boss.roles, ["writer", Role.flags.editor]);
has(inner.roles, "writer");
has(mysqlTable("t", { roles: mysqlFlags(Role) }).roles, "writer");
isEmpty(sqliteTable("t", { roles: sqliteFlags(Role).notNull() }).roles);

// @ts-expect-error another definition's name
has(users.roles, "read");
// @ts-expect-error the same, through an alias
add(boss.roles, "read");
// @ts-expect-error the same, through a subquery
set(inner.may, { writer: true });
// @ts-expect-error not a flag column
isEmpty(users.id);
// @ts-expect-error a raw number
drizzle.insert(users).values({ roles: 1 });

declare const kysely: Kysely<{
  users: { id: number; roles: FlagCell<typeof Role>; may: FlagCell<typeof Crud> | null };
}>;
const roles = kyselyFlags(Role, { dialect: "postgres" });
const found = await kysely
  .selectFrom("users as u")
  .selectAll()
  .where((eb) => roles.has(eb.ref("u.roles"), "editor"))
  .executeTakeFirstOrThrow();
expectType<Role>()(roles.decode(found.roles));
expectType<Crud>()(kyselyFlags(Crud, { dialect: "postgres" }).decode(found.may));
kysely.updateTable("users").set((eb) => ({ roles: roles.add(eb.ref("roles"), "staff") }));
kysely.insertInto("users").values({ id: 1, roles: roles.encode(Role.all) });

// @ts-expect-error a forgotten decode
Role.has(found.roles, "editor");
// @ts-expect-error a forgotten encode
kysely.insertInto("users").values({ id: 1, roles: Role.all });
// @ts-expect-error another definition's column
kysely.selectFrom("users").where((eb) => roles.has(eb.ref("may"), "editor"));
// @ts-expect-error not a flag column
kysely.selectFrom("users").where((eb) => roles.isEmpty(eb.ref("id")));
// @ts-expect-error another definition's name
kysely.selectFrom("users").where((eb) => roles.has(eb.ref("roles"), "read"));
