// The part of a glob that matches one name. picomatch never sees a slash between names, so no wildcard can cross one.
// biome-ignore lint/suspicious/noTsIgnore: picomatch has no types, unless the project that compiles this has added them.
// @ts-ignore
import picomatch from "picomatch";

// Deno infers a type from picomatch's source, and misses this member.
const { parse } = picomatch as unknown as { parse(glob: string, options: object): { output: string } };

const OPTIONS = {
  nonegate: true,
  posix: true,
  strictBrackets: true,
  fastpaths: false,
  windows: false,
};

/** The one name that a part spells, or `undefined` if it has a wildcard or a bracket. */
export function literalName(part: string): string | undefined {
  return /[*?[\]]/.test(part.replace(/\\./gs, "")) ? undefined : part.replace(/\\(.)/gs, "$1");
}

/** `text` with a backslash before each character that means something in a glob. */
export function escapeGlob(text: string): string {
  return text.replace(/[*?[\]{}\\]/g, "\\$&");
}

/** A part as picomatch must be given it. */
function forPicomatch(part: string): string {
  return part.replace(/\\.|\[[^\]]+\]|[(){}|+"@]/gs, (text) => {
    // picomatch merges escaped backslashes, and loops forever if a glob ends with several.
    if (text === "\\\\") return "\\x5c";
    // picomatch would give these single characters their meaning in a regular expression, or drop them.
    return text.length === 1 ? `\\${text}` : text;
  });
}

/** What picomatch writes for a `*`. */
const STAR = "[^/]*?";

/**
 * A regular expression would try every way to divide a name among its stars. But what stands between two stars can always take
 * the first place where it fits. A look-ahead is never tried again, so it holds the text to that place.
 */
function withoutBacktracking(source: string): string {
  const pieces = source.split(STAR);
  const isBetweenStars = (index: number): boolean => index < pieces.length - 1;
  return pieces.reduce(
    (before, piece, index) => before + (isBetweenStars(index) ? `(?=(${STAR}${piece}))\\${index}` : STAR + piece),
  );
}

/** The regular expression for a part, or `undefined` if its brackets make none. */
function toRegExp(part: string, options: object): RegExp | undefined {
  try {
    const output = withoutBacktracking(parse(forPicomatch(part), { ...OPTIONS, ...options }).output);
    // The "u" flag makes `?` match a whole character, even an emoji. But it refuses most escaped punctuation, so that
    // is written by its code.
    const byCode = (_: string, mark: string): string => `\\u{${mark.codePointAt(0)?.toString(16)}}`;
    return new RegExp(`^(?:${output.replace(/\\(\W)/gu, byCode)})$`, "su");
  } catch {
    return undefined;
  }
}

/** Brackets as web frameworks put them in names: `[id]`, `[...slug]`, `[[lang]]`. */
const BRACKETED = /\[\[[^[\]]+\]\]|\[[^[\]]+\]/g;

/** Brackets that can only be meant as a class: `[a-z]`, `[[:alpha:]]`. */
const CLASS_ONLY = /^\[[!^]?(.-.)+\]$|\[:/su;

/**
 * The ways to read a part: with all its brackets as classes, with each as a class or as plain text, and with all as plain text.
 * None means that it is malformed.
 */
export function readPart(part: string, matchesDotFiles: boolean): RegExp[] {
  const dot = matchesDotFiles;
  const asClasses = toRegExp(part, { dot, literalBrackets: false });
  const asText = part.replace(BRACKETED, (text) => (asClasses || !CLASS_ONLY.test(text) ? escapeGlob(text) : text));
  const readings = asText === part ? [asClasses] : [asClasses, toRegExp(part, { dot }), toRegExp(asText, { dot })];
  return readings.filter((reading) => reading !== undefined);
}
