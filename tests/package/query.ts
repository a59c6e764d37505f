// A user's queries. Compiled as CommonJS, our conditions must fit the ORMs' own types and work with their own copies.
import { and, eq } from "drizzle-orm";
import { integer, pgTable, QueryBuilder } from "drizzle-orm/pg-core";
import { DummyDriver, Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from "kysely";
import { Crud } from "modebits";
import { has, pgFlags } from "modebits/drizzle";
import { type FlagCell, kyselyFlags } from "modebits/kysely";
import { zodFlags } from "modebits/zod";
import * as z from "zod";

function expectIn(text: string, part: string): void {
  if (!text.includes(part)) throw new Error(`Expected ${part} in ${text}`);
}

const users = pgTable("users", { id: integer(), may: pgFlags(Crud).notNull() });
const query = new QueryBuilder().select().from(users);
expectIn(query.where(and(eq(users.id, 1), has(users.may, "update"))).toSQL().sql, '("users"."may" & 4) = 4');

const kysely = new Kysely<{ users: { may: FlagCell<typeof Crud> } }>({
  dialect: {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (db) => new PostgresIntrospector(db),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  },
});
const may = kyselyFlags(Crud, { dialect: "postgres" });
const selected = kysely.selectFrom("users").where((eb) => may.has(eb.ref("may"), "update"));
expectIn(selected.compile().sql, '("may" & 4) = 4');

expectIn(Crud.format(z.object({ may: zodFlags(Crud) }).parse({ may: ["read"] }).may), "read");
