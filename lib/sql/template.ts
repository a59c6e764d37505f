// Puts a caller's own pieces of SQL into the text that we write. A piece is text, or a query builder's object.
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import type { Expressions, Origin, WriteWithInput } from "./expressions.ts";
import type { ColumnPlace } from "./indexes.ts";
import { SqlInput } from "./inputs.ts";
import type { Overrides } from "./overrides.ts";
import { checkSameStorage, isSameStorage, type Storage } from "./storage/storage.ts";

/** Something that stands for a cell. */
export interface Operand<Piece> {
  readonly piece: Piece;
  /**
   * What kind of SQL it is. A `"column"` is not cast, since a cast would keep its index from being used. `"encoded"` is
   * a parameter or one of our results.
   */
  readonly form: "column" | "encoded" | "other";
  /** What it holds, if that is known. */
  readonly kind?: Expressions | undefined;
  /** Which column it is, if that is known. */
  readonly place?: ColumnPlace | undefined;
  /** What it was made from, if it is known to be a result of `applyOverrides`. */
  readonly recipe?: Recipe<Piece> | undefined;
}

/** What `applyOverrides` was given. */
export interface Recipe<Piece> extends Overrides<Operand<Piece>> {
  readonly storage: Storage;
}

/** The arguments for a query builder's `sql` tag. */
export type Template<Piece> = [TemplateStringsArray, ...Piece[]];

/** Gives a mark that stands for a piece in text. */
export type Mark<Piece> = (piece: Piece) => string;

/** Writes SQL about the cell `c`. */
export type Write<Piece> = (c: string, mark: Mark<Piece>, origin: Origin) => string;

/**
 * Calls `write`, and splits its text into a template around the caller's pieces. Each piece is marked with NULs meanwhile,
 * which no name can contain.
 */
export function toTemplate<Piece>(write: (mark: Mark<Piece>) => string): Template<Piece> {
  const pieces: Piece[] = [];
  const parts = write((piece) => `\0${pieces.push(piece) - 1}\0`).split("\0");
  const texts = parts.filter((_, index) => index % 2 === 0);
  const mentions = parts.filter((_, index) => index % 2 === 1).map((number) => pieces[Number(number)] as Piece);
  return [Object.assign(texts, { raw: texts }), ...mentions];
}

/** The template of what `write` makes of the cell `operand`. */
export function makeTemplate<Piece>(kind: Expressions, operand: Operand<Piece>, write: Write<Piece>): Template<Piece> {
  const { form, place, recipe } = operand;
  return toTemplate((mark) =>
    write(cellOf(kind, operand, mark), mark, {
      isColumn: form === "column" || place !== undefined,
      overrides: recipe && isSameStorage(kind.storage, recipe.storage) ? cellsOf(kind, recipe, mark) : undefined,
    }),
  );
}

function cellOf<Piece>(
  { storage, math }: Expressions,
  { piece, form, kind }: Operand<Piece>,
  mark: Mark<Piece>,
): string {
  if (kind) checkSameStorage(storage, kind.storage);
  return form === "column" ? mark(piece) : math.cast(`(${mark(piece)})`, form === "encoded");
}

/** A recipe with each of its operands as a cell. */
export function cellsOf<Piece>(kind: Expressions, recipe: Recipe<Piece>, mark: Mark<Piece>): Overrides<string> {
  const toCell = (side: Operand<Piece> | bigint | null): string | bigint | null =>
    side === null || typeof side === "bigint" ? side : cellOf(kind, side, mark);
  return {
    start: cellOf(kind, recipe.start, mark),
    layers: recipe.layers.map(({ allow, deny }) => ({ allow: toCell(allow), deny: toCell(deny) })),
    bypass: recipe.bypass,
  };
}

/** Refuses two columns that the database could take for one. A column compared with itself passes `has` in every row. */
export function checkDistinct(a: ColumnPlace | undefined, b: ColumnPlace | undefined): void {
  // MySQL and SQLite ignore the letter case of a column's name.
  if (!a || !b || a.name.toLowerCase() !== b.name.toLowerCase()) return;
  const [mine, theirs] = [a, b].map(({ schema = "", table }) => table && `${schema}.${table}`);
  if (mine && theirs && mine !== theirs) return;
  const message = `Both columns are named ${show(a.name)}, so the SQL could read one of them twice: give each its own table or alias`;
  fail("INVALID_INPUT", message, a.name);
}

/** The template of what `write` makes of a cell and an input. `other` is that input as a cell, if it is one. */
export function templateWithInput<Piece>(
  kind: Expressions,
  write: WriteWithInput,
  [cell, other]: readonly [Operand<Piece>, Operand<Piece> | undefined],
  input: unknown,
): Template<Piece> {
  return makeTemplate(kind, cell, (c, mark, origin) => {
    if (!other) return write(c, input, origin);
    const b = cellOf(kind, other, mark);
    checkDistinct(cell.place, other.place);
    return write(c, new SqlInput(b), origin);
  });
}
