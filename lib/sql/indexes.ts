// What lets a database find the rows that have one flag: a partial index, or a generated column.
import { checkFlag, coreOf, lowestBit } from "../flags/index.ts";
import { checkOptions } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { checkSupported, identifier } from "./dialects/dialect.ts";
import { COLUMN, type Expressions } from "./expressions.ts";

/** Where a column is. */
export interface ColumnPlace {
  /** The column's name. */
  readonly name: string;
  /** Its table, which then qualifies every reference. */
  readonly table?: string | undefined;
  /** The table's schema; on MySQL and SQLite, its database. */
  readonly schema?: string | undefined;
}

/** The options of `generatedColumn`. */
export interface GeneratedOptions {
  /** The name of the new column. */
  readonly name: string;
}

/**
 * `users_roles_bit2`. It names the bit, which is what the index is about, so that renaming the flag leaves it true.
 * PostgreSQL cuts names at 63 bytes, which would make two indexes collide, so a long one is cut here and gets a hash.
 */
function indexName(stem: string, mask: bigint): string {
  const suffix = `_bit${lowestBit(mask).toString(2).length - 1}`;
  const bytes = new TextEncoder().encode(stem);
  if (bytes.length + suffix.length <= 63) return stem + suffix;
  const hash = bytes.reduce((sum, byte) => (Math.imul(sum, 31) + byte) >>> 0, 0);
  // As a stream, so that a character cut in two is left out.
  return `${new TextDecoder().decode(bytes.subarray(0, 46), { stream: true })}_${hash.toString(16)}${suffix}`;
}

/** The statement that makes a partial index of the rows that have `flag`. */
export function createIndex(
  { storage, math, ranks, has }: Expressions,
  { schema, table, name }: ColumnPlace,
  flag: string,
): string {
  const { dialect, definition } = storage;
  const mask = BigInt(checkFlag(coreOf(definition), flag));
  const { schemaGoesWith } = checkSupported(dialect.partialIndexes, flag);
  if (table === undefined) fail("INVALID_OPTION", "createIndex needs the column's table option", table);

  const quoted = (text: string): string => identifier(dialect, "name", text);
  const inSchema = (text: string, wanted: boolean): string =>
    (wanted && schema ? `${quoted(schema)}.` : "") + quoted(text);
  const index = inSchema(indexName(`${table}_${name}`, mask), schemaGoesWith === "index");
  const [on, c] = [inSchema(table, schemaGoesWith === "table"), quoted(name)];
  // In a hierarchy, a row also has the flag through any that implies it.
  const isImplied = ranks.withGrantors(mask) !== mask;
  const rows = isImplied ? has(c, flag, COLUMN) : math.hasAll(c, mask).join(" AND ");
  return `CREATE INDEX ${index} ON ${on} (${math.indexKey(c, mask)}) WHERE ${rows}`;
}

/** The definition of a boolean column that is true where `c` has `flag`. SQLite allows no table's name in `c`. */
export function generatedColumn(
  { storage, has }: Expressions,
  c: string,
  flag: unknown,
  options: GeneratedOptions,
): string {
  const { dialect, definition } = storage;
  checkOptions(options, ["name"]);
  const condition = has(c, checkFlag(coreOf(definition), flag), COLUMN);
  const { type, suffix } = dialect.generatedBoolean;
  return `${identifier(dialect, "name", options.name)} ${type} GENERATED ALWAYS AS ${condition} ${suffix}`;
}
