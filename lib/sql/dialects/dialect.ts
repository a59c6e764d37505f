// What a database must say about itself. No member is optional, and no other code asks which database it has.
import type { Masks } from "../../flags/index.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import type { SqlArithmetic } from "../arithmetic/arithmetic.ts";
import type { CellFormat } from "../storage/cells.ts";
import type { ColumnType, Shape } from "../storage/shape.ts";

/** Stands in the place of a feature that a database lacks. */
export interface Unsupported {
  /** The error's message. */
  readonly refusal: string;
}

/** How a database holds flags in one column, and computes with them. */
export interface Representation {
  /** The column's type, in SQL. */
  readonly sqlType: string;
  readonly cells: CellFormat;
  readonly math: SqlArithmetic;
  /**
   * How many bits a cell could have. It may be more than the column holds today, since newer code may widen the column.
   */
  readonly readableBits: number;
}

/** One type of column that a database has. */
export interface SupportedType {
  /** The most bits that it can hold, counting an integer's sign bit. */
  readonly mostBits: number;
  readonly represent: (shape: Shape, masks: Masks) => Representation;
}

/** The items of a list of names, as rows. */
export interface NameRows {
  /** What follows `FROM`. */
  readonly from: string;
  /** A row's name, without the white space around it. It is compared exactly, whatever the collation. */
  readonly name: string;
  /** A test that fails the statement. */
  readonly refusal: string;
}

/** How a database writes and reads the names of flags. */
export interface NameNotation {
  /**
   * Any text as SQL. Only letters, digits and the like are written as they are: drivers and ORMs look for `?`, `$` and `:`
   * inside quotes too, and a backslash or an accent depends on the connection's settings.
   */
  readonly quote: (text: string) => string;
  readonly concat: (parts: readonly string[]) => string;
  /** The items of `list`: text with commas, or an array. NULL has none. The SQL names `list` once. */
  readonly toRows: (list: string) => NameRows;
}

/** The characters that `quote` writes as they are, for use between the brackets of a regular expression. */
export const PLAIN_CHARACTERS = "\\w,./ -";

/** What is taken off each end of a name. */
export const WHITE_SPACE = " \t\n\v\f\r";

export interface Dialect {
  /** Its name in messages. */
  readonly title: string;
  /** The character on each side of a name. */
  readonly quote: string;
  readonly types: { readonly [Type in ColumnType]: SupportedType | Unsupported };
  /** Whether its integer types can be declared `UNSIGNED`. */
  readonly hasUnsignedIntegers: boolean;
  /** Whether some of its drivers can read a wide integer only as text. It must then store such text as the integer. */
  readonly selectsWideCellsAsText: boolean;
  /** Which name in `CREATE INDEX` has the schema in front of it. */
  readonly partialIndexes: { readonly schemaGoesWith: "index" | "table" } | Unsupported;
  /** A generated boolean column's type, and what follows its expression. */
  readonly generatedBoolean: { readonly type: string; readonly suffix: string };
  readonly names: NameNotation;
  /** How an upsert names the cell that was to be inserted. */
  readonly insertedCell: "excluded.column" | "VALUES(column)";
  /** The test that a boolean column is true. It fails the statement for text that is neither true nor false. */
  readonly isTrue: (column: string) => string;
  /** Finds a `?` that takes the next parameter, in SQL whose quoted parts have been taken out. */
  readonly positionalParameter: RegExp;
}

/** `feature`, if the database has it. `input` is what asked for it. */
export function checkSupported<Feature extends object>(feature: Feature | Unsupported, input: unknown): Feature {
  return "refusal" in feature ? fail("UNSUPPORTED", feature.refusal, input) : feature;
}

/** One schema, table, column or alias name as SQL. Dots and all else in it stay part of the name. */
export function identifier({ quote }: Dialect, what: string, name: unknown): string {
  if (typeof name !== "string" || name === "" || name.includes("\0")) {
    fail("INVALID_OPTION", `Expected ${what} to be a name, not ${show(name)}`, name);
  }
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

/**
 * The start of a CASE that reads `word`, which is in lower case, as a boolean, in the spellings that PostgreSQL takes. Rails writes 't' and 'f'
 * on SQLite, and old MySQL schemas have ENUM('N', 'Y').
 */
export function caseOfBooleanWords(word: string): string {
  return `CASE WHEN ${word} IN ('1', 't', 'true', 'y', 'yes', 'on') THEN 1 WHEN ${word} IN ('', '0', 'f', 'false', 'n', 'no', 'off') THEN 0`;
}
