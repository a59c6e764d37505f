import type { AnyDefinition } from "../flags/types.ts";
import { checkChoice } from "../internal/arguments.ts";
import { fail, hex, show } from "../internal/quote.ts";
import { type ColumnType, type Dialect, type DialectName, dialectOf } from "./dialects.ts";

/** How values are held in a column. */
export interface StorageOptions {
  /** The default is `"integer"`, or `"bigint"` for big flags. */
  readonly type?: ColumnType | undefined;
  /**
   * Also uses the integer's last bit, which makes cells negative. It is not the default because widening such a
   * column would give that flag's holders every newer flag.
   */
  readonly signBit?: boolean | undefined;
}

/** As {@linkcode StorageOptions}, with the database. */
export interface DialectOptions extends StorageOptions {
  /** The database. */
  readonly dialect: DialectName;
}

/** What a driver may give for an integer cell. */
export type Cell = number | bigint | string | null;

/** A definition's values in one type of column. */
export interface Storage {
  readonly dialect: Dialect;
  readonly isNumeric: boolean;
  readonly sqlType: string;
  /** The bits that a cell could have, if need be after newer code has widened the column. */
  readonly readable: bigint;
  /** Bits as the integer that the database holds. */
  readonly toCell: (bits: bigint) => bigint;
  /** `bits`, if the column can take them. */
  readonly checkFits: (bits: bigint) => bigint;
  readonly encode: (value: unknown) => number | bigint;
  readonly decode: (cell: unknown) => number | bigint;
}

const WIDTHS = { smallint: 16, integer: 32, bigint: 64 };

function readCell(cell: unknown, dialect: Dialect): bigint {
  if (typeof cell === "bigint" || Number.isSafeInteger(cell)) return BigInt(cell as number);
  if (Number.isInteger(cell)) {
    const mend = `use ${dialect.exactSetting}, and do not read it through JSON, as an ORM's nested relations do`;
    fail("PRECISION_LOST", `The cell ${cell} has been rounded to a double: ${mend}`, cell);
  }
  const digits = typeof cell === "string" ? /^(-?\d{1,2000})(\.0*)?$/.exec(cell.trim())?.[1] : undefined;
  return BigInt(
    digits ?? fail("INVALID_BITS", `Expected an integer or null from the database, not ${show(cell)}`, cell),
  );
}

export function storageOf(definition: AnyDefinition, options: DialectOptions): Storage {
  const dialect = dialectOf(options.dialect);
  const big = typeof definition.all === "bigint";
  const type = checkChoice("type", options.type ?? (big ? "bigint" : "integer"), [
    "smallint",
    "integer",
    "bigint",
    "numeric",
  ]);
  const signBit = checkChoice("signBit", options.signBit ?? false, [true, false]);
  const sqlType =
    dialect.types[type] ??
    fail(
      "UNSUPPORTED",
      `${dialect.title} would round a ${type}: use "bigint", and several columns for more flags`,
      type,
    );
  const isNumeric = type === "numeric";
  if (isNumeric && signBit) fail("INVALID_OPTION", "A numeric column has no sign bit", signBit);
  const capacity = isNumeric ? dialect.numericBits : WIDTHS[type] - (signBit ? 0 : 1);

  const checkFits = (bits: bigint): bigint => {
    if (!(bits >> BigInt(capacity))) return bits;
    const needed = bits.toString(2).length;
    const advice = isNumeric
      ? "several columns"
      : `a wider type${!signBit && needed === capacity + 1 ? ", or signBit: true" : ""}`;
    fail(
      "TOO_LARGE",
      `${show(hex(bits))} needs ${needed} bits, and this ${type} column holds ${capacity}: use ${advice}`,
      bits,
    );
  };
  const toCell = (bits: bigint): bigint => (signBit ? BigInt.asIntN(capacity, bits) : bits);
  checkFits(BigInt(definition.all));

  return {
    dialect,
    isNumeric,
    sqlType,
    readable: BigInt.asUintN(isNumeric || signBit ? capacity : 63, -1n),
    toCell,
    checkFits,
    encode(value) {
      if (typeof value !== "number" && typeof value !== "bigint") {
        fail("INVALID_INPUT", `Expected a value to encode, not ${show(value)}`, value);
      }
      const cell = toCell(checkFits(BigInt(definition.fromBits(definition.of(value), { unknown: "keep" }))));
      return big ? cell : Number(cell);
    },
    decode(cell) {
      if (cell === null) return definition.none;
      const integer = readCell(cell, dialect);
      const bits = signBit ? BigInt.asUintN(capacity, integer) : integer;
      // A stray -1 must not become every flag.
      if (bits < 0n || toCell(bits) !== integer) {
        const reason = signBit
          ? `is out of range for a ${type} with signBit`
          : "is negative, and the column has no signBit";
        fail("INVALID_BITS", `The cell ${show(cell)} ${reason}`, cell);
      }
      return definition.fromBits(bits, { unknown: "keep" });
    },
  };
}
