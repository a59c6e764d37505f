import { type AnyDefinition, coreOf, type Masks, masksOf } from "../../flags/index.ts";
import { isRecord } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { hex, show } from "../../internal/quote.ts";
import type { SqlArithmetic } from "../arithmetic/arithmetic.ts";
import type { Dialect } from "../dialects/dialect.ts";
import { findDialect } from "../dialects/find.ts";
import type { Cell } from "./cells.ts";
import { checkShape, checkTextCells, type DialectOptions } from "./options.ts";
import { type Shape, toStored } from "./shape.ts";

/** A definition's values in one type of column. */
export interface Storage extends Shape {
  readonly dialect: Dialect;
  readonly definition: AnyDefinition;
  readonly masks: Masks;
  readonly sqlType: string;
  readonly math: SqlArithmetic;
  /**
   * A mask of the bits that a cell could have. It may be wider than the column is today, since newer code may widen the
   * column.
   */
  readonly readable: bigint;
  /** Whether cells go to the driver as decimal text. */
  readonly hasTextCells: boolean;
  /** Bits as the literal after `DEFAULT`. */
  readonly toDefault: (bits: bigint) => string;
  /** `bits`, if the column can take them. */
  readonly checkFits: (bits: bigint) => bigint;
  readonly encode: (value: unknown) => NonNullable<Cell>;
  readonly decode: (cell: unknown) => number | bigint;
}

function adviceOnFit({ type, signBit, unsigned, capacity }: Shape, needed: number): string {
  if (type === "numeric") return "several columns";
  if (type === "bit" || type === "set") return "a greater width";
  return `a wider type${!signBit && !unsigned && needed === capacity + 1 ? ", or signBit: true" : ""}`;
}

export function makeStorage(definition: AnyDefinition, options: DialectOptions): Storage {
  const { all } = coreOf(definition).table;
  const dialect = findDialect(options.dialect);
  const [shape, { represent }] = checkShape(dialect, all, options);
  const { type, signBit, capacity } = shape;
  const masks = masksOf(definition);

  const checkFits = (bits: bigint): bigint => {
    if (!(bits >> BigInt(capacity))) return bits;
    const needed = bits.toString(2).length;
    const message = `${show(hex(bits))} needs ${needed} bits, and this ${type} column holds ${capacity}`;
    fail("TOO_LARGE", `${message}: use ${adviceOnFit(shape, needed)}`, bits);
  };
  checkFits(masks.all);
  const { sqlType, cells, math, readableBits } = represent(shape, masks);
  const hasTextCells = checkTextCells(shape, options);
  const write = hasTextCells ? String : cells.write;

  return {
    ...shape,
    dialect,
    definition,
    masks,
    sqlType,
    math,
    readable: BigInt.asUintN(readableBits, -1n),
    hasTextCells,
    toDefault: cells.toDefault ?? math.literal,
    checkFits,
    encode: (value) => write(toStored(shape, checkFits(bitsToStore(definition, value)))),
    decode(cell) {
      if (cell === null) return definition.none;
      const integer = cells.read(cell);
      const bits = signBit ? BigInt.asUintN(capacity, integer) : integer;
      // A stray -1 must not become every flag.
      if (bits < 0n || toStored(shape, bits) !== integer) {
        const reason = signBit
          ? `is out of range for a ${type} with signBit`
          : "is negative, and the column has no signBit";
        fail("INVALID_BITS", `The cell ${show(cell)} ${reason}`, cell);
      }
      return definition.fromBits(bits, { unknown: "keep" });
    },
  };
}

/**
 * Checks the argument of `encode`, and gives its bits. It refuses a name, and a value that has only part of a multi-bit
 * flag.
 */
export function bitsToStore(definition: AnyDefinition, value: unknown): bigint {
  if (typeof value !== "number" && typeof value !== "bigint") {
    fail("INVALID_INPUT", `Expected a value to encode, not ${show(value)}`, value);
  }
  return BigInt(definition.fromBits(definition.of(value), { unknown: "keep" }));
}

function describe({ dialect, type, signBit, unsigned, capacity }: Storage): string {
  const kind = type === "bit" || type === "set" ? `${type}(${capacity})` : `${unsigned ? "unsigned " : ""}${type}`;
  return `${dialect.title} ${kind}${signBit ? " with signBit" : ""}`;
}

/** Whether both hold one definition in one type of column. */
export function isSameStorage(a: Storage, b: Storage): boolean {
  return a.definition === b.definition && describe(a) === describe(b);
}

/** Whether two definitions give the same names to the same bits. */
function haveSameFlags({ flags: ours }: Masks, { flags: theirs }: Masks): boolean {
  return ours.size === theirs.size && [...ours].every(([name, mask]) => theirs.get(name) === mask);
}

/** `hierarchy`, if it is a hierarchy of the column's flags. */
export function checkHierarchy({ masks }: Storage, hierarchy: unknown): AnyDefinition {
  const theirs = isRecord(hierarchy) && "~modebits" in hierarchy ? masksOf(hierarchy as never) : undefined;
  if (theirs?.implied && haveSameFlags(masks, theirs)) return hierarchy as AnyDefinition;
  fail("INVALID_INPUT", `Expected a hierarchy of this column's flags, not ${show(hierarchy)}`, hierarchy);
}

/** Refuses an operand whose bits would not line up with the cell's, or whose hierarchy the cell would not follow. */
export function checkSameStorage(cell: Storage, operand: Storage): void {
  if (!haveSameFlags(cell.masks, operand.masks))
    fail("INVALID_INPUT", "The operand is of another definition", operand.definition);
  if ([...(operand.masks.implied ?? [])].some(([name, bits]) => bits !== (cell.masks.implied?.get(name) ?? 0n))) {
    const message = "The operand is of a hierarchy that the column lacks: make both from the same hierarchy";
    fail("INVALID_INPUT", message, operand.definition);
  }
  const [ours, theirs] = [describe(cell), describe(operand)];
  if (ours !== theirs) fail("INVALID_INPUT", `Expected an operand in a ${ours} column, not in a ${theirs} one`, theirs);
}
