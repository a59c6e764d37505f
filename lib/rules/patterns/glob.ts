// A pattern, taken apart: its braces give globs, and each glob is a list of parts, one for each name of a path.
import { expandBraces } from "./braces.ts";
import { escapeGlob } from "./name.ts";

export const MOST_GLOBS = 256;

export interface Glob {
  /** What stands between its slashes. A part that is `**` matches any number of names. */
  readonly parts: readonly string[];
  /** Whether it has a leading or inner slash, which ties it to the root. */
  readonly isAnchored: boolean;
  /** Whether it ends in a slash. */
  readonly directoriesOnly: boolean;
}

/** Up to the next slash that is not in a class, as that of `[^/]` is. */
const PART = /(?:\\.?|\[[^\]]+\]|[^/])+/gs;

function readGlob(text: string): Glob {
  const glob = text.replace(/\\./gs, (escaped) => (escaped === "\\/" ? "/" : escaped));
  return {
    parts: glob.replace(/^(\.?\/)+|^\.$/g, "").match(PART) ?? [],
    isAnchored: /^\.?\/*$|\/[^/]/.test(glob),
    directoriesOnly: glob.endsWith("/"),
  };
}

/** The globs that a pattern's braces stand for, or `undefined` if they are too many. */
export function expandPattern(pattern: string): Glob[] | undefined {
  return expandBraces(pattern, MOST_GLOBS)?.filter(Boolean).map(readGlob);
}

/**
 * The pattern as a glob in which braces and backslashes are plain characters, to match a folder that is really called
 * `{a,b}`.
 */
export function readAsSpelt(pattern: string): Glob {
  const glob = readGlob(pattern);
  return { ...glob, parts: glob.parts.map((part) => (/[{}\\]/.test(part) ? escapeGlob(part) : part)) };
}
