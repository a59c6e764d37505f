import { EXECUTE_BITS, OTHERS_BITS, READ_BITS } from "../../mode/index.ts";
import type { Check } from "./check.ts";

/** An entry of a package that only the user who unpacks it can use. It may be private on purpose. */
export const unreadable: Check = {
  name: "unreadable",
  settings: ["package"],
  // A private key is known by its content.
  readsContent: () => true,
  find(subject, mode, { guardsSecret }) {
    const isFolder = subject.type === "directory";
    const needed = (isFolder ? READ_BITS | EXECUTE_BITS : READ_BITS) & OTHERS_BITS;
    if ((mode & needed) === needed || guardsSecret(subject)) return undefined;
    const remedy = mode | READ_BITS | (isFolder || mode & EXECUTE_BITS ? EXECUTE_BITS : 0);
    // Several of Python's build tools leave these files private, and installers give them new modes.
    const isDoubtful = subject.path.includes(".dist-info/");
    return { reason: `other users cannot ${mode & needed & READ_BITS ? "enter" : "read"} it`, remedy, isDoubtful };
  },
};
