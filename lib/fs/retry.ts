import { errorCode } from "./errors.ts";

const PAUSE_MS = 2;

/** Repeats a call for as long as it asks for that with `EAGAIN` or `EINTR`. The thread sleeps between tries. */
export function retryWhileBusy<Result>(call: () => Result, longestWaitMs: number = Number.POSITIVE_INFINITY): Result {
  for (let waited = 0; ; waited += PAUSE_MS) {
    try {
      return call();
    } catch (error) {
      if (waited >= longestWaitMs || !["EAGAIN", "EINTR"].includes(errorCode(error))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}
