// What can be wrong with flags that come from outside, and the error for each.
import { type ErrorCode, ModebitsError } from "../internal/error.ts";
import { type TextIssue, textError } from "../internal/issues.ts";
import { hex, noun, show } from "../internal/quote.ts";
import { unknownWord } from "../internal/spelling.ts";
import type { Table } from "./table/table.ts";

/**
 * What can be wrong with a word in a list of names: it is unknown, or it is both one flag's label and something else.
 */
export type WordIssue =
  | { readonly kind: "unknown-flag"; readonly word: string; readonly position?: number }
  | { readonly kind: "ambiguous-words"; readonly word: string; readonly flag: string; readonly position: number };

/** What keeps an input from being read as an integer. `width` is that of the signed integers that could be read. */
export type IntegerIssue =
  | { readonly kind: "not-integer"; readonly radix?: number | undefined }
  | { readonly kind: "negative"; readonly width: number }
  | { readonly kind: "padded-digits" };

/** What is wrong with an integer. It has a position if it stood in text. */
export type BitsIssue = { readonly position?: number } & (
  | IntegerIssue
  | { readonly kind: "too-wide" | "ambiguous-digits" }
  | { readonly kind: "partial-mask"; readonly flag: string }
  | { readonly kind: "unknown-bits"; readonly bits: bigint }
);

export type FlagIssue = TextIssue | WordIssue | BitsIssue;

/** What a reader gives: the value, or every issue that it found. */
export type Reading<B, Issue = FlagIssue> = B | Issue[];

/** The error for an issue that was found in `input`. */
export function flagError(table: Table<number | bigint>, issue: FlagIssue, input: unknown): ModebitsError {
  const subject = noun(table.name, "flags");
  const { position } = issue as { position?: number };
  const cannotRead = (code: ErrorCode, reason: string, as = subject): ModebitsError =>
    new ModebitsError(code, `Cannot read ${show(input)} as ${as}: ${reason}`, input, position);

  switch (issue.kind) {
    case "unknown-flag": {
      const flag = noun(table.name, "flag");
      const message = /^-?\d+$/.test(issue.word)
        ? `Unknown ${flag} ${show(issue.word)}: to read an integer, use fromBits`
        : unknownWord(flag, issue.word, [...table.masks.keys()]);
      return new ModebitsError("UNKNOWN_FLAG", message, input, position);
    }
    case "ambiguous-words":
      return cannotRead("INVALID_TEXT", describeAmbiguity(issue));
    case "ambiguous-digits":
      return cannotRead("INVALID_BITS", "it is ambiguous between decimal and one digit for each flag; use parse");
    case "not-integer":
    case "negative":
    case "padded-digits":
      return cannotRead("INVALID_BITS", describeIntegerIssue(issue, input), "bits");
    case "partial-mask":
      return cannotRead("INVALID_BITS", `it has only part of ${show(issue.flag)}`);
    case "unknown-bits":
      return cannotRead(
        "UNKNOWN_BITS",
        `no flag has the bits ${show(hex(issue.bits))}; pass { unknown: "drop" } or "keep"`,
      );
    case "too-wide":
      return cannotRead("TOO_LARGE", `it needs over ${table.math.width} bits`);
    default:
      return textError(issue, input, subject);
  }
}

export function describeAmbiguity({ word, flag }: { word: string; flag: string }): string {
  return `${show(word)} is ambiguous: write ${show(flag)} for that flag, or put commas between names`;
}

/** Why `input` is no integer, and the option that would read it, if there is one. */
export function describeIntegerIssue(issue: IntegerIssue, input: unknown): string {
  const expected = "expected a safe whole number, 0 or more";
  if (issue.kind === "padded-digits") return "it may be hexadecimal, as masks in /proc are; pass { radix: 16 }, or 10";
  if (issue.kind === "negative") return `${expected}; { signed: true } reads signed integers of ${issue.width} bits`;
  if (issue.radix) return `${expected}, in base ${issue.radix}`;
  const looksHexadecimal = typeof input === "string" && /^[\da-f]+$/i.test(input.trim());
  return looksHexadecimal ? `${expected}; for hexadecimal, pass { radix: 16 }` : expected;
}
