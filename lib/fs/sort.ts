// One `sort` of a large tree's results would hold up the event loop for a tenth of a second or more.
import type { Steps } from "./steps.ts";
import { SliceTimer } from "./walk/slices.ts";

/** Sorting this many takes well under a millisecond. */
const SORTED_AT_ONCE = 512;

/** A merge sort that lets others run. Items with the same key stay in their order. */
export function* sortInSlices<Item>(
  items: readonly Item[],
  key: (item: Item) => string,
  timer: SliceTimer = new SliceTimer(),
): Steps<Item[]> {
  const comesFirst = (a: Item, b: Item): boolean => key(a) < key(b);
  if (items.length <= SORTED_AT_ONCE)
    return [...items].sort((a, b) => (comesFirst(a, b) ? -1 : Number(comesFirst(b, a))));
  const left = yield* sortInSlices(items.slice(0, items.length >> 1), key, timer);
  const right = yield* sortInSlices(items.slice(left.length), key, timer);
  if (timer.isDue()) yield* timer.pause();
  if (!comesFirst(right[0] as Item, left.at(-1) as Item)) return left.concat(right);
  const merged: Item[] = [];
  let [l, r] = [0, 0];
  while (l < left.length && r < right.length) {
    merged.push((comesFirst(right[r] as Item, left[l] as Item) ? right[r++] : left[l++]) as Item);
    if (timer.isDue()) yield* timer.pause();
  }
  return merged.concat(left.slice(l), right.slice(r));
}
