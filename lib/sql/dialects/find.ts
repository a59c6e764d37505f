import { checkChoice } from "../../internal/arguments.ts";
import type { Dialect } from "./dialect.ts";
import { mysql } from "./mysql.ts";
import { postgres } from "./postgres.ts";
import { sqlite } from "./sqlite.ts";

/** `"mysql"` is for MariaDB too. */
export type DialectName = "sqlite" | "postgres" | "mysql";

const DIALECTS: Record<DialectName, Dialect> = { sqlite, postgres, mysql };

export function findDialect(name: unknown): Dialect {
  return DIALECTS[checkChoice("dialect", name, Object.keys(DIALECTS) as DialectName[])];
}
