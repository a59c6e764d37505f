// Octal digits: `644`, `0o644`, or a whole `st_mode` such as `100644`.
import { type SyntaxIssue, syntaxIssue } from "../../internal/issues.ts";
import { MODE_BITS } from "../bits.ts";
import { fileType } from "../stat.ts";

/** How git lists a submodule. */
export const GITLINK = 0o160000;

export function formatOctal(mode: number): string {
  return (mode & MODE_BITS).toString(8).padStart(4, "0");
}

/** Reads digits without surrounding white space. The result keeps the bits of a file's type. */
export function readOctal(text: string): number | SyntaxIssue {
  const [whole = "", digits = ""] = /^(?:0o)?([0-7]*)/i.exec(text) as string[];
  if (!digits || whole !== text) return syntaxIssue(whole.length, "an octal digit, 0 to 7");
  const bits = Number.parseInt(digits, 8);
  const isWholeMode = bits <= 0xffff && (bits === GITLINK || fileType(bits) !== "unknown");
  return bits <= MODE_BITS || isWholeMode ? bits : syntaxIssue(0, "at most 7777, or a whole st_mode such as 100644");
}
