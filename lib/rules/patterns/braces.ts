// Braces are expanded first, so that `{bin/**,src}` becomes two ordinary globs.
import { expand } from "brace-expansion";

/**
 * The parts of a pattern that brace expansion must not touch: an escape, which it would undo; a class, whose commas are
 * no list; and `$`, after which it would take braces for a shell's variable. During the expansion, each is replaced by
 * its index between two NULs.
 */
const KEPT = /\\.|\[[^\]/]+\]|[$\0]/gs;

/** `{a..z}` as `[a-z]`, which is one glob and not 26. */
function rangesAsClasses(pattern: string): string {
  return pattern.replace(/(?<!\\)\{(\w)\.\.(\w)\}/g, (range, first, last) =>
    first <= last ? `[${first}-${last}]` : range,
  );
}

/** Every glob that the braces stand for, or `undefined` if there are more than `most`. */
export function expandBraces(pattern: string, most: number): string[] | undefined {
  if (!pattern.includes("{")) return [pattern];
  const kept: string[] = [];
  const masked = rangesAsClasses(pattern).replace(KEPT, (text) => `\0${kept.push(text) - 1}\0`);
  const globs = expand(masked, { max: most + 1 });
  if (globs.length > most) return undefined;
  return [...new Set(globs)].map((glob) => glob.replace(/\0(\d+)\0/g, (_, index) => kept[index] as string));
}
