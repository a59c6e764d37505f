// SQL that a program wrote, as a piece of ours.
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import type { Dialect } from "./dialects/dialect.ts";
import type { Operand, Recipe, Template } from "./template.ts";

export interface TextPiece {
  readonly sql: string;
  /** Whether it has a `?`, which takes the next parameter each time that it stands in a statement. */
  readonly isPositional: boolean;
}

/** A plain reference to a column, such as `roles`, `u.roles` or `"u"."roles"`. */
const REFERENCE = /^(?!null$)(?:(?:[a-z_]\w*|"[^"]+"|`[^`]+`)(?:\.(?!$)|$))+$/i;

/** A lone parameter, or what `| 0` has made a number. */
const ENCODED = /^\s*(\?\d*|[:$]\w+|.*\| 0|\(.*\| 0\))\s*$/s;

const MOST_RECIPES = 256;

/**
 * The latest results of `applyOverrides`, each with what it was made from. `at` gets only a result's text, and looks it up
 * here to write shorter and quicker conditions. For text that is not here, the conditions give the same answers.
 */
const recipes = new Map<string, Recipe<TextPiece>>();

export function remember(text: string, recipe: Recipe<TextPiece>): void {
  // A map keeps the order in which its keys were added, so the first is the one that has gone unused for longest.
  recipes.delete(text);
  recipes.set(text, recipe);
  if (recipes.size > MOST_RECIPES) recipes.delete(recipes.keys().next().value as string);
}

export function referenceTo(sql: string): Operand<TextPiece> {
  return { piece: { sql, isPositional: false }, form: "column" };
}

export function operandAt(expression: unknown, dialect: Dialect): Operand<TextPiece> {
  if (typeof expression !== "string" || expression.trim() === "") {
    fail("INVALID_INPUT", `Expected an SQL expression as text, not ${show(expression)}`, expression);
  }
  if (REFERENCE.test(expression)) return referenceTo(`(${expression})`);
  const unquoted = expression.replace(/'[^']*'|"[^"]*"|`[^`]*`/g, "x");
  const isPositional = dialect.positionalParameter.test(unquoted);
  // The shorter conditions name the layers last first, which would bind each ? to the wrong parameter.
  const recipe = isPositional ? undefined : recipes.get(expression);
  if (recipe) remember(expression, recipe);
  return { piece: { sql: expression, isPositional }, form: ENCODED.test(expression) ? "encoded" : "other", recipe };
}

/** Refuses `{ deny: at("?"), allow: at("?") }`. The SQL has the allow first, so each would take the other's parameter. */
export function checkParameterOrder({ layers }: Recipe<TextPiece>, overrides: readonly unknown[]): void {
  for (const [index, { allow, deny }] of layers.entries()) {
    const arePositional = [allow, deny].every((side) => typeof side === "object" && side?.piece.isPositional);
    if (arePositional && Object.keys(overrides[index] as object)[0] === "deny") {
      fail(
        "UNSUPPORTED",
        `In override ${index}, the ? of allow takes its parameter first: write allow before deny`,
        index,
      );
    }
  }
}

export function toText([texts, ...mentions]: Template<TextPiece>): string {
  for (const piece of new Set(mentions)) {
    if (!piece.isPositional || mentions.indexOf(piece) === mentions.lastIndexOf(piece)) continue;
    const message = `This SQL would repeat ${show(piece.sql)}, and each ? takes a parameter: use a numbered or a named one`;
    fail("UNSUPPORTED", message, piece.sql);
  }
  return texts.map((text, index) => text + (mentions[index]?.sql ?? "")).join("");
}
