// The type of column that some options describe.
import { checkChoice } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { type ColumnType, type Dialect, type DialectName, findDialect } from "../dialects.ts";

/** How values are held in a column. */
export interface StorageOptions {
  /** The default is `"integer"`, or `"bigint"` for big flags. */
  readonly type?: ColumnType | undefined;
  /**
   * Also uses the integer's last bit, which makes cells negative. It is not the default because widening such a
   * column would give that flag's holders every newer flag.
   */
  readonly signBit?: boolean | undefined;
  /** For MySQL's `UNSIGNED` integers, which hold one flag more. */
  readonly unsigned?: boolean | undefined;
  /** The `n` of `bit(n)`; or how many members a `set` has, if that is more than the definition needs. */
  readonly width?: number | undefined;
}

/** As {@linkcode StorageOptions}, with the database. */
export interface DialectOptions extends StorageOptions {
  /** The database. */
  readonly dialect: DialectName;
}

export const STORAGE_OPTIONS: readonly string[] = ["type", "signBit", "unsigned", "width"];

export interface Shape {
  readonly dialect: Dialect;
  readonly type: ColumnType;
  readonly signBit: boolean;
  /** Whether it is one of MySQL's types whose 64th bit is no sign. */
  readonly isUnsigned: boolean;
  readonly isBitString: boolean;
  /** How many bits it holds. */
  readonly capacity: number;
}

const WIDTHS: Partial<Record<ColumnType, number>> = { smallint: 16, integer: 32, bigint: 64 };

function checkType(dialect: Dialect, given: unknown): ColumnType {
  const type = checkChoice("type", given, ["smallint", "integer", "bigint", "numeric", "bit", "set"]);
  if (dialect.types[type]) return type;
  const reason = type === "numeric" ? "would round a numeric" : `has no type ${type}`;
  fail("UNSUPPORTED", `${dialect.title} ${reason}: use "bigint", and several columns for more flags`, type);
}

function checkWidth(width: unknown, most: number): number {
  if (Number.isInteger(width) && (width as number) >= 1 && (width as number) <= most) return width as number;
  fail(
    "INVALID_OPTION",
    `Expected width to be the column's number of bits, from 1 to ${most}, not ${show(width)}`,
    width,
  );
}

/** `all` is the definition's every flag. */
export function checkShape(all: number | bigint, options: DialectOptions): Shape {
  const dialect = findDialect(options.dialect);
  const type = checkType(dialect, options.type ?? (typeof all === "bigint" ? "bigint" : "integer"));
  const signBit = checkChoice("signBit", options.signBit ?? false, [true, false]);
  const unsigned = checkChoice("unsigned", options.unsigned ?? false, [true, false]);
  const integerWidth = WIDTHS[type];
  const hasWidth = type === "bit" || type === "set";
  if (unsigned && !dialect.hasUnsignedIntegers)
    fail("UNSUPPORTED", `${dialect.title} has no unsigned integers`, unsigned);
  if (unsigned && !integerWidth) fail("INVALID_OPTION", `A ${type} column takes no unsigned`, unsigned);
  if (signBit && (unsigned || !integerWidth)) {
    fail("INVALID_OPTION", `${unsigned ? "An unsigned" : `A ${type}`} column has no sign bit`, signBit);
  }
  if (options.width !== undefined && !hasWidth)
    fail("INVALID_OPTION", `A ${type} column takes no width`, options.width);

  const { mostBits } = dialect;
  const width = options.width ?? (type === "set" ? Math.min(all.toString(2).length, mostBits.bit) : undefined);
  const ownCapacity = integerWidth ? integerWidth - (signBit || unsigned ? 0 : 1) : mostBits.numeric;
  return {
    dialect,
    type,
    signBit,
    isUnsigned: unsigned || (hasWidth && dialect.hasUnsignedIntegers),
    isBitString: type === "bit" && dialect.hasBitStrings,
    capacity: hasWidth ? checkWidth(width, mostBits.bit) : ownCapacity,
  };
}
