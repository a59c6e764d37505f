import { OTHERS_BITS, OTHERS_READ } from "../../mode/index.ts";
import type { Check } from "./check.ts";
import { isSampleKey } from "./names.ts";

/** A private key that any user can read. It may have leaked already, so a person must look at it. */
export const readableKey: Check = {
  name: "readable-key",
  settings: ["package", "system", "disk"],
  readsContent: (mode) => (mode & OTHERS_READ) !== 0,
  // A broad rule such as `a+r` is no sign that its author thought of the key.
  outranksRules: true,
  find({ path, content }, mode) {
    if (content !== "private-key" || !(mode & OTHERS_READ)) return undefined;
    return { reason: "anyone can read this private key", remedy: mode & ~OTHERS_BITS, isDoubtful: isSampleKey(path) };
  },
};
