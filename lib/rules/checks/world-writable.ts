import { GROUP_AND_OTHERS_BITS, OTHERS_WRITE, STICKY_BIT, WRITE_BITS } from "../../mode/index.ts";
import type { Check } from "./check.ts";

const SHARED_FOLDERS = ["tmp", "var/tmp"];

/** Writing to one of these is how it is used, and changes no file. */
const CHANNELS = ["character-device", "block-device", "socket"];

/** An entry that any user can change. */
export const worldWritable: Check = {
  name: "world-writable",
  settings: ["package", "system", "disk"],
  find({ path, type }, mode, { setting, top }) {
    if (!(mode & OTHERS_WRITE) || CHANNELS.includes(type)) return undefined;
    if (type === "directory" && mode & STICKY_BIT) return undefined;
    if (type === "directory" && SHARED_FOLDERS.some((folder) => path === top + folder)) {
      return { reason: "anyone can delete other users' files in it", remedy: mode | STICKY_BIT, isSafe: true };
    }
    // A system's services may rely on it.
    const remedy = mode & ~(WRITE_BITS & GROUP_AND_OTHERS_BITS);
    return { reason: "anyone can write to it", remedy, isSafe: setting === "package" };
  },
};
