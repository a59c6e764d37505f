import { executeOfReaders, executeOfWriters, OWNER_EXECUTE, OWNER_READ } from "../../mode/index.ts";
import type { Check } from "./check.ts";

/** A folder that its own owner can list, and cannot enter. */
export const closedFolder: Check = {
  name: "closed-folder",
  settings: ["package", "system", "disk"],
  find(subject, mode, { guardsSecret, guardsPrivilege }) {
    if (subject.type !== "directory" || (mode & (OWNER_READ | OWNER_EXECUTE)) !== OWNER_READ) return undefined;
    // A class that has write would, with execute, gain the right to replace what is in the folder.
    const others =
      guardsSecret(subject) || guardsPrivilege(subject) ? 0 : executeOfReaders(mode) & ~executeOfWriters(mode);
    return { reason: "its owner cannot enter it", remedy: mode | OWNER_EXECUTE | others, isSafe: true };
  },
};
