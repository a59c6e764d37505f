// Whichever embedded SQLite this runtime has. They agree on the little that the examples need.
export interface Database {
  exec(sql: string): unknown;
  prepare(sql: string): {
    run(...parameters: unknown[]): unknown;
    all<Row = { name: string; roles: number }>(...parameters: unknown[]): Row[];
  };
  close(): void;
}

const DRIVERS = { "bun:sqlite": "Database", "node:sqlite": "DatabaseSync", "better-sqlite3": "default" };

export async function openSqlite(path = ":memory:"): Promise<Database> {
  for (const [driver, exported] of Object.entries(DRIVERS)) {
    const module = await import(driver).catch(() => undefined);
    if (module) return new module[exported](path);
  }
  throw new Error("This runtime has no SQLite of its own: run `npm install better-sqlite3`");
}
