// What a change of mode gives to whom. A file's owner is not counted among those that it opens to, since the
// owner can set any mode anyway.
import { GROUP_AND_OTHERS_BITS, SET_ID_BITS, STICKY_BIT } from "../../mode/index.ts";

const OWNER_READ_AND_SEARCH = 0o500;
const GROUP_AND_OTHER_SEARCH = 0o011;

/**
 * Whether the change lets the group or others do something new with a file. Setuid and setgid count, since they run it
 * with more power.
 */
export function opensFile(before: number, after: number): boolean {
  return (after & ~before & (GROUP_AND_OTHERS_BITS | SET_ID_BITS)) !== 0;
}

/**
 * Whether the change lets the group or others do something new with a directory. Losing the sticky bit counts, since
 * they can then delete more.
 */
export function opensDirectory(before: number, after: number): boolean {
  return (after & ~before & GROUP_AND_OTHERS_BITS) !== 0 || (before & ~after & STICKY_BIT) !== 0;
}

/** Whether the change stops the group or others from getting at what is in a directory. */
export function shutsOut(before: number, after: number): boolean {
  return (before & ~after & GROUP_AND_OTHER_SEARCH) !== 0;
}

/**
 * The mode that a directory has until the last pass. It has lost the rights that it is to lose, has gained none for the
 * group or others, and still lets its owner in.
 */
export function interimMode(before: number, after: number): number {
  return (after & ~(~before & GROUP_AND_OTHERS_BITS)) | (before & (OWNER_READ_AND_SEARCH | STICKY_BIT));
}

/** Whether the change lets a directory's owner list it or enter it, who could not before. */
export function letsOwnerIn(before: number, after: number): boolean {
  return (after & ~before & OWNER_READ_AND_SEARCH) !== 0;
}
