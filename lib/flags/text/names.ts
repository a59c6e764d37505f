import { ModebitsError } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";

/** "Role flag", or "flag" for a definition with no name. */
export function noun(definition: string, thing: string): string {
  return `${definition} ${thing}`.trim();
}

/** The words of names text, each with its `index`. */
export function wordsOf(text: string): Iterable<RegExpExecArray> {
  return text.matchAll(/[^\s|,;]+/g);
}

function fold(name: string): string {
  return name.normalize().toLowerCase();
}

/** Finds the name that a word means: the exact one, or else one in another letter case if that has one meaning. */
export function nameFinder(masks: ReadonlyMap<string, unknown>): (word: string) => string | undefined {
  const folded = new Map<string, string>();
  for (const [name, mask] of masks) {
    const first = folded.get(fold(name)) ?? name;
    // No name is empty, so "" marks a word with two meanings.
    folded.set(fold(name), masks.get(first) === mask ? first : "");
  }
  return (word) => (masks.has(word) ? word : folded.get(fold(word)) || undefined);
}

/** The length of what differs between a common start and a common end: linear, since the word may be hostile. */
function distance(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  let start = 0;
  let end = 0;
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return Math.max(a.length, b.length) - start - end;
}

/** The error for a word that is none of `known`, with the nearest name if there is a near one. */
export function unknownFlag(
  definition: string,
  known: Iterable<string>,
  word: string,
  input: unknown = word,
  position?: number,
): ModebitsError {
  const names = [...known];
  let advice = `expected ${names.slice(0, 8).map(show).join(", ")}${names.length > 8 ? ", …" : ""}`;
  let best = Math.min(3, word.length);
  const folded = fold(word);
  for (const name of names) {
    const edits = distance(folded, fold(name));
    if (edits < best) [best, advice] = [edits, `did you mean ${show(name)}?`];
  }
  const message = `Unknown ${noun(definition, "flag")} ${show(word)}: ${advice}`;
  return new ModebitsError("UNKNOWN_FLAG", message, input, position);
}
