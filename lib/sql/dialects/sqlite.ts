import type { Masks } from "../../flags/index.ts";
import { chain, sumOfFlags } from "../arithmetic/arithmetic.ts";
import { bitwiseArithmetic, plainNotation } from "../arithmetic/bitwise.ts";
import { integerCells } from "../storage/cells.ts";
import { readableBitsOfInteger, type Shape, toStored } from "../storage/shape.ts";
import { caseOfBooleanWords, type Dialect, type Representation } from "./dialect.ts";
import { sqliteNames } from "./sqlite-names.ts";

const EXACT_SETTING =
  "defaultSafeIntegers() in better-sqlite3, safeIntegers in bun:sqlite, setReadBigInts in node:sqlite, or " +
  "CAST(… AS text) on D1, which in Drizzle is at(column, column)";

/**
 * SQLite has no BIT_OR or BIT_AND, so each bit gets its own MAX or MIN. For the sign bit the two change places, since a
 * set sign bit is negative.
 */
function aggregateByBit(shape: Shape, operation: "or" | "and", operand: string): string {
  const terms = Array.from({ length: shape.capacity }, (_, bit) => {
    const mask = toStored(shape, 1n << BigInt(bit));
    return `${mask > 0n === (operation === "or") ? "MAX" : "MIN"}(${operand} & ${mask})`;
  });
  return `COALESCE(${chain(terms, "|")}, 0)`;
}

function represent(shape: Shape, { big }: Masks): Representation {
  const math = bitwiseArithmetic({
    ...plainNotation("integer", (bits) => `${toStored(shape, bits)}`),
    xor: (a, b) => `(${a} | ${b}) & ~(${a} & ${b})`,
    aggregate: (operation, operand) => aggregateByBit(shape, operation, operand),
    ofFlags: sumOfFlags,
  });
  return {
    // All of its integers have 64 bits, and a STRICT table knows them by this name.
    sqlType: "integer",
    cells: integerCells({ big, exactSetting: EXACT_SETTING, paddedTextIsBits: false }),
    // An integer column takes text and fractions too, and the bit operators read them as some integer.
    math: { ...math, hasOnly: (c, mask) => `typeof(${c}) = 'integer' AND ${math.hasOnly(c, mask)}` },
    readableBits: readableBitsOfInteger(shape),
  };
}

function isTrue(column: string): string {
  // Outside a trigger SQLite cannot raise an error, but its error for a bad JSON path quotes the path.
  const refusal = `json_extract('{}', 'not a boolean: ' || ${column})`;
  const others = `WHEN typeof(${column}) IN ('integer', 'real') THEN ${column} <> 0 ELSE ${refusal}`;
  return `${caseOfBooleanWords(`lower(trim(COALESCE(${column}, '')))`)} ${others} END`;
}

export const sqlite: Dialect = {
  title: "SQLite",
  // SQLite takes a misspelt "column" for a string, so a test on it could be true of every row.
  quote: "`",
  types: {
    tinyint: { refusal: 'SQLite has no type tinyint: use "smallint"' },
    smallint: { mostBits: 16, represent },
    mediumint: { refusal: 'SQLite has no type mediumint: use "integer"' },
    integer: { mostBits: 32, represent },
    bigint: { mostBits: 64, represent },
    numeric: { refusal: 'SQLite would round a numeric: use "bigint", and several columns for more flags' },
    bit: { refusal: 'SQLite has no type bit: use "bigint", and several columns for more flags' },
    set: { refusal: 'SQLite has no type set: use "bigint", and several columns for more flags' },
  },
  hasUnsignedIntegers: false,
  selectsWideCellsAsText: true,
  partialIndexes: { schemaGoesWith: "index" },
  // A STRICT table has no type boolean, and ADD COLUMN takes no STORED.
  generatedBoolean: { type: "integer", suffix: "VIRTUAL" },
  names: sqliteNames,
  insertedCell: "excluded.column",
  isTrue,
  positionalParameter: /\?(?!\d)/,
};
