// Reaching entries by native calls, each relative to its directory's descriptor and told not to follow a link.
//
// A name can lead to another file from one call to the next. A stat or a chmod is safe all the same, since neither follows
// a link. Whatever is opened is compared with what was found, and is not used if it is another file. A chown could give away
// a hard link that has taken the name, so where others can change the directory, the file is first pinned.
import { lazy } from "../../internal/memo.ts";
import type { Owners } from "../../internal/owners.ts";
import { TYPE_BITS } from "../../mode/index.ts";
import type { SystemPath } from "../adapter.ts";
import { CONSTANTS as C } from "../adapters/native/abi.ts";
import type { NativeCalls, NativeStat } from "../adapters/native/calls.ts";
import { nativeNames } from "../adapters/native/names.ts";
import { errorCode } from "../errors.ts";
import { ASSUMED_FILE, isSymlink } from "../stat.ts";
import { atOnce, type Step } from "../steps.ts";
import { type Backend, BecameLink, DELETED_MARK, type Directory, type Handle, replacedError } from "./backend.ts";

function formatIdentity({ dev, ino, inoLow }: NativeStat): string {
  return `${dev}:${ino}:${inoLow}`;
}

/**
 * Whether two stats are of the same file. An inode's number can be used again once its file is removed, so the type is
 * compared too.
 */
function isSame(a: NativeStat, b: NativeStat): boolean {
  return a.ino === b.ino && a.inoLow === b.inoLow && a.dev === b.dev && ((a.mode ^ b.mode) & TYPE_BITS) === 0;
}

/** An open directory, in which names are looked up. */
interface Base {
  readonly descriptor: number;
  /** How many directories lie above it. */
  readonly depth: number;
  /** Closes the descriptor while a subdirectory is walked, so that deep trees do not run out. */
  suspend?(): void;
}

/** A file that is known by its name in an open directory; or, with the name "", by a descriptor of its own. */
class NamedHandle implements Handle {
  readonly stat: NativeStat;
  protected readonly calls: NativeCalls;
  protected readonly base: Base;
  readonly #name: string;

  constructor(calls: NativeCalls, base: Base, name: string, stat: NativeStat) {
    this.calls = calls;
    this.base = base;
    this.#name = name;
    this.stat = stat;
  }

