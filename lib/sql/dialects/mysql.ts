// MySQL and MariaDB.
import type { Masks } from "../../flags/index.ts";
import { type BitwiseNotation, bitwiseArithmetic } from "../arithmetic/bitwise.ts";
import { LIMB, LIMB_BITS, type LimbIndex, numericArithmetic, sumOfEveryLimb } from "../arithmetic/numeric.ts";
import { type CellFormat, integerCells } from "../storage/cells.ts";
import { readableBitsOfInteger, type Shape, toStored } from "../storage/shape.ts";
import { caseOfBooleanWords, type Dialect, type Representation } from "./dialect.ts";
import { bitsOfSetText, byteCells, listMembers, mapMembers, quoteText, setCells } from "./mysql-cells.ts";
import { mysqlNames } from "./mysql-names.ts";

const xor = (a: string, b: string): string => `${a} ^ ${b}`;
const toSigned = (expression: string): string => `CAST(${expression} AS SIGNED)`;
const toUnsigned = (expression: string): string => `CAST(${expression} AS UNSIGNED)`;

/** Beside a signed 0, an unsigned operand would become a decimal, which MariaDB clamps to 63 bits. */
const ZERO = "CAST(0 AS UNSIGNED)";

/** Inside COALESCE or an aggregate, a SET would be text. */
const read = (c: string): string => `(${c} | 0)`;

function cellsOfNumbers({ big }: Masks): CellFormat {
  const exactSetting = "supportBigNumbers: true, without decimalNumbers, in mysql2";
  // A ZEROFILL column pads its integers.
  return integerCells({ big, exactSetting, paddedTextIsBits: false });
}

/** `toCell` turns the unsigned result of a bit operation into the column's kind of cell. */
function aggregate(toCell: (bits: string) => string, operation: "or" | "and", operand: string): string {
  // For no rows, BIT_OR gives nothing and BIT_AND everything.
  return operation === "or"
    ? toCell(`BIT_OR(${operand})`)
    : toCell(`${toCell(`BIT_AND(${operand})`)} * (COUNT(*) > 0)`);
}

/** Compares only the low `width` bits, since the two sides may differ in sign. */
function equalsWithin(width: number): BitwiseNotation["equals"] {
  return (c, bits) => `(${c} & ${BigInt.asUintN(width, -1n)}) = ${bits}`;
}

/** Bit operations here extend every operand to 64 bits, and give an unsigned result. */
const UNSIGNED: BitwiseNotation = {
  // MySQL would read a parameter from 2^63 up as a signed integer.
  cast: (expression) => toUnsigned(`CAST(${expression} AS decimal(20,0))`),
  toText: (c) => `CAST(${toUnsigned(c)} AS CHAR)`,
  literal: String,
  mask: String,
  read,
  zero: ZERO,
  literalZero: ZERO,
  xor,
  equals: equalsWithin(64),
  toCell: (bits) => `(${bits})`,
  aggregate: (operation, operand) => aggregate((bits) => `(${bits})`, operation, operand),
  // A CASE with results both below and above 2^63 gives a decimal, which MariaDB's BIT_OR would clamp to 63 bits.
  ofFlags: (c) => `BIT_OR(${toUnsigned(c)})`,
};

/** Masks stay unsigned, which finds the top bit in a signed and in an UNSIGNED column alike. */
function signedNotation(shape: Shape): BitwiseNotation {
  // Gives -1, which has every bit set, or makes the server fail if the column is really UNSIGNED. A server that is not
  // strict would otherwise store a negative value there as 0.
  const unlessUnsigned = (c: string): string => toSigned(`COALESCE(${c}, ${ZERO}) * 0 - 1`);
  return {
    ...UNSIGNED,
    cast: toSigned,
    toText: (c) => `CAST(${toSigned(c)} AS CHAR)`,
    literal: (bits) => `${toStored(shape, bits)}`,
    literalZero: "0",
    equals: shape.signBit ? equalsWithin(shape.capacity) : (c, bits) => `${c} = ${bits}`,
    toCell: (bits, c) => toSigned(shape.signBit ? `(${bits}) & ${unlessUnsigned(c)}` : bits),
    aggregate: (operation, operand) => aggregate(toSigned, operation, operand),
    ofFlags: (c) => aggregate(toSigned, "or", c),
  };
}

