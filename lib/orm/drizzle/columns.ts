import { type Column, type HasDefault, sql } from "drizzle-orm";
import { type MySqlCustomColumnBuilder, customType as mysqlType } from "drizzle-orm/mysql-core";
import { type PgCustomColumnBuilder, customType as pgType } from "drizzle-orm/pg-core";
import { type SQLiteCustomColumnBuilder, customType as sqliteType } from "drizzle-orm/sqlite-core";
import type { AnyDefinition, FlagsOf, Input } from "../../flags/types.ts";
import { checkOptions } from "../../internal/arguments.ts";
import { fail, show } from "../../internal/quote.ts";
import type { DialectName } from "../../sql/dialects.ts";
import { type Expressions, expressionsOf } from "../../sql/expressions.ts";
import { type StorageOptions, storageOf } from "../../sql/storage.ts";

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
  /** Carries the definition through Drizzle's types, in the place of the driver's data. */
  driverParam: { readonly "~definition": D };
  enumValues: undefined;
}

/** Aliases and subqueries wrap a column, but all of them pass on its decoder, which answers to this. */
const QUESTION = Symbol.for("modebits.expressions");

/** The SQL for a column that was made here. */
export function expressionsFor(column: Column): Expressions {
  let answer: unknown;
  try {
    answer = column.mapFromDriverValue(QUESTION);
  } catch {
    // Another type's decoder; refused below.
  }
  return (
    Object(answer)[QUESTION] ??
    fail(
      "INVALID_INPUT",
      `Expected a column of pgFlags, mysqlFlags or sqliteFlags, not ${show(column?.name ?? column)}`,
      column,
    )
  );
}

function build<Builder>(
  dialect: DialectName,
  definition: AnyDefinition,
  options: DrizzleOptions<AnyDefinition>,
): Builder {
  checkOptions(options, ["name", "type", "signBit", "default"]);
  const { name = "", default: initial = [] } = options;
  const storage = storageOf(definition, { ...options, dialect });
  const answer = { [QUESTION]: expressionsOf(definition, storage) };
  const customType = { postgres: pgType, mysql: mysqlType, sqlite: sqliteType }[dialect] as typeof pgType;
  const builder = customType({
    dataType: () => storage.sqlType,
    toDriver: storage.encode,
    fromDriver: (cell) => (cell === QUESTION ? answer : storage.decode(cell)),
  })(name);
  // A literal, since Drizzle does not encode a default and drizzle-kit cannot write a bigint.
  return builder.default(sql.raw(`${storage.encode(definition.of(initial))}`)) as Builder;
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
  return build("postgres", definition, options);
}

/** As {@linkcode pgFlags}, for MySQL and MariaDB. */
export function mysqlFlags<D extends AnyDefinition>(
  definition: D,
  options: DrizzleOptions<D> = {},
): HasDefault<MySqlCustomColumnBuilder<DrizzleConfig<D, "MySqlCustomColumn">>> {
  return build("mysql", definition, options);
}

/** As {@linkcode pgFlags}, for SQLite. */
export function sqliteFlags<D extends AnyDefinition>(
  definition: D,
  options: DrizzleOptions<D> = {},
): HasDefault<SQLiteCustomColumnBuilder<DrizzleConfig<D, "SQLiteCustomColumn">>> {
  return build("sqlite", definition, options);
}
