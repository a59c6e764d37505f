import { ROOT } from "../../internal/owners.ts";
import { SET_ID_BITS, SETGID_BIT } from "../../mode/index.ts";
import type { Check } from "./check.ts";

const SETUID = 0o4000;

/** A setuid or setgid bit in a package. A system has those on purpose, with one exception. */
export const setId: Check = {
  name: "set-id",
  settings: ["package", "system"],
  find({ type, gid }, mode, { setting, isDebianPackage }) {
    if (!(mode & SET_ID_BITS)) return undefined;
    if (setting === "package")
      return { reason: `it is ${mode & SETUID ? "setuid" : "setgid"}`, remedy: mode & ~SET_ID_BITS };
    // Each folder inherits the bit if the package is built below one that has it.
    const isInherited = isDebianPackage && type === "directory" && gid === ROOT && mode & SETGID_BIT;
    return isInherited ? { reason: "it is setgid, though its group is root", remedy: mode & ~SETGID_BIT } : undefined;
  },
};