function representInteger(shape: Shape, masks: Masks): Representation {
  return {
    sqlType: `${shape.type === "integer" ? "int" : shape.type}${shape.unsigned ? " unsigned" : ""}`,
    cells: cellsOfNumbers(masks),
    math: bitwiseArithmetic(shape.unsigned ? UNSIGNED : signedNotation(shape)),
    readableBits: readableBitsOfInteger(shape),
  };
}

function representBit({ capacity }: Shape, masks: Masks): Representation {
  return {
    sqlType: `bit(${capacity})`,
    cells: byteCells(capacity, cellsOfNumbers(masks)),
    // HEX reads both a number and the bytes that `encode` gives.
    math: bitwiseArithmetic({ ...UNSIGNED, cast: (expression) => toUnsigned(`CONV(HEX(${expression}), 16, 10)`) }),
    readableBits: 64,
  };
}

function representSet({ capacity }: Shape, masks: Masks): Representation {
  const members = listMembers(capacity, masks);
  const memberBits = mapMembers(members, masks);
  // The `| 0` tells `at` that this is a number.
  const toCell = (bits: string): string => `((${bits}) | 0)`;
  const math = bitwiseArithmetic({
    ...UNSIGNED,
    cast(expression, isEncoded) {
      const number = UNSIGNED.cast(expression, isEncoded);
      if (isEncoded) return number;
      // Out of a subquery or a function, a SET is only its text, which as a number would be 0 in silence.
      return `(CASE WHEN ${expression} REGEXP '^[0-9]+$' THEN ${number} ELSE ${bitsOfSetText(expression, memberBits)} END)`;
    },
    toCell,
    aggregate: (operation, operand) => aggregate(toCell, operation, operation === "or" ? read(operand) : operand),
  });
  const cells = setCells(members, memberBits, cellsOfNumbers(masks));
  return { sqlType: `set(${members.map(quoteText).join(",")})`, cells, math, readableBits: 64 };
}

function representDecimal({ capacity }: Shape, masks: Masks): Representation {
  const sqlType = "decimal(65,0)";
  const low = (index: LimbIndex): bigint => LIMB ** BigInt(index);
  const isLast = (index: LimbIndex): boolean => (Number(index) + 1) * LIMB_BITS >= capacity;
  const math = numericArithmetic({
    capacity,
    castType: sqlType,
    textType: "CHAR",
    mask: String,
    xor,
    // The result of DIV must fit in an integer, so `mod` first removes the bits above the limb. The last limb has none,
    // and its modulus would have too many digits.
    takeLimb: (c, index) => `(${isLast(index) ? c : `mod(${c}, ${low(index) * LIMB})`} DIV ${low(index)})`,
    placeLimb: (limb, index) => `CAST(${limb} AS ${sqlType}) * ${low(index)}`,
    sumOverLimbs: (first, steps, term) => sumOfEveryLimb(capacity, (index) => term(first, steps, index)),
  });
  return { sqlType, cells: cellsOfNumbers(masks), math, readableBits: capacity };
}

function isTrue(column: string): string {
  // An expression cannot raise an error, but the one for an overflow quotes the expression.
  const refusal = `~0 + LENGTH('not a boolean')`;
  // Numbers and bits have this character set.
  const others = `WHEN CHARSET(${column}) = 'binary' THEN ${column} <> 0 ELSE ${refusal}`;
  // Compared as bytes, since a collation would take the byte of a BIT(1) for no text at all.
  const word = `CAST(LOWER(TRIM(COALESCE(CAST(${column} AS CHAR), ''))) AS BINARY)`;
  return `${caseOfBooleanWords(word)} ${others} END`;
}

export const mysql: Dialect = {
  title: "MySQL",
  quote: "`",
  types: {
    tinyint: { mostBits: 8, represent: representInteger },
    smallint: { mostBits: 16, represent: representInteger },
    mediumint: { mostBits: 24, represent: representInteger },
    integer: { mostBits: 32, represent: representInteger },
    bigint: { mostBits: 64, represent: representInteger },
    numeric: { mostBits: 215, represent: representDecimal },
    bit: { mostBits: 64, represent: representBit },
    set: { mostBits: 64, represent: representSet },
  },
  hasUnsignedIntegers: true,
  selectsWideCellsAsText: false,
  partialIndexes: {
    refusal: "MySQL and MariaDB have no partial index: index a generated column, as docs/indexes.md shows",
  },
  generatedBoolean: { type: "boolean", suffix: "VIRTUAL" },
  names: mysqlNames,
  insertedCell: "VALUES(column)",
  isTrue,
  positionalParameter: /\?(?!\d)/,
};
