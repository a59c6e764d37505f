// Globs, as picomatch reads them once its surprises are turned off.
// biome-ignore lint/suspicious/noTsIgnore: picomatch has no types, unless the project that compiles this has added them.
// @ts-ignore
import picomatch from "picomatch";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { excessOf } from "./cost.ts";

/** What a pattern is tested against. */
export interface Candidate {
  /** "" for the root. */
  readonly relativePath: string;
  readonly name: string;
  readonly isDirectory: boolean;
}

export type Matcher = (candidate: Candidate) => boolean;

const OPTIONS = {
  // Without "s", `**` misses a name that has a newline.
  flags: "s",
  noextglob: true,
  nonegate: true,
  posix: true,
  strictBrackets: true,
  fastpaths: false,
  windows: false,
  // Without it, a pattern that makes a bad regular expression matches nothing in silence.
  debug: true,
};

function toRegExp(glob: string, dot: boolean): RegExp {
  // picomatch would give these their meaning in a regular expression, or drop them.
  const escaped = glob.replace(/\\.|\[[^\]/]+\]|[()|+"@]/gs, (text) => (text.length === 1 ? `\\${text}` : text));
  return picomatch.makeRe(escaped, { ...OPTIONS, dot });
}

/** A pattern without what ties it to the root or to directories. */
function bodyOf(pattern: string): string {
  return pattern.replace(/\/+/g, "/").replace(/^(\.?\/)+|\/$|^\.$/g, "");
}

/** What is wrong with a pattern, with the way out; or `undefined`. */
export function faultOf(pattern: string): string | undefined {
  if (pattern.trim() === "") return 'it is empty; "**" matches everything';
  if (pattern.startsWith("!")) return 'a leading "!" does not negate: list what to leave out under "except"';
  const excess = excessOf(pattern);
  if (excess) return excess;
  const body = bodyOf(pattern);
  if (/(^|\/)\.\.?(\/|$)/.test(body)) return 'it has a name "." or "..": write it from the root down';
  if (/\{(\w{2,}\.\.\w+|\w+\.\.\w{2,})\}/.test(body))
    return "a range is of single characters: list the names with commas";
  if (/(^|[^\\])(\\\\)*\\$/.test(body)) return "it ends in a backslash: use / between names";
  try {
    if (body) toRegExp(body, true);
    return undefined;
  } catch {
    return "its brackets or braces are not well formed: close them, or put a backslash before a plain one";
  }
}

/** The test for a pattern that has no fault. With `asShell` it is tied to the root and passes over dot files. */
export function matcherOf(pattern: string, { asShell = false }: { asShell?: boolean } = {}): Matcher {
  const body = bodyOf(pattern);
  const directoriesOnly = pattern.endsWith("/");
  const byName = !asShell && !pattern.replace(/\/+$/, "").includes("/");
  // `dir/**` includes `dir`, and so `**` includes the root.
  const stem = body.replace(/(^|\/)\*\*(\/\*\*)*$/, "");
  const tests = [...new Set([body, stem])].filter(Boolean).map((glob) => toRegExp(glob, !asShell));
  return ({ relativePath, name, isDirectory }) => {
    if (directoriesOnly && !isDirectory) return false;
    if (relativePath === "") return stem === "";
    const text = byName ? name : relativePath;
    return tests.some((test) => test.test(text));
  };
}

/** The test for any of `patterns`. */
export function anyOf(patterns: readonly string[]): Matcher {
  const matchers = patterns.map((pattern) => matcherOf(pattern));
  return (candidate) => matchers.some((matches) => matches(candidate));
}

/** One pattern or a list of them, from an option. */
export function checkPatterns(patterns: unknown): string[] {
  return Array.from(Array.isArray(patterns) ? patterns : [patterns], (pattern) => {
    const fault = typeof pattern === "string" ? faultOf(pattern) : "expected text";
    return fault ? fail("INVALID_OPTION", `Cannot use the pattern ${show(pattern)}: ${fault}`, pattern) : pattern;
  });
}
