// What a change of mode gives to a file's group and to others. Its owner is left out, who can set any mode anyway.
import { SPECIAL_BITS, STICKY_BIT } from "../../mode/index.ts";

const OWNER_READ_AND_SEARCH = 0o500;
const GROUP_AND_OTHER_RIGHTS = 0o077;
const GROUP_AND_OTHER_SEARCH = 0o011;
const SET_ID_BITS = SPECIAL_BITS & ~STICKY_BIT;

/** Whether they can do something new with a file. With setuid or setgid they run it with more power. */
export function opensFile(before: number, after: number): boolean {
  return (after & ~before & (GROUP_AND_OTHER_RIGHTS | SET_ID_BITS)) !== 0;
}

/** Whether they can do something new with a directory. Without the sticky bit they can delete more. */
export function opensDirectory(before: number, after: number): boolean {
  return (after & ~before & GROUP_AND_OTHER_RIGHTS) !== 0 || (before & ~after & STICKY_BIT) !== 0;
}

/** Whether some of them can no longer get at what is in a directory. */
export function shutsOut(before: number, after: number): boolean {
  return (before & ~after & GROUP_AND_OTHER_SEARCH) !== 0;
}

/** A directory's mode until the last pass: it has lost what it is to lose and opens nothing, and its owner can still get in. */
export function interimMode(before: number, after: number): number {
  return (after & ~(~before & GROUP_AND_OTHER_RIGHTS)) | (before & (OWNER_READ_AND_SEARCH | STICKY_BIT));
}
