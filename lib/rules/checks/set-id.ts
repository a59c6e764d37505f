import { SET_ID_BITS } from "../../mode/index.ts";
import type { Check } from "./check.ts";

const SETUID = 0o4000;

/** A setuid or setgid bit in a package. */
export const setId: Check = {
  name: "set-id",
  settings: ["package"],
  find(_subject, mode) {
    if (!(mode & SET_ID_BITS)) return undefined;
    return { reason: `it is ${mode & SETUID ? "setuid" : "setgid"}`, remedy: mode & ~SET_ID_BITS };
  },
};
