// Which directories another user could tamper with during a walk. Below the others, plain paths are safe and faster.
import type { Adapter, FileStat } from "../adapter.ts";
import { fromSystem, join, toSystem } from "../path.ts";
import { isDirectory, isSameFile, wholeMode } from "../stat.ts";

/** Whether someone other than `user` or root could swap a directory's entries while it has any of the bits of `mode`. */
export function isShared(stat: FileStat, mode: number, user: number): boolean {
  return (mode & 0o022) !== 0 || (stat.uid !== 0 && stat.uid !== user);
}

/** An absolute path to the directory at `pinned` that no other user can redirect, if there is one. */
export function privatePath(adapter: Adapter, pinned: string, stat: FileStat, user: number): string | undefined {
  try {
    const real = fromSystem(adapter.realPathSync(pinned));
    let path = "/";
    // From the top down, so that each look goes through directories that are already known to be safe.
    for (const name of real.split("/").filter(Boolean)) {
      const ancestor = adapter.statSync(toSystem(path), false);
      const mode = wholeMode(ancestor);
      // In a sticky directory such as /tmp only its owner can move an entry, and the next turn checks that owner.
      if (!isDirectory(mode) || isShared(ancestor, mode & 0o1000 ? 0 : mode, user)) return undefined;
      path = join(path, name);
    }
    return isSameFile(adapter.statSync(toSystem(path), false), stat) ? path : undefined;
  } catch {
    // Too long, or out of the caller's reach: descriptors still work.
    return undefined;
  }
}
