// Puts a caller's own pieces of SQL into the text that we write. A piece is text, or a query builder's object.
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import type { Expressions } from "./expressions.ts";
import type { ColumnPlace } from "./indexes.ts";
import { SqlInput } from "./inputs.ts";
import { checkSameStorage } from "./storage/storage.ts";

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
}

/** The arguments for a query builder's `sql` tag. */
export type Template<Piece> = [TemplateStringsArray, ...Piece[]];

/** Gives a mark that stands for a piece in text. */
export type Mark<Piece> = (piece: Piece) => string;

/**
 * Calls `write` with the cell `operand`, and splits its text into a template around the caller's pieces. Each piece is
 * marked with NULs meanwhile, which no name can contain.
 */
export function makeTemplate<Piece>(
  kind: Expressions,
  operand: Operand<Piece>,
  write: (c: string, mark: Mark<Piece>) => string,
): Template<Piece> {
  const pieces: Piece[] = [];
  const mark: Mark<Piece> = (piece) => `\0${pieces.push(piece) - 1}\0`;
  const parts = write(cellOf(kind, operand, mark), mark).split("\0");
  const texts = parts.filter((_, index) => index % 2 === 0);
  const mentions = parts.filter((_, index) => index % 2 === 1).map((number) => pieces[Number(number)] as Piece);
  return [Object.assign(texts, { raw: texts }), ...mentions];
}

function cellOf<Piece>(
  { storage, math }: Expressions,
  { piece, form, kind }: Operand<Piece>,
  mark: Mark<Piece>,
): string {
  if (kind) checkSameStorage(storage, kind.storage);
  return form === "column" ? mark(piece) : math.cast(`(${mark(piece)})`, form === "encoded");
}

/** Refuses two columns that the database could take for one. A column compared with itself passes `has` in every row. */
function checkDistinct(a: ColumnPlace | undefined, b: ColumnPlace | undefined): void {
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
  write: (c: string, input: unknown) => string,
  [cell, other]: readonly [Operand<Piece>, Operand<Piece> | undefined],
  input: unknown,
): Template<Piece> {
  return makeTemplate(kind, cell, (c, mark) => {
    if (!other) return write(c, input);
    const b = cellOf(kind, other, mark);
    checkDistinct(cell.place, other.place);
    return write(c, new SqlInput(b));
  });
}
