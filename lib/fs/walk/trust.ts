// Which directories another user could tamper with during a walk.
import { STICKY_BIT } from "../../mode/index.ts";
import type { System } from "../adapters/system.ts";
import { join } from "../path.ts";
import { isDirectory, type Stat } from "../stat.ts";
import { isSameFile } from "./backend.ts";
import { findByPath, type PathHandle } from "./by-path.ts";

const WRITABLE_BY_OTHERS = 0o022;

function isForeign(stat: Stat, user: number): boolean {
  return stat.uid !== 0 && stat.uid !== user;
}

/** Whether someone other than `user` or root could swap a directory's entries, as it was found or now with `mode`. */
export function isShared(stat: Stat, mode: number, user: number): boolean {
  return ((stat.mode | mode) & WRITABLE_BY_OTHERS) !== 0 || isForeign(stat, user);
}

/** In a sticky directory such as /tmp only its owner can move an entry, and that owner is checked in turn. */
export function isSafeAncestor(stat: Stat, user: number): boolean {
  return isDirectory(stat.mode) && !(stat.mode & STICKY_BIT ? isForeign(stat, user) : isShared(stat, 0, user));
}

/** An absolute path to a directory that no other user can redirect, if there is one. */
export function privatePath(system: System, directory: PathHandle, user: number): string | undefined {
  try {
    let path = "/";
    // From the top down, so that each look goes through directories that are already known to be safe.
    for (const name of directory.realPath().split("/").filter(Boolean)) {
      if (!isSafeAncestor(findByPath(system, path, false).stat, user)) return undefined;
      path = join(path, name);
    }
    return isSameFile(findByPath(system, path, false), directory) ? path : undefined;
  } catch {
    // Too long, or out of the caller's reach: descriptors still work.
    return undefined;
  }
}