  currentStat(): NativeStat {
    // The inode is not compared: on overlayfs the write itself can give the name another.
    return this.calls.stat(this.base.descriptor, this.#name);
  }

  chmod(mode: number): undefined {
    try {
      this.calls.chmod(this.base.descriptor, this.#name, mode);
    } catch (error) {
      if (errorCode(error) !== "ENOTSUP") throw error;
      // Either the name was a link at that instant, or the file system has no modes. Opening the file and trying again
      // tells which.
      const pin = this.open(C.O_PATH);
      try {
        this.calls.chmod(pin, "", mode);
      } finally {
        this.calls.close(pin);
      }
    }
  }

  chown({ uid, gid }: Owners): void {
    this.calls.chown(this.base.descriptor, this.#name, uid, gid);
  }

  pin(): Handle {
    const held = hold(this.calls, this.base, this.#name, false);
    if (isSame(held.stat, this.stat)) return held;
    held.release();
    throw this.#explainReplacement(held.stat);
  }

  hasLostName(): boolean {
    return false;
  }

  identity(): string {
    return formatIdentity(this.stat);
  }

  /** Opens `name`, if that is still this file. */
  protected reopen(base: Base, name: string, flags: number): number {
    let descriptor: number;
    try {
      descriptor = this.calls.open(base.descriptor, name, flags);
    } catch (error) {
      if (!["ELOOP", "ENOTDIR"].includes(errorCode(error))) throw error;
      throw this.#explainReplacement(this.calls.stat(base.descriptor, name));
    }
    try {
      const opened = this.calls.stat(descriptor, "");
      if (isSame(opened, this.stat)) return descriptor;
      throw this.#explainReplacement(opened);
    } catch (error) {
      this.calls.close(descriptor);
      throw error;
    }
  }

  /**
   * The error for a name that led to another file when it was opened. If it now leads to this file again, it was a link
   * for an instant.
   */
  #explainReplacement(now: NativeStat): Error {
    return isSymlink(now.mode) || isSame(now, this.stat) ? new BecameLink() : replacedError();
  }

  protected open(flags: number): number {
    return this.reopen(this.base, this.#name, flags | this.calls.flags.O_NOFOLLOW);
  }

  read(position: number, length: number): Uint8Array {
    const { calls } = this;
    const flags = C.O_RDONLY | C.O_NONBLOCK | C.O_NOCTTY;
    // Open it with O_PATH first, and then open that descriptor for reading. What is read can then never be a FIFO or a
    // device.
    const pin = this.open(C.O_PATH);
    let descriptor: number | undefined;
    try {
      try {
        descriptor = calls.open(C.AT_FDCWD, `/proc/self/fd/${pin}`, flags);
      } catch (error) {
        if (errorCode(error) !== "ENOENT") throw error;
        // Without /proc, it must be opened by name. A FIFO that is swapped in at this instant is then opened, but never
        // waited for or read.
        descriptor = this.open(flags);
      }
      return calls.read(descriptor, position, length);
    } finally {
      calls.close(pin);
      if (descriptor !== undefined) calls.close(descriptor);
    }
  }

  enter(_mode: number, toList: boolean): Directory {
    const open = (flags: number): number => {
      const descriptor = this.open(flags | this.calls.flags.O_DIRECTORY);
      this.base.suspend?.();
      return descriptor;
    };
    return new NativeDirectory(this.calls, open(toList ? C.O_RDONLY : C.O_PATH), this.base.depth + 1, () =>
      open(C.O_PATH),
    );
  }

  release(): void {}
}

/** The walk's root, the target of a link, or a pinned file. It is kept open, so that its path is resolved only once. */
class HeldHandle extends NamedHandle {
  readonly #origin: readonly [base: Base, path: string];

  constructor(calls: NativeCalls, descriptor: number, base: Base, path: string) {
    super(calls, { descriptor, depth: base.depth }, "", calls.stat(descriptor, ""));
    this.#origin = [base, path];
  }

  protected override open(flags: number): number {
    try {
      return this.calls.open(this.base.descriptor, ".", flags);
    } catch {
      // It is no directory, or one that can be read but not searched.
      return this.reopen(...this.#origin, flags);
    }
  }

  override pin(): Handle {
    return this;
  }

  override hasLostName(): boolean {
    try {
      return this.calls.readLink(`/proc/self/fd/${this.base.descriptor}`).endsWith(DELETED_MARK);
    } catch (error) {
      // Without /proc there is no way to tell.
      if (errorCode(error) === "ENOENT") return false;
      throw error;
    }
  }

  override release(): void {
    this.calls.close(this.base.descriptor);
  }
}

function hold(calls: NativeCalls, base: Base, path: string, follow: boolean): Handle {
  const descriptor = calls.open(base.descriptor, path, follow ? C.O_PATH : C.O_PATH | calls.flags.O_NOFOLLOW);
  try {
    return new HeldHandle(calls, descriptor, base, path);
  } catch (error) {
    calls.close(descriptor);
    throw error;
  }
}

/** Near the root every directory stays open. Deeper, only one in this many does, so that no depth runs out of descriptors. */
const OPEN_LEVELS = 24;

class NativeDirectory implements Directory, Base {
  readonly depth: number;
  readonly #calls: NativeCalls;
  readonly #reopen: () => number;
  #descriptor: number | undefined;

  constructor(calls: NativeCalls, descriptor: number, depth: number, reopen: () => number) {
    this.depth = depth;
    this.#calls = calls;
    this.#reopen = reopen;
    this.#descriptor = descriptor;
  }

  get descriptor(): number {
    this.#descriptor ??= this.#reopen();
    return this.#descriptor;
  }

  suspend(): void {
    if (this.depth > OPEN_LEVELS && this.depth % OPEN_LEVELS !== 0) this.close();
  }

  list(onRegularFile?: (name: SystemPath) => void): Step<Iterable<SystemPath>> {
    return atOnce(() => nativeNames(this.#calls, this.descriptor, onRegularFile));
  }

  find(name: string, follow: boolean): Handle {
    const calls = this.#calls;
    return follow
      ? hold(calls, this, name, true)
      : new NamedHandle(calls, this, name, calls.stat(this.descriptor, name));
  }

  assumeRegularFile(name: string): Handle {
    return new NamedHandle(this.#calls, this, name, ASSUMED_FILE);
  }

  close(): void {
    if (this.#descriptor !== undefined) this.#calls.close(this.#descriptor);
    this.#descriptor = undefined;
  }
}

export function nativeBackend(calls: NativeCalls): Backend {
  const top = lazy(() => calls.stat(C.AT_FDCWD, "/"));
  return {
    hasGuarantee: true,
    find: (path, follow) => hold(calls, { descriptor: C.AT_FDCWD, depth: -1 }, path, follow),
    isTop: (handle) => isSame(handle.stat, top()),
  };
}
