// Globs, as picomatch reads them once its surprises are turned off.
// biome-ignore lint/suspicious/noTsIgnore: picomatch has no types, unless the project that compiles this has added them.
// @ts-ignore
import picomatch from "picomatch";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { expandBraces } from "./braces.ts";

/** What a pattern is tested against. */
export interface Candidate {
  /** "" for the root. */
  readonly relativePath: string;
  readonly name: string;
  readonly isDirectory: boolean;
}

export type Matcher = (candidate: Candidate) => boolean;

// Deno infers a type from picomatch's source, and misses this member.
const { makeRe } = picomatch as unknown as { makeRe(glob: string, options: object): RegExp };

const OPTIONS = {
  // Without "s", `**` misses a name that has a newline.
  flags: "s",
  nobrace: true,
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
  const escaped = glob.replace(/\\.|\[[^\]/]+\]|[(){}|+"@]/gs, (text) => (text.length === 1 ? `\\${text}` : text));
  return makeRe(escaped, { ...OPTIONS, dot });
}

/** A pattern without what ties it to the root or to directories. */
function bodyOf(pattern: string): string {
  return pattern.replace(/\/+/g, "/").replace(/^(\.?\/)+|\/$|^\.$/g, "");
}

const LONGEST_PATTERN = 1024;
const MOST_ALTERNATIVES = 256;

/** A regular expression tries every way to share a name out among its stars: about this many for each that is free. */
const TRIES_PER_STAR = 64;
const MOST_TRIES = 2 ** 21;

/** The stars that have a choice: all but the last in each name, and all but the last `**`. */
function countFreeStars(glob: string): number {
  const names = glob.replace(/\\.|\[[^\]/]+\]/gs, "x").split("/");
  const anyDepths = names.filter((name, index) => name === "**" && names[index - 1] !== "**").length;
  const free = (count = 0): number => Math.max(0, count - 1);
  return names.reduce((sum, name) => sum + free(name.match(/\*+/g)?.length), free(anyDepths));
}

/** What is wrong with one of the globs that a pattern's braces stand for. */
function globProblem(glob: string): string | undefined {
  const unescaped = glob.replace(/\\\W/g, "x");
  if (/(^|\/)\.\.?(\/|$)/.test(glob)) return 'it has a name "." or "..": write it from the root down';
  if (/\{\w+\.\.\w+\}/.test(unescaped)) return "a range is of single characters: list the names with commas";
  if (unescaped.includes("\\")) return "a backslash only makes punctuation plain: use / between names";
  const malformed = "its brackets or braces are not well formed: close them, or put a backslash before a plain one";
  if (/\{[^}]*$/.test(unescaped)) return malformed;
  try {
    if (glob) toRegExp(glob, true);
    return undefined;
  } catch {
    return malformed;
  }
}

/** What is wrong with a pattern, with the way out; or `undefined`. */
export function patternProblem(pattern: string): string | undefined {
  if (pattern.trim() === "") return 'it is empty; "**" matches everything';
  if (pattern.startsWith("!")) return 'a leading "!" does not negate: list what to leave out under "except"';
  if (pattern.length > LONGEST_PATTERN) return `it is over ${LONGEST_PATTERN} characters: split it into several`;
  const globs = expandBraces(pattern, MOST_ALTERNATIVES)?.map(bodyOf);
  if (!globs || globs.reduce((sum, glob) => sum + TRIES_PER_STAR ** countFreeStars(glob), 0) > MOST_TRIES) {
    return "matching it could take exponential time: use fewer stars and braces, or split it into several";
  }
  return globs.map(globProblem).find(Boolean);
}

function compileGlob(glob: string, asShell: boolean): Matcher {
  const body = bodyOf(glob);
  const directoriesOnly = glob.endsWith("/");
  const byName = !asShell && !glob.replace(/\/+$/, "").includes("/");
  // `dir/**` includes `dir`, and so `**` includes the root.
  const stem = body.replace(/(^|\/)\*\*(\/\*\*)*$/, "");
  const tests = [...new Set([body, stem])].filter(Boolean).map((text) => toRegExp(text, !asShell));
  return ({ relativePath, name, isDirectory }) => {
    if (directoriesOnly && !isDirectory) return false;
    if (relativePath === "") return stem === "";
    const text = byName ? name : relativePath;
    return tests.some((test) => test.test(text));
  };
}

/** The test for any of `patterns`, which have no fault. With `asShell` they are tied to the root and pass over dot files. */
export function compilePatterns(patterns: readonly string[], { asShell = false }: { asShell?: boolean } = {}): Matcher {
  const globs = patterns.flatMap((pattern) => expandBraces(pattern, MOST_ALTERNATIVES) ?? []).filter(Boolean);
  const matchers = globs.map((glob) => compileGlob(glob, asShell));
  return (candidate) => matchers.some((matches) => matches(candidate));
}

/** One pattern or a list of them, from an option. */
export function checkPatterns(patterns: unknown): string[] {
  return Array.from(Array.isArray(patterns) ? patterns : [patterns], (pattern) => {
    const problem = typeof pattern === "string" ? patternProblem(pattern) : "expected text";
    return problem ? fail("INVALID_OPTION", `Cannot use the pattern ${show(pattern)}: ${problem}`, pattern) : pattern;
  });
}
