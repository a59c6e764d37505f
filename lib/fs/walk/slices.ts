// A walk makes sync calls in short slices, which is several times faster than a promise for each call.
import { setImmediate } from "node:timers";
import type { Steps } from "../steps.ts";

const SLICE_MS = 5;

/** How many calls are made between looks at the clock. Looking for every entry would make a walk 2% slower. */
const CALLS_PER_READING = 8;

/** Says when long work should give the event loop a turn. */
export class SliceTimer {
  #deadline = performance.now() + SLICE_MS;
  #calls = 0;
  readonly #signal: AbortSignal | undefined;

  constructor(signal?: AbortSignal) {
    this.#signal = signal;
  }

  isDue(): boolean {
    return ++this.#calls % CALLS_PER_READING === 0 && performance.now() > this.#deadline;
  }

  /** Gives the event loop a turn, and throws if the work was aborted meanwhile. */
  *pause(): Steps<void> {
    yield { sync() {}, async: () => new Promise<void>((resolve) => setImmediate(resolve)) };
    this.#signal?.throwIfAborted();
    this.#deadline = performance.now() + SLICE_MS;
  }
}

export function* forEachInSlices<Item>(
  items: Iterable<Item>,
  signal: AbortSignal | undefined,
  visit: (item: Item) => void,
): Steps<void> {
  const timer = new SliceTimer(signal);
  for (const item of items) {
    visit(item);
    if (timer.isDue()) yield* timer.pause();
  }
}
