// Drizzle's columns and expressions as operands.
import { Column, is, isSQLWrapper, Placeholder, SQL, type SQLWrapper, sql } from "drizzle-orm";
import { type Expressions, makeTemplate, type Operand, type Recipe } from "../../sql/index.ts";
import { placeOf } from "./table-names.ts";

/**
 * How we find out what an expression holds. Aliases, subqueries and our own results all pass on a column's decoder, and
 * when our decoder is called with this symbol, it answers with the column's expressions.
 */
const QUESTION = Symbol.for("modebits.expressions");

export function makeDecoder(kind: Expressions): (cell: unknown) => unknown {
  return (cell) => (cell === QUESTION ? { [QUESTION]: kind } : kind.storage.decode(cell));
}

/** Whether cells of this kind are selected as text, since the driver would round them or refuse them as numbers. */
export function isSelectedAsText({ storage }: Expressions): boolean {
  return storage.hasTextCells && storage.masks.big && storage.dialect.selectsWideCellsAsText;
}

export function toText(kind: Expressions, cell: SQLWrapper): SQL {
  return sql(...makeTemplate(kind, { piece: cell, form: "column" }, kind.math.toText));
}

/** The parts of Drizzle's objects that lead to a decoder. */
interface Decoding {
  readonly decoder?: { mapFromDriverValue(cell: unknown): unknown };
  readonly config?: { readonly customTypeParams?: { fromDriver?(cell: unknown): unknown } };
}

/** Whether `input` is an expression that was given this decoder. */
export function decodesWith(input: unknown, decoder: (cell: unknown) => unknown): boolean {
  return isSQLWrapper(input) && (input as Decoding).decoder?.mapFromDriverValue === decoder;
}

/** What a column or an expression holds, if it was made here. */
export function kindOf(input: unknown): Expressions | undefined {
  if (!isSQLWrapper(input)) return undefined;
  const { decoder, config } = Object(is(input, SQL.Aliased) ? input.sql : input) as Decoding;
  try {
    // By its configuration, since the columns that a PostgreSQL table's indexes are given have no decoder of their own.
    const answer = is(input, Column)
      ? config?.customTypeParams?.fromDriver?.(QUESTION)
      : decoder?.mapFromDriverValue(QUESTION);
    return Object(answer)[QUESTION];
  } catch {
    // Another type's decoder.
    return undefined;
  }
}

/** What each result of `applyOverrides` was made from. */
export const recipes: WeakMap<SQLWrapper, Recipe<SQLWrapper>> = new WeakMap();

/** `input` as a cell of that kind, unless it is no SQL at all or a column of something else. */
export function operandOf(input: unknown, { storage }: Expressions): Operand<SQLWrapper> | undefined {
  if (!isSQLWrapper(input)) return undefined;
  if (is(input, Placeholder)) {
    const mapToDriverValue = (value: unknown): unknown =>
      value === null || value === undefined ? null : storage.encode(storage.definition.of(value));
    return { piece: sql.param(input, { mapToDriverValue }), form: "encoded" };
  }
  const kind = kindOf(input);
  if (is(input, Column)) return kind && { piece: input, kind, form: "column", place: placeOf(input) };
  return { piece: input, kind, form: kind ? "encoded" : "other", recipe: recipes.get(input) };
}
