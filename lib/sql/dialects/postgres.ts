import { MAX_BITS, type Masks } from "../../flags/index.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import type { SqlArithmetic, Step } from "../arithmetic/arithmetic.ts";
import { bitwiseArithmetic, plainNotation } from "../arithmetic/bitwise.ts";
import { LIMB, type LimbIndex, numericArithmetic } from "../arithmetic/numeric.ts";
import { type CellFormat, integerCells } from "../storage/cells.ts";
import { readableBitsOfInteger, type Shape, toStored } from "../storage/shape.ts";
import type { Dialect, Representation } from "./dialect.ts";
import { bitStringMask, numericMask } from "./postgres-masks.ts";
import { postgresNames } from "./postgres-names.ts";

const xor = (a: string, b: string): string => `${a} # ${b}`;

function cellsOfNumbers({ big }: Masks): CellFormat {
  const exactSetting = "pg's default type parsers, which give int8 and numeric as strings";
  return integerCells({ big, exactSetting, paddedTextIsBits: true });
}

/** Integers and strings of bits have the same operators. */
function arithmeticOf(castType: string, literal: (bits: bigint) => string): SqlArithmetic {
  const aggregate = (operation: string, operand: string): string =>
    `COALESCE(bit_${operation}(${operand}), ${literal(0n)})`;
  return bitwiseArithmetic({ ...plainNotation(castType, literal), xor, aggregate, ofFlags: (c) => aggregate("or", c) });
}

function representInteger(shape: Shape, masks: Masks): Representation {
  return {
    sqlType: shape.type,
    cells: cellsOfNumbers(masks),
    math: arithmeticOf("bigint", (bits) => `${toStored(shape, bits)}`),
    readableBits: readableBitsOfInteger(shape),
  };
}

/** `bit(n)`, whose last digit is bit 0. Widening one pads it on the right, which moves every flag. */
function representBitString({ capacity }: Shape): Representation {
  const sqlType = `bit(${capacity})`;
  const write = (bits: bigint): string => bits.toString(2).padStart(capacity, "0");
  const read = (cell: unknown): bigint =>
    typeof cell === "string" && cell.length === capacity && /^[01]+$/.test(cell)
      ? BigInt(`0b${cell}`)
      : fail("INVALID_BITS", `Expected ${capacity} binary digits or null from the database, not ${show(cell)}`, cell);
  const math = arithmeticOf(sqlType, (bits) => bitStringMask(bits, capacity));
  const toDefault = (bits: bigint): string => `B'${write(bits)}'`;
  return { sqlType, cells: { read, write, toDefault }, math, readableBits: capacity };
}

/** A limb has more than this many decimal digits. */
const LIMB_DIGITS = 18;

const powerAt = (index: LimbIndex): string => `trunc(power(CAST(${LIMB} AS numeric), ${index}))`;

function representNumeric({ capacity }: Shape, masks: Masks): Representation {
  const math = numericArithmetic({
    capacity,
    castType: "numeric",
    textType: "text",
    mask: numericMask,
    xor,
    takeLimb: (c, index) => `CAST(mod(div(${c}, ${powerAt(index)}), ${LIMB}) AS bigint)`,
    placeLimb: (limb, index) => `${limb} * ${powerAt(index)}`,
    sumOverLimbs(first, steps, term) {
      const cells = [first, ...steps.map(([, operand]) => operand)];
      const operands = cells.map((cell, position) => `${cell} AS x${position}`).join(", ");
      const named = steps.map(([operation], position): Step => [operation, `x${position + 1}`]);
      // A cell can have 69 limbs, so a subquery goes through only as many as these have.
      const greatest = `greatest(${cells.map((_, position) => `x${position}`).join(", ")})`;
      const indexes = `generate_series(0, length(CAST(${greatest} AS text)) / ${LIMB_DIGITS})`;
      return `(SELECT sum(${term("x0", named, "i")}) FROM (SELECT ${operands}) operands, ${indexes} i)`;
    },
  });
  return { sqlType: "numeric", cells: cellsOfNumbers(masks), math, readableBits: capacity };
}

export const postgres: Dialect = {
  title: "PostgreSQL",
  quote: '"',
  types: {
    tinyint: { refusal: 'PostgreSQL has no type tinyint: use "smallint"' },
    smallint: { mostBits: 16, represent: representInteger },
    mediumint: { refusal: 'PostgreSQL has no type mediumint: use "integer"' },
    integer: { mostBits: 32, represent: representInteger },
    bigint: { mostBits: 64, represent: representInteger },
    numeric: { mostBits: MAX_BITS, represent: representNumeric },
    bit: { mostBits: MAX_BITS, represent: representBitString },
    set: { refusal: 'PostgreSQL has no type set: use "bigint", and several columns for more flags' },
  },
  hasUnsignedIntegers: false,
  selectsWideCellsAsText: false,
  partialIndexes: { schemaGoesWith: "table" },
  generatedBoolean: { type: "boolean", suffix: "STORED NOT NULL" },
  names: postgresNames,
  insertedCell: "excluded.column",
  // It refuses a column of any other type.
  isTrue: (column) => column,
  // Knex has positional parameters here too. After an operand, a ? is an operator of jsonb.
  positionalParameter: /(^|[(,=<>|&#~*+-]|\b(select|when|then|else|and|or)\b)\s*\?(?!\d)/i,
};
