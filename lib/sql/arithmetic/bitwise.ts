// The types that have bit operators: integers, and PostgreSQL's strings of bits.
import { hasSeveralBits } from "../../flags/index.ts";
import { chain, operate, type SqlArithmetic } from "./arithmetic.ts";

/** How a dialect writes one such type. */
export interface BitwiseNotation
  extends Pick<SqlArithmetic, "cast" | "toText" | "literal" | "read" | "equals" | "toCell" | "ofFlags"> {
  /** A mask to test a cell against. */
  readonly mask: (bits: bigint) => string;
  /**
   * The empty set. `zero` has the type of an operand that has been through `read`, and `literalZero` that of a literal.
   */
  readonly zero: string;
  readonly literalZero: string;
  readonly xor: (a: string, b: string) => string;
  /** The union or the intersection of `operand` over the rows, as a cell. For no rows it is the empty set. */
  readonly aggregate: (operation: "or" | "and", operand: string) => string;
}

/** The notation for a type whose bit operators give that same type. `castType` is its name in a CAST. */
export function plainNotation(
  castType: string,
  literal: (bits: bigint) => string,
): Omit<BitwiseNotation, "xor" | "aggregate" | "ofFlags"> {
  return {
    cast: (expression) => `CAST(${expression} AS ${castType})`,
    toText: (c) => `CAST(${c} AS text)`,
    literal,
    mask: literal,
    read: (c) => c,
    zero: literal(0n),
    literalZero: literal(0n),
    equals: (c, bits) => `${c} = ${literal(bits)}`,
    toCell: (bits) => `(${bits})`,
  };
}

export function bitwiseArithmetic(notation: BitwiseNotation): SqlArithmetic {
  const { cast, toText, literal, mask: maskOf, read, zero, literalZero, equals, xor, toCell, aggregate } = notation;
  const orZero = (c: string): string => `COALESCE(${read(c)}, ${zero})`;
  const hasAll = (c: string, mask: bigint): string[] => [`(${c} & ${maskOf(mask)}) = ${maskOf(mask)}`];
  // PostgreSQL would read `~-` as one operator.
  const not = (bits: bigint): string => `~${literal(bits).replace(/^-.*/, "($&)")}`;

  return {
    cast,
    toText,
    literal,
    read,
    orZero,
    hasAll,
    // For one bit the two tests are the same, and only the first matches an index.
    hasAny: (c, mask) => (hasSeveralBits(mask) ? [`(${c} & ${maskOf(mask)}) <> ${literal(0n)}`] : hasAll(c, mask)),
    equals,
    hasOnly: (c, mask) => `(${c} & ${not(mask)}) = ${literal(0n)}`,
    replace(c, cleared, terms) {
      const kept = `${orZero(c)} & ${not(cleared)}`;
      return toCell(terms.length > 0 ? chain([`(${kept})`, ...terms], "|") : kept, c);
    },
    when: (test, bits) => `CASE WHEN ${test} THEN ${literal(bits)} ELSE ${literalZero} END`,
    add: (c, mask) => toCell(`${orZero(c)} | ${literal(mask)}`, c),
    toggle: (c, mask) => toCell(xor(orZero(c), literal(mask)), c),
    combine: (first, ...steps) => operate(first, steps, xor),
    toCell,
    // An aggregate skips NULL, which suits a union.
    ofRows: (operation, c) => aggregate(operation, operation === "or" ? c : orZero(c)),
    ofFlags: notation.ofFlags,
    // Keyed on the plain column, SQLite may prefer a scan.
    indexKey: (c, mask) => `(${c} & ${maskOf(mask)})`,
  };
}
