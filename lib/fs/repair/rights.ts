// What a change of mode gives to whom. A file's owner is not counted among those that it opens to, since the
// owner can set any mode anyway.
import { GROUP_AND_OTHERS_BITS, SET_ID_BITS, STICKY_BIT } from "../../mode/index.ts";
import type { EntryChange } from "../change.ts";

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
function opensDirectory(before: number, after: number): boolean {
  return (after & ~before & GROUP_AND_OTHERS_BITS) !== 0 || (before & ~after & STICKY_BIT) !== 0;
}

/** Whether the change may let someone do something new with an entry, as any change of owners may. */
export function opens({ before, after, owners }: EntryChange, isDirectory: boolean): boolean {
  return owners !== undefined || (isDirectory ? opensDirectory : opensFile)(before, after);
}

/** The mode that gives only what both modes give. The sticky bit takes a right away, so it stays if either has it. */
export function commonMode(before: number, after: number): number {
  return (before & after) | ((before | after) & STICKY_BIT);
}

/** Whether the change stops the group or others from getting at what is in a directory. */
export function shutsOut(before: number, after: number): boolean {
  return (before & ~after & GROUP_AND_OTHER_SEARCH) !== 0;
}

/**
 * The mode that a directory has until the last pass. It has lost the rights that it is to lose, has gained none for the
 * group or others, and still lets its owner in.
 */
export function interimMode({ before, after, owners }: EntryChange): number {
  const kept = before & (OWNER_READ_AND_SEARCH | STICKY_BIT);
  if (!owners) return (after & ~(~before & GROUP_AND_OTHERS_BITS)) | kept;
  // It gains nothing until it has its new owners. But if only its group changes, its owner may need read and execute to walk it.
  return (
    commonMode(before, after) | kept | (owners.before.uid === owners.after.uid ? after & OWNER_READ_AND_SEARCH : 0)
  );
}

/** Whether the change lets a directory's owner list it or enter it, who could not before. */
export function letsOwnerIn(before: number, after: number): boolean {
  return (after & ~before & OWNER_READ_AND_SEARCH) !== 0;
}
