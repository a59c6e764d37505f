// The types that have bit operators: integers, and PostgreSQL's strings of bits.
import { hasSeveralBits } from "../../flags/index.ts";
import type { Storage } from "../storage/storage.ts";
import { chain, operate, type SqlArithmetic } from "./arithmetic.ts";

/** How one such type is written. */
interface Notation extends Pick<SqlArithmetic, "cast" | "toText" | "literal" | "read" | "toCell"> {
  /** A mask to test a cell against. */
  readonly mask: (bits: bigint) => string;
  /** Nothing, in the type of an operand that has been read; and in that of a literal. */
  readonly zero: string;
  readonly literalZero: string;
  /** Bits that no column of another type could mistake, such as an aggregate's, as a cell. */
  readonly wrap: (bits: string) => string;
}

const parenthesised = (bits: string): string => `(${bits})`;

function plainNotation({ dialect: { casts }, toCell, isBitString, capacity, sqlType }: Storage): Notation {
  const literal = (bits: bigint): string =>
    isBitString ? `B'${bits.toString(2).padStart(capacity, "0")}'` : `${toCell(bits)}`;
  return {
    cast: (expression) => `CAST(${expression} AS ${isBitString ? sqlType : casts.integer})`,
    toText: (c) => `CAST(${c} AS ${casts.text})`,
    literal,
    mask: literal,
    read: (c) => c,
    zero: literal(0n),
    literalZero: literal(0n),
    wrap: parenthesised,
    toCell: parenthesised,
  };
}

/** Out of a subquery or a function, a SET is only its text, which as a number would be 0 in silence. */
function bitsOfSet(expression: string, members: readonly string[], number: string): string {
  const bits = members.map((member, bit) => `(FIND_IN_SET(${member}, ${expression}) > 0) << ${bit}`);
  return `(CASE WHEN ${expression} REGEXP '^[0-9]+$' THEN ${number} ELSE ${chain(bits, "|")} END)`;
}

/** MySQL's bit operations extend every operand to 64 bits, and give an unsigned result. */
function unsignedNotation({ dialect: { casts }, type, toCell, signBit, isUnsigned, members }: Storage): Notation {
  // Beside a signed 0, an unsigned operand would become a decimal, which MariaDB clamps to 63 bits.
  const zero = "CAST(0 AS UNSIGNED)";
  const toInteger = (expression: string): string => `CAST(${expression} AS ${isUnsigned ? "UNSIGNED" : casts.integer})`;
  // For a set, the `| 0` tells `at` that this is a number.
  const wrap = members ? (bits: string) => `((${bits}) | 0)` : isUnsigned ? parenthesised : toInteger;
  // All ones, or an error if the column is in truth UNSIGNED: a lax server would store a negative value there as 0.
  const unlessUnsigned = (c: string): string => toInteger(`COALESCE(${c}, ${zero}) * 0 - 1`);
  return {
    cast(expression, isEncoded) {
      // HEX reads both a number and the bytes that `encode` gives.
      if (type === "bit") return toInteger(`CONV(HEX(${expression}), 16, 10)`);
      // MySQL would read a parameter from 2^63 up as a signed integer.
      const number = toInteger(isUnsigned ? `CAST(${expression} AS decimal(20,0))` : expression);
      return members && !isEncoded ? bitsOfSet(expression, members, number) : number;
    },
    toText: (c) => `CAST(${toInteger(c)} AS ${casts.text})`,
    literal: (bits) => `${toCell(bits)}`,
    // Unsigned, which finds the top bit in a signed and in an UNSIGNED column alike.
    mask: String,
    // Inside COALESCE, a SET would be text.
    read: (c) => `(${c} | 0)`,
    zero,
    literalZero: isUnsigned ? zero : "0",
    wrap,
    toCell: (bits, c) => wrap(signBit ? `(${bits}) & ${unlessUnsigned(c)}` : bits),
  };
}

/** SQLite has no aggregate of bits, so each bit has its own. The sign bit is the least where the others are the most. */
function ofRowsByBit({ capacity, toCell }: Storage, operation: "or" | "and", operand: string): string {
  const terms = Array.from({ length: capacity }, (_, bit) => {
    const mask = toCell(1n << BigInt(bit));
    return `${mask > 0n === (operation === "or") ? "MAX" : "MIN"}(${operand} & ${mask})`;
  });
  return `COALESCE(${chain(terms, "|")}, 0)`;
}

export function bitwiseArithmetic(storage: Storage): SqlArithmetic {
  const { dialect, readable, signBit, isUnsigned } = storage;
  const notation = dialect.name === "mysql" ? unsignedNotation(storage) : plainNotation(storage);
  const { cast, toText, literal, mask: maskOf, read, zero, literalZero, wrap, toCell } = notation;
  const orZero = (c: string): string => `COALESCE(${read(c)}, ${zero})`;
  const hasAll = (c: string, mask: bigint): string[] => [`(${c} & ${maskOf(mask)}) = ${maskOf(mask)}`];
  // PostgreSQL would read `~-` as one operator.
  const not = (bits: bigint): string => `~${literal(bits).replace(/^-.*/, "($&)")}`;
  const mayDifferInSign = dialect.name === "mysql" && (signBit || isUnsigned);

  return {
    cast,
    toText,
    literal,
    read,
    orZero,
    hasAll,
    // For one bit the two tests are the same, and only the first matches an index.
    hasAny: (c, mask) => (hasSeveralBits(mask) ? [`(${c} & ${maskOf(mask)}) <> ${literal(0n)}`] : hasAll(c, mask)),
    equals: (c, bits) => (mayDifferInSign ? `(${c} & ${readable}) = ${bits}` : `${c} = ${literal(bits)}`),
    hasOnly: (c, mask) => `(${c} & ${not(mask)}) = ${literal(0n)}`,
    replace(c, cleared, terms) {
      const kept = `${orZero(c)} & ${not(cleared)}`;
      return toCell(terms.length > 0 ? chain([`(${kept})`, ...terms], "|") : kept, c);
    },
    when: (test, bits) => `CASE WHEN ${test} THEN ${literal(bits)} ELSE ${literalZero} END`,
    add: (c, mask) => toCell(`${orZero(c)} | ${literal(mask)}`, c),
    toggle: (c, mask) => toCell(dialect.xor(orZero(c), literal(mask)), c),
    combine: (operation, a, b) => operate(operation, a, b, dialect.xor),
    toCell,
    ofRows(operation, c) {
      // An aggregate skips NULL, which suits a union.
      const operand = operation === "or" ? c : orZero(c);
      if (!dialect.hasBitAggregates) return ofRowsByBit(storage, operation, operand);
      if (dialect.name !== "mysql") return `COALESCE(bit_${operation}(${operand}), ${zero})`;
      // For no rows, MySQL's BIT_OR gives nothing and its BIT_AND everything.
      if (operation === "or") return wrap(`BIT_OR(${storage.type === "set" ? read(c) : c})`);
      return wrap(`${wrap(`BIT_AND(${operand})`)} * (COUNT(*) > 0)`);
    },
    // Keyed on the plain column, SQLite may prefer a scan.
    indexKey: (c, mask) => `(${c} & ${maskOf(mask)})`,
  };
}
