import type { AnyDefinition } from "../flags/types.ts";
import { fail, show } from "../internal/quote.ts";
import { arithmeticOf } from "./arithmetic.ts";
import { identifier } from "./dialects.ts";
import type { Storage } from "./storage.ts";

/**
 * `users_roles_bit2`. It names the bit, which is what the index is about, so that renaming the flag leaves it true.
 * PostgreSQL cuts names at 63 bytes, which would make two indexes collide, so a long one is cut here and gets a hash.
 */
function indexName(stem: string, mask: bigint): string {
  const suffix = `_bit${(mask & -mask).toString(2).length - 1}`;
  const bytes = new TextEncoder().encode(stem);
  if (bytes.length + suffix.length <= 63) return stem + suffix;
  const hash = bytes.reduce((sum, byte) => (Math.imul(sum, 31) + byte) >>> 0, 0);
  // As a stream, so that a character cut in two is left out.
  return `${new TextDecoder().decode(bytes.subarray(0, 46), { stream: true })}_${hash.toString(16)}${suffix}`;
}

/** The statement that makes a partial index of the rows that have `flag`. */
export function createIndex(
  definition: AnyDefinition,
  storage: Storage,
  table: string | undefined,
  column: string,
  flag: string,
): string {
  const { dialect } = storage;
  const mask = BigInt(definition.of(flag));
  if (!definition.names.includes(flag))
    fail("INVALID_INPUT", `An index is for one flag by name, not ${show(flag)}`, flag);
  if (!dialect.hasPartialIndex) {
    fail(
      "UNSUPPORTED",
      "MySQL and MariaDB have no partial index: index a generated column, as docs/indexes.md shows",
      flag,
    );
  }
  if (table === undefined) fail("INVALID_OPTION", "createIndex needs the column's table option", table);

  const math = arithmeticOf(storage);
  const [index, on, c] = [indexName(`${table}_${column}`, mask), table, column].map((name) =>
    identifier(dialect, "name", name),
  ) as [string, string, string];
  return `CREATE INDEX ${index} ON ${on} (${math.indexKey(c, mask)}) WHERE ${math.hasAll(c, mask).join(" AND ")}`;
}
