// How a walk reaches entries. There are three ways: by path, pinned by descriptor, and by native calls.
import type { SystemPath } from "../adapter.ts";
import { systemError } from "../errors.ts";
import { hasExactInode, type Stat } from "../stat.ts";
import type { Step } from "../steps.ts";

/** A file that has been found. Each call throws as an adapter's does. */
export interface Handle {
  /** As it was found. */
  readonly stat: Stat;
  /** The whole `st_mode`, looked up again. */
  currentMode(): number;
  /** Sets the mode, or gives the step that does so if that has to be waited for. */
  chmod(mode: number): Step<void> | undefined;
  /** Text that is the same for all names of one file, and for no other. */
  identity(): string;
  /** Up to `length` bytes of a regular file, from `position` on. They are good until the next call. */
  read(position: number, length: number): Uint8Array;
  /** Opens it as a directory, which by now has `mode`. Unless it is to be listed, it need not be readable. */
  enter(mode: number, toList: boolean): Directory;
  release(): void;
}

export interface Directory {
  /** Its names. `onRegularFile` may be told of regular files, but only where it is safe to change them with no stat. */
  list(onRegularFile?: (name: SystemPath) => void): Step<Iterable<SystemPath>>;
  find(name: string, follow: boolean): Handle;
  /** As `find` with no stat, for a name that `onRegularFile` was told of. */
  assumeRegularFile(name: string): Handle;
  close(): void;
}

export interface Backend {
  /** Whether no symlink can lead it out of a tree, even one that is swapped in. */
  readonly hasGuarantee: boolean;
  /** Finds the root of a walk. */
  find(path: string, follow: boolean): Handle;
  /** Whether a directory is the root of the file system. It is known not to be unless it `mayBeAnywhere`. */
  isTop(handle: Handle, mayBeAnywhere: boolean): boolean;
}

export function isSameFile(a: Handle, b: Handle): boolean {
  if (a.stat.ino !== b.stat.ino || a.stat.dev !== b.stat.dev) return false;
  return hasExactInode(a.stat) || a.identity() === b.identity();
}

/** A name led to a link where it had led to a file. That file is gone, and links are passed over. */
export class BecameLink extends Error {
  readonly code = "ENOENT";
  readonly reason = "it was replaced during the walk";
}

/** A name led to another file than before. Nobody has looked at that one, so this is a failure. */
export function replacedError(): Error {
  return systemError("ESTALE", "it was replaced or mounted over during the walk");
}
