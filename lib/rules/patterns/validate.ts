// What can be wrong with a pattern.
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { expandPattern, MOST_GLOBS } from "./glob.ts";
import { literalName, readPart } from "./name.ts";

const LONGEST_PATTERN = 1024;

const MALFORMED = "its brackets or braces are not well formed: close them, or put a backslash before a plain one";

function partProblem(part: string): string | undefined {
  if (part === "." || part === "..") return 'it has a name "." or "..": write it from the root down';
  const unescaped = part.replace(/\\\W/g, "x");
  if (/\{\w+\.\.\w+\}/.test(unescaped)) return "a range is of numbers or single letters: list the names with commas";
  if (unescaped.includes("\\")) return "a backslash only makes punctuation plain: use / between names";
  if (literalName(part) !== undefined || readPart(part, true).length > 0) return undefined;
  return MALFORMED;
}

function hasOpenBrace(parts: readonly string[]): boolean {
  return /\{[^}]*$/.test(parts.join("/").replace(/\\./gs, ""));
}

/** What is wrong with a pattern, with the way out; or `undefined`. */
export function patternProblem(pattern: string): string | undefined {
  if (pattern.trim() === "") return 'it is empty; "**" matches everything';
  if (pattern.startsWith("!")) return 'a leading "!" does not negate: list what to leave out under "except"';
  if (pattern.length > LONGEST_PATTERN) return `it is over ${LONGEST_PATTERN} characters: split it into several`;
  const globs = expandPattern(pattern)?.map(({ parts }) => parts);
  if (!globs) return `its braces stand for over ${MOST_GLOBS} patterns: use a wildcard, or split it into several`;
  return (
    [...new Set(globs.flat())].map(partProblem).find(Boolean) ?? (globs.some(hasOpenBrace) ? MALFORMED : undefined)
  );
}

/** One pattern or a list of them, from an option. */
export function checkPatterns(patterns: unknown): string[] {
  return Array.from(Array.isArray(patterns) ? patterns : [patterns], (pattern) => {
    const problem = typeof pattern === "string" ? patternProblem(pattern) : "expected text";
    return problem ? fail("INVALID_OPTION", `Cannot use the pattern ${show(pattern)}: ${problem}`, pattern) : pattern;
  });
}
