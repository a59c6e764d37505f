// Finding what a misspelt word was meant to be.
import { show, showSome } from "./quote.ts";

/** `word` in the form in which letter case and the encoding of accents make no difference. */
export function fold(word: string): string {
  return word.normalize().toLowerCase();
}

/**
 * Whether at most `edits` turn `a` into `b`. An edit adds, drops or changes a letter, or swaps two neighbours. For a
 * fixed count of edits the time is linear, which matters since the word may be hostile.
 */
function isWithin(edits: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  const skipping = (ofA: number, ofB: number): boolean => isWithin(edits - 1, a.slice(at + ofA), b.slice(at + ofB));
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at];
  return skipping(1, 1) || skipping(1, 0) || skipping(0, 1) || (isSwap && skipping(2, 2));
}

/** The one of `names` that `word` is nearest to, if any is near. */
export function nearest(word: string, names: readonly string[]): string | undefined {
  const folded = fold(word);
  const candidates = names.map(fold);
  const mostEdits = Math.min(2, word.length - 1);
  for (let edits = 0; edits <= mostEdits; edits++) {
    const index = candidates.findIndex((name) => isWithin(edits, folded, name));
    if (index >= 0) return names[index];
  }
  return undefined;
}

/** Says that `word` is no `what`, with the nearest of `names` or else the choices. */
export function unknownWord(what: string, word: string, names: readonly string[]): string {
  const near = nearest(word, names);
  const advice = near === undefined ? `expected ${showSome(names)}` : `did you mean ${show(near)}?`;
  return `Unknown ${what} ${show(word)}: ${advice}`;
}
