import { EXECUTE_BITS } from "../../mode/index.ts";
import type { Check, Subject, Surroundings } from "./check.ts";
import { hasDataName, hasSourceName, isFixture } from "./names.ts";

/** A file with hard links is left alone, since another of its names may be a command's. */
function mayBeStray({ path, content, hasOtherNames }: Subject, mode: number): boolean {
  if (!(mode & EXECUTE_BITS) || hasOtherNames || (content !== "other" && content !== "private-key")) return false;
  return hasDataName(path) || hasSourceName(path);
}

/** A shell runs any text that has the execute bit, so even data may have a purpose. */
export function isSurelyData(subject: Subject, mode: number, { purposeOf }: Surroundings): boolean {
  return mayBeStray(subject, mode) && hasDataName(subject.path) && !purposeOf(subject);
}

/** An execute bit on a file that cannot be run. */
export const strayExecute: Check = {
  name: "stray-execute",
  settings: ["git", "package"],
  readsContent: (mode) => (mode & EXECUTE_BITS) !== 0,
  asksPurpose: mayBeStray,
  find(subject, mode, { purposeOf }) {
    if (!mayBeStray(subject, mode) || purposeOf(subject)) return undefined;
    const remedy = mode & ~EXECUTE_BITS;
    if (!hasDataName(subject.path)) return { reason: "it has no #! line", remedy, isDoubtful: true };
    if (isFixture(subject.path)) return { reason: "data, in a fixture or vendored code", remedy, isDoubtful: true };
    return { reason: "data cannot be run", remedy, isSafe: true };
  },
};
