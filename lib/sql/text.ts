// SQL that a program wrote, as a piece of ours.
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import type { Dialect } from "./dialects/dialect.ts";
import type { Operand, Template } from "./template.ts";

export interface TextPiece {
  readonly sql: string;
  /** Whether it has a `?`, which takes the next parameter each time that it stands in a statement. */
  readonly isPositional: boolean;
}

/** A plain reference to a column, such as `roles`, `u.roles` or `"u"."roles"`. */
const REFERENCE = /^(?!null$)(?:(?:[a-z_]\w*|"[^"]+"|`[^`]+`)(?:\.(?!$)|$))+$/i;

/** A lone parameter, or what `| 0` has made a number. */
const ENCODED = /^\s*(\?\d*|[:$]\w+|.*\| 0|\(.*\| 0\))\s*$/s;

export function referenceTo(sql: string): Operand<TextPiece> {
  return { piece: { sql, isPositional: false }, form: "column" };
}

export function operandAt(expression: unknown, dialect: Dialect): Operand<TextPiece> {
  if (typeof expression !== "string" || expression.trim() === "") {
    fail("INVALID_INPUT", `Expected an SQL expression as text, not ${show(expression)}`, expression);
  }
  if (REFERENCE.test(expression)) return referenceTo(`(${expression})`);
  const unquoted = expression.replace(/'[^']*'|"[^"]*"|`[^`]*`/g, "x");
  return {
    piece: { sql: expression, isPositional: dialect.positionalParameter.test(unquoted) },
    form: ENCODED.test(expression) ? "encoded" : "other",
  };
}

export function toText([texts, ...mentions]: Template<TextPiece>): string {
  for (const piece of new Set(mentions)) {
    if (!piece.isPositional || mentions.indexOf(piece) === mentions.lastIndexOf(piece)) continue;
    const message = `This SQL would repeat ${show(piece.sql)}, and each ? takes a parameter: use a numbered or a named one`;
    fail("UNSUPPORTED", message, piece.sql);
  }
  return texts.map((text, index) => text + (mentions[index]?.sql ?? "")).join("");
}
