// A table under PostgreSQL's row-level security. The application says in two settings what the caller holds and is denied.
import { sql } from "drizzle-orm";
import { integer, pgPolicy, pgTable } from "drizzle-orm/pg-core";
import { defineFlags, defineHierarchy } from "modebits";
import { at, has, pgFlags, revoke } from "modebits/drizzle";

export const Role = defineFlags(["read", "comment", "edit"]);
export const Access = defineHierarchy(Role, { edit: ["comment"], comment: ["read"] });

const held = sql`NULLIF(current_setting('app.held', true), '')`;
const denied = sql`NULLIF(current_setting('app.denied', true), '')`;

export const guarded = pgTable("guarded", { id: integer(), required: pgFlags(Role).notNull() }, (table) => {
  const isAllowed = has(revoke(at(table.required, held), Access, denied), table.required);
  return [pgPolicy("allowed", { using: isAllowed, withCheck: isAllowed })];
});
