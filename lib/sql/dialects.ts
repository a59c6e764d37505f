import { checkChoice, MAX_BITS } from "../internal/arguments.ts";
import { fail, show } from "../internal/quote.ts";

/** `"mysql"` is for MariaDB too. */
export type DialectName = "sqlite" | "postgres" | "mysql";

/** They hold 15, 31, 63 and more flags. */
export type ColumnType = "smallint" | "integer" | "bigint" | "numeric";

/** All that the dialects differ in. */
export interface Dialect {
  readonly title: string;
  readonly quote: string;
  readonly types: { readonly [Type in ColumnType]?: string };
  readonly numericBits: number;
  readonly xor: (a: string, b: string) => string;
  /** Makes the result of a bit operation a signed integer, as columns are. */
  readonly signed: (bits: string) => string;
  readonly hasPartialIndex: boolean;
  /** How to stop drivers from rounding a wide cell. */
  readonly exactSetting: string;
}

const DIALECTS: Record<DialectName, Dialect> = {
  sqlite: {
    title: "SQLite",
    // SQLite takes a misspelt "column" for a string, so a test on it could be true of every row.
    quote: "`",
    // All of its integers have 64 bits, and a STRICT table knows them by this name.
    types: { smallint: "integer", integer: "integer", bigint: "integer" },
    numericBits: 0,
    xor: (a, b) => `(${a} | ${b}) & ~(${a} & ${b})`,
    signed: (bits) => `(${bits})`,
    hasPartialIndex: true,
    exactSetting:
      "defaultSafeIntegers() in better-sqlite3, safeIntegers in bun:sqlite or setReadBigInts in node:sqlite",
  },
  postgres: {
    title: "PostgreSQL",
    quote: '"',
    types: { smallint: "smallint", integer: "integer", bigint: "bigint", numeric: "numeric" },
    numericBits: MAX_BITS,
    xor: (a, b) => `${a} # ${b}`,
    signed: (bits) => `(${bits})`,
    hasPartialIndex: true,
    exactSetting: "pg's default type parsers, which give int8 and numeric as strings",
  },
  mysql: {
    title: "MySQL",
    quote: "`",
    types: { smallint: "smallint", integer: "int", bigint: "bigint", numeric: "decimal(65,0)" },
    numericBits: 215,
    xor: (a, b) => `${a} ^ ${b}`,
    signed: (bits) => `CAST(${bits} AS SIGNED)`,
    hasPartialIndex: false,
    exactSetting: "supportBigNumbers: true, without decimalNumbers, in mysql2",
  },
};

export function dialectOf(name: unknown): Dialect {
  return DIALECTS[checkChoice("dialect", name, ["sqlite", "postgres", "mysql"])];
}

/** One table, column or alias name as SQL. Dots and all else in it stay part of the name. */
export function identifier({ quote }: Dialect, what: string, name: unknown): string {
  if (typeof name !== "string" || name === "" || name.includes("\0")) {
    fail("INVALID_OPTION", `Expected ${what} to be a name, not ${show(name)}`, name);
  }
  return quote + name.replaceAll(quote, quote + quote) + quote;
}
