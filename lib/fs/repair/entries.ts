// What a repair asks of one entry. Each function reports its own failure.

import { formatOctal } from "../../mode/index.ts";
import { systemError } from "../errors.ts";
import { replacedError } from "../walk/backend.ts";
import type { WalkEntry } from "../walk/entry.ts";

/** Calls `onDone` only once the entry really has the mode. */
export function writeMode(entry: WalkEntry, wanted: number, onDone: () => void): void {
  entry.setMode(wanted, () => {
    if (entry.mode === wanted) return onDone();
    const reason = `the system made it ${formatOctal(entry.mode)}, not ${formatOctal(wanted)}`;
    entry.fail("write", systemError("ENOTSUP", reason), wanted);
  });
}

/** Text that is the same for all names of the entry's file. */
export function identify(entry: WalkEntry): string | undefined {
  try {
    return entry.handle.identity();
  } catch (cause) {
    entry.fail("access", cause);
    return undefined;
  }
}

/** Whether the entry is still the file that an earlier pass identified. */
export function isStill(entry: WalkEntry, identity: string): boolean {
  const now = identify(entry);
  if (now !== undefined && now !== identity) entry.fail("access", replacedError());
  return now === identity;
}
