// A walk makes sync calls in short slices, which is several times faster than a promise for each call.
import { setImmediate } from "node:timers";
import type { Step } from "../steps.ts";

/** When a walk lets others run. */
export interface SliceTimer {
  isDue(): boolean;
  pause(): Step<void>;
}

const SLICE_MS = 5;

/** Gives the event loop a turn every few milliseconds. */
export function timeSlices(): SliceTimer {
  let deadline = performance.now() + SLICE_MS;
  const restart = (): void => {
    deadline = performance.now() + SLICE_MS;
  };
  return {
    isDue: () => performance.now() > deadline,
    pause: () => ({ sync: restart, async: () => new Promise<void>((resolve) => setImmediate(resolve)).then(restart) }),
  };
}
