// How a walk reaches entries. There are three ways: by path, pinned by descriptor, and by native calls.
import type { Owners } from "../../internal/owners.ts";
import type { SystemPath } from "../adapter.ts";
import { systemError } from "../errors.ts";
import { hasExactInode, type Stat } from "../stat.ts";
import type { Step } from "../steps.ts";

/** A file that a walk has found, and the calls that can be made on it. Each throws as an adapter's call does. */
export interface Handle {
  /** Its stat, from when it was found. */
  readonly stat: Stat;
  /** Its stat, looked up again. */
  currentStat(): Stat;
  /** Sets the mode, or gives the step that does so if that has to be waited for. */
  chmod(mode: number): Step<void> | undefined;
  chown(owners: Owners): void;
  /**
   * A handle to use in the place of this one, which stays with the file even if another user swaps its name. It is this
   * same handle if that holds already, or if the backend has no guarantee.
   */
  pin(): Handle;
  /** For a handle that `pin` gave: whether the name by which it was opened has been removed since. */
  hasLostName(): boolean;
  /** Text that is the same for all names of one file, and for no other. */
  identity(): string;
  /** Up to `length` bytes of a regular file, from `position` on. The next call may overwrite them. */
  read(position: number, length: number): Uint8Array;
  /**
   * Opens it as a directory. `mode` is the mode that it has by now. It needs to be readable only if `toList` is true.
   */
  enter(mode: number, toList: boolean): Directory;
  release(): void;
}

export interface Directory {
  /** Its names. `onRegularFile` may be told of regular files, but only where it is safe to change them with no stat. */
  list(onRegularFile?: (name: SystemPath) => void): Step<Iterable<SystemPath>>;
  find(name: string, follow: boolean): Handle;
  /** Like `find`, but skips the stat. It is only for a name that `list` has passed to `onRegularFile`. */
  assumeRegularFile(name: string): Handle;
  close(): void;
}

export interface Backend {
  /**
   * Whether it has the symlink guarantee: no link can lead it out of a tree, even one that is swapped in during the
   * walk.
   */
  readonly hasGuarantee: boolean;
  /** Finds the root of a walk. */
  find(path: string, follow: boolean): Handle;
  /**
   * Whether a directory is `/`. `mayBeAnywhere` is true for the walk's root and a link's target, since only those need
   * the full check.
   */
  isTop(handle: Handle, mayBeAnywhere: boolean): boolean;
}

/** Linux puts this after the path in `/proc/self/fd` of a file whose name has been removed. */
export const DELETED_MARK = " (deleted)";

export function isSameFile(a: Handle, b: Handle): boolean {
  if (a.stat.ino !== b.stat.ino || a.stat.dev !== b.stat.dev) return false;
  return hasExactInode(a.stat) || a.identity() === b.identity();
}

/**
 * Thrown when a file has been replaced by a link since it was found. The file is gone and links are passed over, so
 * this is no failure.
 */
export class BecameLink extends Error {
  readonly code = "ENOENT";
  readonly reason = "it was replaced during the walk";
}

/**
 * The error for a file that has been replaced by another since it was found. Nobody has looked at the new one, so this
 * is a failure.
 */
export function replacedError(): Error {
  return systemError("ESTALE", "it was replaced or mounted over during the walk");
}
