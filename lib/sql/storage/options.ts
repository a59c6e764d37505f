// The options that describe a type of column.
import { checkChoice } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { checkSupported, type Dialect, type SupportedType } from "../dialects/dialect.ts";
import type { DialectName } from "../dialects/find.ts";
import type { ColumnType, Shape } from "./shape.ts";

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
  /** With `"text"`, `encode` gives decimal text, for drivers that take no bigint. The column still holds an integer. */
  readonly cells?: "text" | undefined;
}

/** As {@linkcode StorageOptions}, with the database. */
export interface DialectOptions extends StorageOptions {
  /** The database. */
  readonly dialect: DialectName;
}

export const STORAGE_OPTIONS: readonly string[] = ["type", "signBit", "unsigned", "width", "cells"];

function checkWidth(width: unknown, most: number): number {
  if (Number.isInteger(width) && (width as number) >= 1 && (width as number) <= most) return width as number;
  fail(
    "INVALID_OPTION",
    `Expected width to be the column's number of bits, from 1 to ${most}, not ${show(width)}`,
    width,
  );
}

/** The shape that `options` describe, and the dialect's support for it. `all` is the definition's every flag. */
export function checkShape(dialect: Dialect, all: number | bigint, options: StorageOptions): [Shape, SupportedType] {
  const given = options.type ?? (typeof all === "bigint" ? "bigint" : "integer");
  const type = checkChoice("type", given, Object.keys(dialect.types) as ColumnType[]);
  const supported = checkSupported<SupportedType>(dialect.types[type], type);
  const signBit = checkChoice("signBit", options.signBit ?? false, [true, false]);
  const unsigned = checkChoice("unsigned", options.unsigned ?? false, [true, false]);
  const hasWidth = type === "bit" || type === "set";
  const isInteger = !hasWidth && type !== "numeric";
  if (unsigned && !dialect.hasUnsignedIntegers)
    fail("UNSUPPORTED", `${dialect.title} has no unsigned integers`, unsigned);
  if (unsigned && !isInteger) fail("INVALID_OPTION", `A ${type} column takes no unsigned`, unsigned);
  if (signBit && (unsigned || !isInteger)) {
    fail("INVALID_OPTION", `${unsigned ? "An unsigned" : `A ${type}`} column has no sign bit`, signBit);
  }
  if (options.width !== undefined && !hasWidth)
    fail("INVALID_OPTION", `A ${type} column takes no width`, options.width);

  const { mostBits } = supported;
  const width = options.width ?? (type === "set" ? Math.min(all.toString(2).length, mostBits) : undefined);
  const sparesSign = isInteger && !signBit && !unsigned;
  const capacity = hasWidth ? checkWidth(width, mostBits) : mostBits - (sparesSign ? 1 : 0);
  return [{ type, signBit, unsigned, capacity }, supported];
}

/** Whether `options` ask for cells as decimal text. */
export function checkTextCells({ type }: Shape, { cells }: StorageOptions): boolean {
  if (cells === undefined) return false;
  checkChoice("choice for cells", cells, ["text"]);
  // MySQL stores the text's own bytes in a BIT, and may round it on its way into a SET.
  if (type !== "bit" && type !== "set") return true;
  fail("INVALID_OPTION", `A ${type} column could misread decimal text: leave out cells`, cells);
}
