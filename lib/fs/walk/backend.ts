// How a walk reaches entries. There are three ways: by path, pinned by descriptor, and by native calls.
import type { SystemPath } from "../adapter.ts";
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

/** Where an open directory is, in a form that another thread of the process can use. */
export interface Address {
  /** A path or a descriptor. */
  readonly via: string | number;
  /** Whether another user could swap its entries. */
  readonly shared: boolean;
}

export interface Directory {
  /** Without one, only the thread that opened it can use it. */
  readonly address: Address | undefined;
  /** Its names. `onDirectory` is told of those that may be directories, as far as that is known. */
  list(onDirectory?: (name: SystemPath) => void): Step<Iterable<SystemPath>>;
  find(name: string, follow: boolean): Handle;
  close(): void;
}

export interface Backend {
  /** The symlink guarantee holds for all but `"paths"`. */
  readonly kind: "native" | "pinned" | "paths";
  /** Finds the root of a walk. */
  find(path: string, follow: boolean): Handle;
  /** A directory that another thread holds open. */
  attach(address: Address): Directory;
  /** Whether a directory is the root of the file system. It is known not to be unless it `mayBeAnywhere`. */
  isTop(handle: Handle, mayBeAnywhere: boolean): boolean;
}

export function isSameFile(a: Handle, b: Handle): boolean {
  if (a.stat.ino !== b.stat.ino || a.stat.dev !== b.stat.dev) return false;
  return hasExactInode(a.stat) || a.identity() === b.identity();
}
