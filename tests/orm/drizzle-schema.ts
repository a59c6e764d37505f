// A schema as an application writes it. drizzle-kit reads it too, and takes from it the tables of its own dialect.
import * as mysql from "drizzle-orm/mysql-core";
import * as pg from "drizzle-orm/pg-core";
import * as sqlite from "drizzle-orm/sqlite-core";
import { Crud, defineBigFlags } from "modebits";
import { constraint, has, mysqlFlags, pgFlags, sqliteFlags } from "modebits/drizzle";

export const Wide = defineBigFlags(64);

function columnsOf(int, flags) {
  return {
    id: int().primaryKey(),
    parent: int(),
    may: flags(Crud, { name: "may do", default: "read" }).notNull(),
    wide: flags(Wide, { signBit: true, default: ["bit63", "bit0"] }),
    later: flags(Crud).$defaultFn(() => Crud.of("update")),
  };
}

const indexedAndChecked =
  ({ index, check }) =>
  (table) => [index("destroyers").on(table.id).where(has(table.may, "destroy")), check("known", constraint(table.may))];

export const postgresGrants = pg.pgTable("grants", columnsOf(pg.integer, pgFlags), indexedAndChecked(pg));
export const sqliteGrants = sqlite.sqliteTable(
  "grants",
  columnsOf(sqlite.integer, sqliteFlags),
  indexedAndChecked(sqlite),
);
export const mysqlGrants = mysql.mysqlTable("grants", columnsOf(mysql.int, mysqlFlags), (table) => [
  mysql.check("known", constraint(table.may)),
]);
