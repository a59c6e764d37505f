// What can be wrong with fields, and the error for each.
import { describeIntegerIssue, type FlagIssue, type IntegerIssue } from "../flags/index.ts";
import { type ErrorCode, ModebitsError } from "../internal/error.ts";
import { textError } from "../internal/issues.ts";
import { hex, noun, show } from "../internal/quote.ts";
import { unknownWord } from "../internal/spelling.ts";
import type { Field } from "./kinds.ts";
import type { FieldLayout } from "./layout.ts";

export type FieldIssue =
  | FlagIssue
  | { readonly kind: "unknown-field"; readonly word: string; readonly position?: number }
  | { readonly kind: "repeated-field"; readonly field: Field; readonly position: number }
  | { readonly kind: "misfit"; readonly field: Field; readonly given: unknown; readonly position?: number };

export function fieldError({ name, fields, math }: FieldLayout, issue: FieldIssue, input: unknown): ModebitsError {
  const { position } = issue as { position?: number };
  const error = (code: ErrorCode, message: string): ModebitsError => new ModebitsError(code, message, input, position);
  const [one, subject] = [noun(name, "field"), noun(name, "fields")];
  const start = `Cannot read ${show(input)} as ${subject}`;
  switch (issue.kind) {
    case "unknown-field":
      return error(
        "UNKNOWN_FLAG",
        unknownWord(
          one,
          issue.word,
          fields.map((field) => field.name),
        ),
      );
    case "repeated-field":
      return error("INVALID_TEXT", `${start}: ${show(issue.field.name)} is given twice`);
    case "misfit": {
      const message = `Cannot set the ${one} ${show(issue.field.name)} to ${show(issue.given)}: expected ${issue.field.expected}`;
      return error(position === undefined ? "INVALID_INPUT" : "INVALID_TEXT", message);
    }
    case "unknown-bits":
      return error(
        "UNKNOWN_BITS",
        `${start}: no field has the bits ${show(hex(issue.bits))}; pass { unknown: "drop" } or "keep"`,
      );
    case "partial-mask":
      return error("INVALID_BITS", `${start}: it has only part of ${show(issue.flag)}`);
    case "too-wide":
      return error("TOO_LARGE", `${start}: it needs over ${math.width} bits`);
    case "syntax":
    case "not-text":
    case "too-long":
      return textError(issue, input, subject);
    default:
      return error("INVALID_BITS", `${start}: ${describeIntegerIssue(issue as IntegerIssue, input)}`);
  }
}
