import { MAX_BITS } from "../flags/index.ts";
import { checkChoice } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";

/** `"mysql"` is for MariaDB too. */
export type DialectName = "sqlite" | "postgres" | "mysql";

/** The first four hold 15, 31, 63 and more flags. `"bit"` and MySQL's `"set"` are for columns that already exist. */
export type ColumnType = "smallint" | "integer" | "bigint" | "numeric" | "bit" | "set";

/** All that the dialects differ in. */
export interface Dialect {
  readonly name: DialectName;
  readonly title: string;
  readonly quote: string;
  readonly types: { readonly [Type in ColumnType]?: string };
  /** The type to which an expression is cast, to be an integer or text. */
  readonly casts: { readonly integer: string; readonly text: string };
  /** How many bits the types without a fixed width can have. */
  readonly mostBits: { readonly numeric: number; readonly bit: number };
  readonly xor: (a: string, b: string) => string;
  /** Whether it has unsigned integers. Its `bit` and `set` columns then read as unsigned too. */
  readonly hasUnsignedIntegers: boolean;
  /** Whether `bit(n)` is a string of bits with operators of its own, and not an integer. */
  readonly hasBitStrings: boolean;
  readonly hasBitAggregates: boolean;
  readonly hasPartialIndex: boolean;
  /** Whether an upsert calls the row that it was given `excluded`. */
  readonly hasExcludedRow: boolean;
  /** Whether `CREATE INDEX` names the schema with the index, and not with the table. */
  readonly qualifiesIndex: boolean;
  /** How to stop drivers from rounding a wide cell. */
  readonly exactSetting: string;
}

const DIALECTS: Record<DialectName, Dialect> = {
  sqlite: {
    name: "sqlite",
    title: "SQLite",
    // SQLite takes a misspelt "column" for a string, so a test on it could be true of every row.
    quote: "`",
    // All of its integers have 64 bits, and a STRICT table knows them by this name.
    types: { smallint: "integer", integer: "integer", bigint: "integer" },
    casts: { integer: "integer", text: "text" },
    mostBits: { numeric: 0, bit: 0 },
    xor: (a, b) => `(${a} | ${b}) & ~(${a} & ${b})`,
    hasUnsignedIntegers: false,
    hasBitStrings: false,
    hasBitAggregates: false,
    hasPartialIndex: true,
    hasExcludedRow: true,
    qualifiesIndex: true,
    exactSetting:
      "defaultSafeIntegers() in better-sqlite3, safeIntegers in bun:sqlite or setReadBigInts in node:sqlite",
  },
  postgres: {
    name: "postgres",
    title: "PostgreSQL",
    quote: '"',
    types: { smallint: "smallint", integer: "integer", bigint: "bigint", numeric: "numeric", bit: "bit" },
    casts: { integer: "bigint", text: "text" },
    mostBits: { numeric: MAX_BITS, bit: MAX_BITS },
    xor: (a, b) => `${a} # ${b}`,
    hasUnsignedIntegers: false,
    hasBitStrings: true,
    hasBitAggregates: true,
    hasPartialIndex: true,
    hasExcludedRow: true,
    qualifiesIndex: false,
    exactSetting: "pg's default type parsers, which give int8 and numeric as strings",
  },
  mysql: {
    name: "mysql",
    title: "MySQL",
    quote: "`",
    types: { smallint: "smallint", integer: "int", bigint: "bigint", numeric: "decimal(65,0)", bit: "bit", set: "set" },
    casts: { integer: "SIGNED", text: "CHAR" },
    mostBits: { numeric: 215, bit: 64 },
    xor: (a, b) => `${a} ^ ${b}`,
    hasUnsignedIntegers: true,
    hasBitStrings: false,
    hasBitAggregates: true,
    hasPartialIndex: false,
    hasExcludedRow: false,
    qualifiesIndex: false,
    exactSetting: "supportBigNumbers: true, without decimalNumbers, in mysql2",
  },
};

export function findDialect(name: unknown): Dialect {
  return DIALECTS[checkChoice("dialect", name, ["sqlite", "postgres", "mysql"])];
}

/** One schema, table, column or alias name as SQL. Dots and all else in it stay part of the name. */
export function identifier({ quote }: Dialect, what: string, name: unknown): string {
  if (typeof name !== "string" || name === "" || name.includes("\0")) {
    fail("INVALID_OPTION", `Expected ${what} to be a name, not ${show(name)}`, name);
  }
  return quote + name.replaceAll(quote, quote + quote) + quote;
}
