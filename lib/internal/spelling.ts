// Finding what a misspelt word was meant to be.
import { show, showSome } from "./quote.ts";

/** `word` in the form in which letter case and the encoding of accents make no difference. */
export function fold(word: string): string {
  return word.normalize().toLowerCase();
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

/** The one of `names` that `word` is nearest to, if any is near. */
export function nearest(word: string, names: readonly string[]): string | undefined {
  const folded = fold(word);
  let best: string | undefined;
  let limit = Math.min(3, word.length);
  for (const name of names) {
    const edits = distance(folded, fold(name));
    if (edits < limit) [best, limit] = [name, edits];
  }
  return best;
}

/** Says that `word` is no `what`, with the nearest of `names` or else the choices. */
export function unknownWord(what: string, word: string, names: readonly string[]): string {
  const near = nearest(word, names);
  const advice = near === undefined ? `expected ${showSome(names)}` : `did you mean ${show(near)}?`;
  return `Unknown ${what} ${show(word)}: ${advice}`;
}
