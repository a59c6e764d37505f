import { EXECUTE_BITS, executeOfReaders, OWNER_EXECUTE } from "../../mode/index.ts";
import type { Check, Setting } from "./check.ts";
import { mayBeCommand } from "./names.ts";

/** Anyone may install a package, so there everyone who can read a program must be able to run it. */
const mustRun = (setting: Setting): number => (setting === "package" ? EXECUTE_BITS : OWNER_EXECUTE);

/** A script or a program that is meant to be run, and cannot be. */
export const notExecutable: Check = {
  name: "not-executable",
  settings: ["git", "package", "system"],
  readsContent: () => true,
  asksPurpose: (subject, mode, setting) => (mustRun(setting) & ~mode) !== 0 && mayBeCommand(subject),
  find(subject, mode, { setting, purposeOf, isCleared }) {
    const lacking = executeOfReaders(mode) & mustRun(setting) & ~mode;
    const purpose = lacking && purposeOf(subject);
    if (!purpose || !mayBeCommand(subject)) return undefined;
    const { verdict, reason } = purpose;
    if (isCleared(subject)) {
      return verdict === "certain" ? { reason: `${reason}, but this commit clears its execute bit` } : undefined;
    }
    // Installers give a package's `bin` its execute bit.
    const isDoubtful = verdict === "doubtful" || (verdict === "bin" && setting === "package");
    return { reason, remedy: mode | executeOfReaders(mode), isSafe: true, isDoubtful };
  },
};
