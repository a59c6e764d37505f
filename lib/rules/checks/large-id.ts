// The check for an owner or a group that cannot be unpacked in a container. Its repair depends on all of an archive's entries,
// so it is not in the list of checks that judge one at a time.
import { type AskedOwners, ID_KINDS, type Owners } from "../../internal/owners.ts";
import { EXECUTE_BITS, READ_BITS } from "../../mode/index.ts";
import type { Check, Subject } from "./check.ts";
import { isPrivileged } from "./secrets.ts";

export const LARGE_ID: Pick<Check, "name" | "settings"> = { name: "large-id", settings: ["package", "system"] };

/** A container's user namespace usually has 65,536 ids. */
const LARGEST_IN_CONTAINER = 65_535;

/** What is wrong with an entry's owners, if anything. An id that the rules decide is not looked at. */
export function findLargeId(owners: Owners, asked: AskedOwners): string | undefined {
  const kind = ID_KINDS.find((each) => owners[each] > LARGEST_IN_CONTAINER && asked[each] === undefined);
  return kind && `its ${kind} ${owners[kind]} is too large for a container`;
}

/** Whether an entry can be given to root with no harm: whoever could read it still can, and nothing runs as root by it. */
export function isPublic(subject: Subject, mode: number): boolean {
  const needed = subject.type === "directory" ? READ_BITS | EXECUTE_BITS : READ_BITS;
  return subject.type === "symlink" || ((mode & needed) === needed && !isPrivileged(subject, mode));
}
