// Which cells are a definition's values, and how they travel.
import { type AnyDefinition, coreOf } from "../../flags/index.ts";
import { fail } from "../../internal/error.ts";
import { hex, show } from "../../internal/quote.ts";
import { bitsToStore } from "../../sql/index.ts";

export interface Cells {
  readonly isBig: boolean;
  /**
   * The bit that makes a cell negative: bit 63 of a long, or bit 31 of an int32 that other code wrote. It is 0 if no
   * flag has that bit. A negative cell is then refused, so that a stray -1 grants nothing.
   */
  readonly signBit: bigint;
  /** The least cell that is a value. */
  readonly least: bigint;
  /** `bits`, if a cell can hold them. */
  readonly checkFits: (bits: bigint) => bigint;
  /** An integer in the type that the driver, and Mongoose's casting, keep whole. */
  readonly toDriver: (integer: bigint) => number | bigint;
  readonly encode: (value: unknown) => number | bigint;
  readonly decode: (cell: unknown) => number | bigint;
}

export const BIT_31: bigint = 2n ** 31n;
export const BIT_63: bigint = 2n ** 63n;

/** A long comes back as a number, a bigint or the driver's `Long`; with `promoteValues: false`, all come wrapped. */
function readCell(cell: unknown): bigint {
  const { _bsontype: type } = Object(cell);
  if (type === "Long") return BigInt(String(cell));
  // The driver gives a long of exactly 2^53 as a number, which is one past the safe integers.
  if (cell === 2 ** 53 || cell === -(2 ** 53)) return BigInt(cell);
  const plain = type === "Int32" || type === "Double" ? Number(cell) : cell;
  if (typeof plain === "bigint" || Number.isSafeInteger(plain)) return BigInt(plain as number);
  if (Number.isInteger(plain))
    fail("PRECISION_LOST", `The cell ${plain} has been rounded to a double: store a bigint`, cell);
  fail("INVALID_BITS", `Expected an integer, null or nothing from the database, not ${show(cell)}`, cell);
}

export function cellsOf(definition: AnyDefinition): Cells {
  const { all, none } = coreOf(definition).table;
  const isBig = typeof all === "bigint";
  const signBit = BigInt(all) & (isBig ? BIT_63 : BIT_31);
  const width = signBit === BIT_63 ? 64n : 63n;
  const checkFits = (bits: bigint): bigint =>
    bits >> width ? fail("TOO_LARGE", `${show(hex(bits))} needs over ${width} bits: use several fields`, bits) : bits;
  const toDriver = (integer: bigint): number | bigint => (isBig ? BigInt.asIntN(64, integer) : Number(integer));
  checkFits(BigInt(all));

  return {
    isBig,
    signBit,
    least: -signBit,
    checkFits,
    toDriver,
    encode: (value) => toDriver(checkFits(bitsToStore(definition, value))),
    decode(cell) {
      if (cell === null || cell === undefined) return none;
      const integer = readCell(cell);
      if (integer < -signBit)
        fail("INVALID_BITS", `The cell ${integer} is negative, and no flag is its sign bit`, cell);
      return definition.fromBits(integer < 0n ? integer + 2n * signBit : integer, { unknown: "keep" });
    },
  };
}
