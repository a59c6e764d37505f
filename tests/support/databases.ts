// The four databases behind one small face. `connect({ exact: false })` gives a driver that rounds wide cells.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import mysql from "mysql2/promise";
import pg from "pg";
import { runtime } from "./files.ts";
import { startMariadb, startMysql, startPostgres, withoutMariadb, withoutMysql, withoutPostgres } from "./servers.ts";

const [sqliteDriver, exported] = {
  bun: ["bun:sqlite", "Database"],
  deno: ["node:sqlite", "DatabaseSync"],
  // better-sqlite3 is compiled for one version of Node, and the newest has a driver of its own.
  node: process.getBuiltinModule("node:sqlite") ? ["node:sqlite", "DatabaseSync"] : ["better-sqlite3", "default"],
}[runtime];
const Sqlite = await import(sqliteDriver).then(
  (module) => module[exported],
  () => undefined,
);

export { sqliteDriver };
export const withoutSqlite = Sqlite ? undefined : sqliteDriver;

export const sqlite = {
  name: "SQLite",
  dialect: "sqlite" as const,
  missing: withoutSqlite,
  start() {
    const folder = mkdtempSync(join(tmpdir(), "modebits-db-"));
    return { settings: { filename: join(folder, "test.db") }, stop: () => rmSync(folder, { recursive: true }) };
  },
  connect({ filename }, { exact = true } = {}) {
    const driver = runtime === "bun" ? new Sqlite(filename, { safeIntegers: exact }) : new Sqlite(filename);
    driver.defaultSafeIntegers?.(exact);
    driver.exec("PRAGMA synchronous = OFF");
    const query = async (sql, parameters = []) => {
      const statement = driver.prepare(sql);
      statement.setReadBigInts?.(exact);
      try {
        return /^(select|explain|with)| returning /i.test(sql)
          ? statement.all(...parameters)
          : statement.run(...parameters);
      } finally {
        // Until then, Bun's EXPLAIN holds a lock.
        statement.finalize?.();
      }
    };
    return { driver, query, close: () => driver.close() };
  },
};

export const postgres = {
  name: "PostgreSQL",
  dialect: "postgres" as const,
  missing: withoutPostgres,
  start: startPostgres,
  async connect(settings, { exact = true } = {}) {
    const driver = new pg.Client(settings);
    if (!exact) driver.setTypeParser(pg.types.builtins.INT8, Number);
    await driver.connect();
    return {
      driver,
      query: async (sql, parameters = undefined) => (await driver.query(sql, parameters)).rows,
      close: () => driver.end(),
    };
  },
};

export const mariadb = {
  name: "MariaDB",
  dialect: "mysql" as const,
  missing: withoutMariadb,
  start: startMariadb,
  async connect(settings, { exact = true } = {}) {
    const driver = await mysql.createConnection({ ...settings, supportBigNumbers: exact });
    const query = async (sql, parameters = undefined) =>
      (await (parameters ? driver.execute(sql, parameters) : driver.query(sql)))[0];
    return { driver, query, close: () => driver.end() };
  },
};

export const mysqlItself = { ...mariadb, name: "MySQL", missing: withoutMysql, start: startMysql };

export const DATABASES = [sqlite, postgres, mariadb, mysqlItself];
