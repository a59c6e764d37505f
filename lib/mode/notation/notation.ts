// Finding the notation that text is in. A new notation is a file beside this one, and a line in each table here.
import { checkChoice } from "../../internal/arguments.ts";
import { syntaxIssue, unreadable } from "../../internal/issues.ts";
import { isCommonMode, MODE_BITS } from "../bits.ts";
import type { ModeIssue } from "../issues.ts";
import { formatListing, readListing, tidyListing } from "./listing.ts";
import { formatOctal, readOctal } from "./octal.ts";
import { formatSymbolic, readSymbolic } from "./symbolic.ts";

/** `rwsr-xr-x`, `4755`, `u=rwxs,g=rx,o=rx`, or `setuid | userRead | …`. */
export type ModeStyle = "listing" | "octal" | "symbolic" | "names";

/** Names are left to the underlying definition. */
type Notation = Exclude<ModeStyle, "names">;

export const FORMATTERS: Record<Notation, (mode: number) => string> = {
  listing: formatListing,
  octal: formatOctal,
  symbolic: formatSymbolic,
};

const READERS: Record<Notation, (text: string) => number | ModeIssue> = {
  listing: (text) => readListing(tidyListing(text)),
  octal: readOctal,
  symbolic: readSymbolic,
};

export function checkStyle(style: unknown): ModeStyle {
  return checkChoice("style", style, ["listing", "octal", "symbolic", "names"]);
}

/** `text` without the white space around it, or the quotes that come with it from a `.env` file or a document. */
export function unwrap(text: string): string {
  const trimmed = text.trim();
  // The last two pairs are curly quotes. One character that is not ASCII would make the whole build slower to parse.
  return /^('.*'|".*"|`.*`|\u2018.*\u2019|\u201c.*\u201d)$/s.test(trimmed) ? trimmed.slice(1, -1).trim() : trimmed;
}

/** The notation that text is in, or is nearest to, so that an error speaks of the right one. */
export function styleOf(text: string): ModeStyle {
  const body = tidyListing(unwrap(text));
  if (/^(?!0x)\d/i.test(body)) return "octal";
  if (/^\S?[-r][-w][-xs]\S{3,}$/i.test(body) && !/[,=]/.test(body)) return "listing";
  if (/^[ugoa]*[-+=]/i.test(body)) return "symbolic";
  return /^\S?[-r][-w]/i.test(body) ? "listing" : "names";
}

/** Reads an absolute mode, or gives `undefined` if the text is names. */
export function readMode(text: string, style: ModeStyle | undefined): number | ModeIssue | undefined {
  const issue = unreadable(text);
  if (issue) return issue;
  // Listings come by the thousand, so they do not wait for the notation to be worked out.
  const listed = style === undefined ? readListing(text) : undefined;
  if (typeof listed === "number") return listed;

  const body = unwrap(text);
  const start = text.indexOf(body);
  const notation = style === undefined ? styleOf(text) : checkStyle(style);
  // No text at all is far more likely a missing setting than a wish for mode 0.
  if (!/[^\s|,;]/.test(body)) return syntaxIssue(start, "a mode such as 644, rw-r--r-- or u=rw,go=r");
  if (notation === "names") {
    const digits = /^0x0*(\d+)$/i.exec(body)?.[1] ?? "";
    if (!isCommonMode(digits)) return undefined;
    return { kind: "two-readings", reason: "0x is hexadecimal", likely: `0o${digits}`, position: start };
  }
  const mode = READERS[notation](body);
  if (typeof mode === "number") return mode & MODE_BITS;
  return "position" in mode ? { ...mode, position: start + mode.position } : mode;
}
