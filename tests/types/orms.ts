import { sql } from "drizzle-orm";
import { mysqlTable } from "drizzle-orm/mysql-core";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import { alias, check, index, integer, pgPolicy, pgTable } from "drizzle-orm/pg-core";
import { sqliteTable } from "drizzle-orm/sqlite-core";
import type { Kysely } from "kysely";
import { Crud, defineFlags, defineHierarchy, type FlagsOf } from "modebits";
import {
  add,
  applyOverrides,
  at,
  constraint,
  decode,
  excluded,
  expand,
  fromNames,
  generatedColumn,
  has,
  isEmpty,
  mysqlFlags,
  pgFlags,
  remove,
  revoke,
  set,
  sqliteFlags,
  toNames,
  unionOfRows,
} from "modebits/drizzle";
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

const documents = pgTable("documents", { id: integer(), required: pgFlags(Role).notNull() }, (table) => [
  index().on(table.id).where(has(table.required, "editor")),
  check("known", constraint(table.required)),
]);
const Access = defineHierarchy(Role, { editor: ["writer"] });
has(expand(unionOfRows(users.roles), Access), documents.required);
has(users.roles, sql.placeholder("roles"));
has(sql.placeholder("roles"), documents.required);
has(at(users.roles, sql`$1`), "staff");
has(users.roles, drizzle.select({ required: documents.required }).from(documents));
drizzle
  .insert(users)
  .values({})
  .onConflictDoUpdate({ target: users.id, set: { roles: add(users.roles, excluded(users.roles)) } });
expectType<Role>()((await drizzle.select({ all: unionOfRows(users.roles) }).from(users))[0].all);
const grouped = drizzle
  .select({ all: unionOfRows(users.roles).as("all") })
  .from(users)
  .as("grouped");
has(grouped.all, documents.required);
has(at(users.roles, grouped.all), "editor");

// @ts-expect-error another definition's column as the input
has(users.roles, users.may);
// @ts-expect-error another definition's result
has(users.roles, add(users.may, "read"));
// @ts-expect-error not a flag column
has(users.roles, users.id);
// @ts-expect-error a result keeps its names
has(add(users.roles, "editor"), "read");
// @ts-expect-error another definition's hierarchy
expand(users.may, Access);

kysely
  .selectFrom("users")
  .where((eb) => roles.has(roles.expand(eb.ref("roles"), Access), eb.val(roles.encode(Role.all))));
kysely.selectFrom("users").where((eb) => roles.has(eb.ref("roles"), eb.selectFrom("users").select("roles")));
// @ts-expect-error another definition's column as the input
kysely.selectFrom("users").where((eb) => roles.has(eb.ref("roles"), eb.ref("may")));
// @ts-expect-error another definition's subquery
kysely.selectFrom("users").where((eb) => roles.has(eb.ref("roles"), eb.selectFrom("users").select("may")));

expectType<Role>()(
  (await drizzle.select({ left: revoke(users.roles, Access, documents.required) }).from(users))[0].left,
);
revoke(sql.placeholder("held"), Access, documents.required);
// @ts-expect-error another definition's column
revoke(users.may, Access, "writer");
// @ts-expect-error another definition's name
revoke(users.roles, Access, "read");
// @ts-expect-error neither side says what it holds
has(sql`1`, sql`2`);
kysely.selectFrom("users").select((eb) => roles.revoke(eb.ref("roles"), Access, eb.ref("roles")).as("left"));

declare const cell: unknown;
expectType<Role>()(decode(users.roles, cell));
expectType<boolean>()(decode(has(users.roles, "writer"), cell));

const held = sql`current_setting('app.roles')`;
pgTable("guarded", { required: pgFlags(Role), denied: pgFlags(Role) }, (table) =>
  [
    has(held, table.required),
    has(table.required, held),
    has(users.roles, table.required),
    has(table.required, users.roles),
    has(table.required, table.denied),
    has(table.required, new Set(["writer"])),
    has(expand(at(table.required, held), Access), table.required),
    has(revoke(held, Access, table.denied), table.required),
    has(users.roles, remove(table.required, table.denied)),
    has(users.roles, set(table.required, { writer: true })),
    isEmpty(remove(table.required, held)),
  ].map((using) => pgPolicy("may", { using, withCheck: using })),
);

// One hierarchy serves in every place of its definition.
const ranked = pgTable("ranked", { roles: pgFlags(Access) });
expectType<Role>()((await drizzle.select({ all: expand(ranked.roles) }).from(ranked))[0].all);
has(ranked.roles, "writer");
// @ts-expect-error a column of the plain flags
has(ranked.roles, documents.required);
revoke(ranked.roles, Access, "writer");
expand(ranked.roles, Access);
// @ts-expect-error a misspelt name
has(ranked.roles, "writr");
declare const withRanks: Kysely<{ users: { roles: FlagCell<typeof Access> } }>;
const ranks = kyselyFlags(Access, { dialect: "postgres" });
withRanks.selectFrom("users").where((eb) => ranks.has(ranks.expand(eb.ref("roles")), "writer"));

const layered = applyOverrides(users.roles, [
  { allow: boss.roles, deny: sql.placeholder("x") },
  null,
  { deny: "staff" },
]);
const [shown] = await drizzle
  .select({ layered, names: toNames(layered) })
  .from(users)
  .where(has(layered, "writer"));
expectType<Role>()(shown.layered);
expectType<string>()(shown.names);
drizzle.update(users).set({ roles: fromNames(users.roles, sql`old_roles`) });
generatedColumn(users.roles, "editor", { name: "is_editor" });
// @ts-expect-error another definition's column
applyOverrides(users.roles, [{ deny: users.may }]);
// @ts-expect-error another definition's name
generatedColumn(users.roles, "read", { name: "may_read" });

kysely
  .selectFrom(["users", "users as boss"])
  .select((eb) => roles.toNames(eb.ref("users.roles")).as("names"))
  .where((eb) =>
    roles.has(roles.applyOverrides(eb.ref("users.roles"), [{ deny: eb.ref("boss.roles") }, null]), "writer"),
  );
kysely.updateTable("users").set((eb) => ({ roles: roles.fromNames(eb.val("writer")) }));
// @ts-expect-error another definition's column
kysely.selectFrom("users").select((eb) => roles.applyOverrides(eb.ref("roles"), [{ deny: eb.ref("may") }]).as("x"));
