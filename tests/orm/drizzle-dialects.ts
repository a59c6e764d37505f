// What differs between Drizzle's dialects, drivers and versions.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import process from "node:process";
import * as drizzleOrm from "drizzle-orm";
import * as mysql from "drizzle-orm/mysql-core";
import * as pg from "drizzle-orm/pg-core";
import * as sqlite from "drizzle-orm/sqlite-core";
import { mysqlFlags, pgFlags, sqliteFlags } from "modebits/drizzle";
import { sqliteDriver } from "../support/databases.ts";
import { execute, inFolder, project, runtime } from "../support/files.ts";

export const isVersion1 = "defineRelations" in drizzleOrm;

// Drizzle 0.45 has no driver for node:sqlite.
const SQLITE_DRIVERS = { "bun:sqlite": "bun-sqlite", "node:sqlite": isVersion1 ? "node-sqlite" : "sqlite-proxy" };

export const DIALECTS = {
  postgres: { table: pg.pgTable, int: pg.integer, column: pgFlags, alias: pg.alias, driver: "node-postgres" },
  mysql: { table: mysql.mysqlTable, int: mysql.int, column: mysqlFlags, alias: mysql.alias, driver: "mysql2" },
  sqlite: {
    table: sqlite.sqliteTable,
    int: sqlite.integer,
    column: sqliteFlags,
    alias: sqlite.alias,
    driver: SQLITE_DRIVERS[sqliteDriver] ?? sqliteDriver,
  },
};

/** Drizzle on a test's connection. `config` has the tables for relational queries. */
export async function openDrizzle(db, dialect, config) {
  const { driver } = DIALECTS[dialect];
  const { drizzle } = await import(`drizzle-orm/${driver}`);
  if (driver !== "sqlite-proxy") return drizzle({ client: db.driver, ...config });
  return drizzle(async (text, parameters, method) => {
    const rows = await db.query(text, parameters);
    return { rows: method === "run" ? [] : rows.map(Object.values) };
  }, config);
}

/** A relational query's `where`. */
export const filterOf = (condition) => (isVersion1 ? { RAW: condition } : condition);

/** The statements that the drizzle-kit command generates for a schema's file. */
export function generateMigration(dialect, schema) {
  return inFolder((out) => {
    const kit = join(project, isVersion1 ? "node_modules/drizzle-kit-next/bin.js" : "node_modules/drizzle-kit/bin.cjs");
    const kitDialect = dialect === "postgres" ? "postgresql" : dialect;
    const args = ["generate", "--dialect", kitDialect, "--schema", schema, "--out", relative(project, out)];
    const { stdout, stderr } = execute(runtime === "node" ? process.execPath : "node", [kit, ...args], {
      cwd: project,
    });
    const file = readdirSync(out, { recursive: true }).find((name) => name.endsWith(".sql"));
    assert.ok(file, stdout + stderr);
    return readFileSync(join(out, file), "utf8").split("--> statement-breakpoint");
  });
}
