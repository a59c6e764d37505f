// Reads the arguments of `applyOverrides`, whose columns may be text or a query builder's objects.
import { checkOverrides, coreOf, readBypass, readOverride } from "../flags/index.ts";
import { fail } from "../internal/error.ts";
import type { Expressions } from "./expressions.ts";
import { cellsOf, checkDistinct, type Operand, type Recipe, type Template, toTemplate } from "./template.ts";

/** Each override nests the SQL two levels deeper, and databases limit that depth. */
const MOST_OVERRIDES = 100;

/** `operandOf` gives an allow or a deny as a cell, or `undefined` if it is a constant. */
export function readRecipe<Piece>(
  { storage, ranks }: Expressions,
  start: Operand<Piece>,
  [overrides, options]: readonly [overrides: unknown, options: unknown],
  operandOf: (side: unknown) => Operand<Piece> | undefined,
): Recipe<Piece> {
  const { definition, readable, checkFits } = storage;
  const list = checkOverrides(overrides);
  if (list.length > MOST_OVERRIDES) {
    const message = `SQL takes at most ${MOST_OVERRIDES} overrides, not ${list.length}: gather those of one level with unionOfRows`;
    fail("TOO_LARGE", message, list.length);
  }

  const cells = [start];
  const readSide = (side: unknown, ofConstant: (bits: bigint) => bigint): Operand<Piece> | bigint | null => {
    if (side === null) return null;
    const operand = operandOf(side);
    if (!operand) return ofConstant(BigInt(definition.of(side)));
    for (const other of cells) {
      // One column object that is given twice is meant to be the same column.
      if (other.piece !== operand.piece && other.place !== operand.place) checkDistinct(other.place, operand.place);
    }
    cells.push(operand);
    return operand;
  };
  const layers = Array.from(list, readOverride).map(({ allow, deny }) => ({
    allow: readSide(allow, (bits) => checkFits(ranks.expand(bits))),
    deny: readSide(deny, (bits) => ranks.withGrantors(bits) & readable),
  }));
  const bypass = readBypass(coreOf(definition), options);
  return { storage, start, layers, bypass: bypass === undefined ? undefined : BigInt(bypass) };
}

/** The value that a recipe gives. */
export function templateOfRecipe<Piece>(kind: Expressions, recipe: Recipe<Piece>): Template<Piece> {
  return toTemplate((mark) => kind.applyOverrides(cellsOf(kind, recipe, mark)));
}
