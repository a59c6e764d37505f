import { type HasDefault, type SQL, sql } from "drizzle-orm";
import { type MySqlCustomColumnBuilder, customType as mysqlType } from "drizzle-orm/mysql-core";
import { type PgCustomColumnBuilder, customType as pgType } from "drizzle-orm/pg-core";
import { type SQLiteCustomColumnBuilder, customType as sqliteType } from "drizzle-orm/sqlite-core";
import type { AnyDefinition, FlagsOf, Input } from "../../flags/index.ts";
import { checkCount, checkOptions } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import {
  type DialectName,
  defaultOf,
  makeExpressions,
  makeStorage,
  STORAGE_OPTIONS,
  type StorageOptions,
} from "../../sql/index.ts";
import { isSelectedAsText, makeDecoder, toText } from "./operands.ts";

/** The options of `pgFlags`, `mysqlFlags` and `sqliteFlags`. */
export interface DrizzleOptions<D extends AnyDefinition> extends StorageOptions {
  /** The column's name in the database, if it is not its key. */
  readonly name?: string | undefined;
  /** The default is the empty set. Use this, not `.default()`, which drizzle-kit cannot write for every value. */
  readonly default?: Input<D> | undefined;
}

/** A flag column's entry in Drizzle's types. */
export interface DrizzleConfig<D extends AnyDefinition, Kind extends string> {
  name: string;
  dataType: "custom";
  columnType: Kind;
  data: FlagsOf<D>;
  /**
   * Drizzle keeps this slot for the driver's type. It is used here to carry the definition's type along with the
   * column.
   */
  driverParam: { readonly "~definition": D };
  enumValues: undefined;
}

/** The few private members of Drizzle's column builder that are used here. */
interface Builder {
  config: { default: unknown; columnType: string };
  default(value: SQL): Builder;
  $defaultFn(make: () => unknown): Builder;
  $default(make: () => unknown): Builder;
}

/**
 * On SQLite, Drizzle 0.45 inserts a column's default even if the column has a `$defaultFn`. So setting such a function
 * must remove our default.
 */
function preferDefaultFn(builder: Builder): void {
  const original = builder.$defaultFn.bind(builder);
  builder.$defaultFn = (make) => {
    builder.config.default = undefined;
    return original(make);
  };
  builder.$default = builder.$defaultFn;
}

function build<Built>(dialect: DialectName, definition: AnyDefinition, options: DrizzleOptions<AnyDefinition>): Built {
  checkOptions(options, ["name", "default", ...STORAGE_OPTIONS]);
  const { name = "", default: initial = [] } = options;
  if (typeof name !== "string") fail("INVALID_OPTION", `Expected name to be a name, not ${show(name)}`, name);
  const kind = makeExpressions(makeStorage(definition, { ...options, dialect }));
  const { sqlType, encode } = kind.storage;
  const parameters = {
    dataType: () => sqlType,
    // A prepared statement hands over NULL too.
    toDriver: (value: unknown) => (value === null ? null : encode(value)),
    fromDriver: makeDecoder(kind),
    // From Drizzle 1.0, this keeps a wide cell whole in a nested relation.
    forJsonSelect: (column: SQL) => toText(kind, column),
  };
  const customType = { postgres: pgType, mysql: mysqlType, sqlite: sqliteType }[dialect] as typeof pgType;
  const builder = customType(parameters)(name) as unknown as Builder;
  if (dialect === "sqlite") preferDefaultFn(builder);
  // Drizzle 0.45 selects a column of this type, and of no other, as text.
  if (isSelectedAsText(kind)) builder.config.columnType = "SQLiteNumericBigInt";
  // A literal, since Drizzle does not encode a default and drizzle-kit cannot write a bigint.
  return builder.default(sql.raw(defaultOf(kind, initial))) as Built;
}

/**
 * A PostgreSQL column that reads and writes a definition's values.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { pgTable } from "drizzle-orm/pg-core";
 * import { Crud } from "modebits";
 * import { pgFlags } from "modebits/drizzle";
 *
 * const grants = pgTable("grants", { may: pgFlags(Crud, { type: "smallint", default: "read" }).notNull() });
 * assert.equal(grants.may.getSQLType(), "smallint");
 * ```
 */
export function pgFlags<D extends AnyDefinition>(
  definition: D,
  options: DrizzleOptions<D> = {},
): HasDefault<PgCustomColumnBuilder<DrizzleConfig<D, "PgCustomColumn">>> {
  checkCount(arguments, 2);
  return build("postgres", definition, options);
}

/** As {@linkcode pgFlags}, for MySQL and MariaDB. */
export function mysqlFlags<D extends AnyDefinition>(
  definition: D,
  options: DrizzleOptions<D> = {},
): HasDefault<MySqlCustomColumnBuilder<DrizzleConfig<D, "MySqlCustomColumn">>> {
  checkCount(arguments, 2);
  return build("mysql", definition, options);
}

/** As {@linkcode pgFlags}, for SQLite. */
export function sqliteFlags<D extends AnyDefinition>(
  definition: D,
  options: DrizzleOptions<D> = {},
): HasDefault<SQLiteCustomColumnBuilder<DrizzleConfig<D, "SQLiteCustomColumn">>> {
  checkCount(arguments, 2);
  return build("sqlite", definition, options);
}
