// A type of column, with its options checked.

/**
 * The types of column. `"smallint"` holds 15 flags, `"integer"` 31, `"bigint"` 63, and `"numeric"` more. `"bit"` and
 * MySQL's `"tinyint"`, `"mediumint"` and `"set"` are for columns that already exist.
 */
export type ColumnType = "tinyint" | "smallint" | "mediumint" | "integer" | "bigint" | "numeric" | "bit" | "set";

export interface Shape {
  readonly type: ColumnType;
  readonly signBit: boolean;
  readonly unsigned: boolean;
  /** How many bits it holds. */
  readonly capacity: number;
}

/** Bits as the integer that the database holds, which is negative if the sign bit is set. */
export function toStored({ signBit, capacity }: Shape, bits: bigint): bigint {
  return signBit ? BigInt.asIntN(capacity, bits) : bits;
}

/** Newer code may widen an integer column to 64 bits, unless its sign bit is a flag. */
export function readableBitsOfInteger({ signBit, unsigned, capacity }: Shape): number {
  if (signBit) return capacity;
  return unsigned ? 64 : 63;
}
