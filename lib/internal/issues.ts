// A parser reports what is wrong with its input as an issue, which is plain data. Only the function that the user
// called turns an issue into a message, or throws.
import { ModebitsError } from "./error.ts";
import { show } from "./quote.ts";

/** The text breaks its grammar at `position`. */
export interface SyntaxIssue {
  readonly kind: "syntax";
  readonly position: number;
  /** What could have stood there. */
  readonly expected: string;
}

/** What can be wrong with text in any notation. */
export type TextIssue = SyntaxIssue | { readonly kind: "not-text" | "too-long" };

export function syntaxIssue(position: number, expected: string): SyntaxIssue {
  return { kind: "syntax", position, expected };
}

/** What keeps `text` from being read at all, if anything. */
export function unreadable(text: unknown): TextIssue | undefined {
  if (typeof text !== "string") return { kind: "not-text" };
  return text.length > 65_536 ? { kind: "too-long" } : undefined;
}

/** `unexpected "z" at position 2; expected …` */
export function describeSyntax({ position, expected }: SyntaxIssue, text: string): string {
  const [found] = text.slice(position);
  return `unexpected ${found ? show(found) : "end"} at position ${position}; expected ${expected}`;
}

/** The error for an issue that was found while reading `input` as a `subject`. */
export function textError(issue: TextIssue, input: unknown, subject: string): ModebitsError {
  if (issue.kind === "syntax") {
    const message = `Cannot parse ${subject} ${show(input)}: ${describeSyntax(issue, input as string)}`;
    return new ModebitsError("INVALID_TEXT", message, input, issue.position);
  }
  return issue.kind === "not-text"
    ? new ModebitsError("INVALID_INPUT", `Expected text, not ${show(input)}`, input)
    : new ModebitsError("TOO_LARGE", `Text ${show(input)} is over 64 KiB`, input);
}
