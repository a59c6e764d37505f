// Reaching entries by native calls, each relative to its directory's descriptor and told not to follow a link.
import { lazy } from "../../internal/memo.ts";
import type { SystemPath } from "../adapter.ts";
import { CONSTANTS as C } from "../adapters/native/abi.ts";
import type { NativeCalls, NativeStat } from "../adapters/native/calls.ts";
import { nativeNames } from "../adapters/native/names.ts";
import { errorCode, systemError } from "../errors.ts";
import { isRegularFile } from "../stat.ts";
import type { Step } from "../steps.ts";
import type { Address, Backend, Directory, Handle } from "./backend.ts";

function formatIdentity({ dev, inoHigh, inoLow }: NativeStat): string {
  return `${dev}:${inoHigh}:${inoLow}`;
}

/** The file that was found is no longer under its name, which is as if it had vanished. */
function replaced(): Error {
  return systemError("ENOENT", "it was replaced during the walk");
}

/** What names are looked up in. */
interface Base {
  readonly descriptor: number;
  /** How many directories lie above it. */
  readonly depth: number;
  /** Tells it that the walk has gone below it. */
  rest?(): void;
}

/** A file that is known by its name in an open directory; or, with the name "", by a descriptor of its own. */
class NamedHandle implements Handle {
  readonly stat: NativeStat;
  protected readonly calls: NativeCalls;
  protected readonly base: Base;
  readonly #name: string;

  constructor(calls: NativeCalls, base: Base, name: string) {
    this.calls = calls;
    this.base = base;
    this.#name = name;
    this.stat = calls.stat(base.descriptor, name);
  }

  currentMode(): number {
    const now = this.calls.stat(this.base.descriptor, this.#name);
    if (formatIdentity(now) !== this.identity()) throw replaced();
    return now.mode;
  }

  chmod(mode: number): undefined {
    try {
      this.calls.chmod(this.base.descriptor, this.#name, mode);
    } catch (error) {
      if (errorCode(error) !== "ENOTSUP") throw error;
      // Either the name was a link at that instant, or the file system has no modes. With the file held, that shows.
      const pin = this.open(C.O_PATH);
      try {
        this.calls.chmod(pin, "", mode);
      } finally {
        this.calls.close(pin);
      }
    }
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
      throw ["ELOOP", "ENOTDIR"].includes(errorCode(error)) ? replaced() : error;
    }
    try {
      if (formatIdentity(this.calls.stat(descriptor, "")) === this.identity()) return descriptor;
      throw replaced();
    } catch (error) {
      this.calls.close(descriptor);
      throw error;
    }
  }

  protected open(flags: number): number {
    return this.reopen(this.base, this.#name, flags | this.calls.flags.O_NOFOLLOW);
  }

  read(position: number, length: number): Uint8Array {
    const { calls } = this;
    const flags = C.O_RDONLY | C.O_NONBLOCK | C.O_NOCTTY;
    // Pinned first, and opened through that pin, so that what is opened cannot be a FIFO or a device.
    const pin = this.open(C.O_PATH);
    let descriptor: number | undefined;
    try {
      if (!isRegularFile(calls.stat(pin, "").mode)) throw replaced();
      try {
        descriptor = calls.open(C.AT_FDCWD, `/proc/self/fd/${pin}`, flags);
      } catch (error) {
        if (errorCode(error) !== "ENOENT") throw error;
        // With no /proc, one that is swapped in at this instant is opened, though without waiting, and never read.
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
      this.base.rest?.();
      return descriptor;
    };
    return new NativeDirectory(this.calls, open(toList ? C.O_RDONLY : C.O_PATH), this.base.depth + 1, () =>
      open(C.O_PATH),
    );
  }

  release(): void {}
}

/** A root, or the target of a link, which is held so that its path is resolved only once. */
class HeldHandle extends NamedHandle {
  readonly #origin: readonly [base: Base, path: string];

  constructor(calls: NativeCalls, descriptor: number, base: Base, path: string) {
    super(calls, { descriptor, depth: base.depth }, "");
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
  readonly address: Address | undefined;
  readonly depth: number;
  readonly #calls: NativeCalls;
  readonly #reopen: () => number;
  #descriptor: number | undefined;

  constructor(calls: NativeCalls, descriptor: number, depth: number, reopen: () => number) {
    const staysOpen = depth < OPEN_LEVELS || depth % OPEN_LEVELS === 0;
    this.address = staysOpen ? { via: descriptor, shared: true } : undefined;
    this.depth = depth;
    this.#calls = calls;
    this.#reopen = reopen;
    this.#descriptor = descriptor;
  }

  get descriptor(): number {
    this.#descriptor ??= this.#reopen();
    return this.#descriptor;
  }

  rest(): void {
    if (!this.address) this.close();
  }

  list(onDirectory?: (name: SystemPath) => void): Step<Iterable<SystemPath>> {
    const names = nativeNames(this.#calls, this.descriptor, onDirectory);
    return { sync: () => names, async: async () => names };
  }

  find(name: string, follow: boolean): Handle {
    return follow ? hold(this.#calls, this, name, true) : new NamedHandle(this.#calls, this, name);
  }

  close(): void {
    if (this.#descriptor !== undefined) this.#calls.close(this.#descriptor);
    this.#descriptor = undefined;
  }
}

export function nativeBackend(calls: NativeCalls): Backend {
  const top = lazy(() => formatIdentity(calls.stat(C.AT_FDCWD, "/")));
  return {
    kind: "native",
    find: (path, follow) => hold(calls, { descriptor: C.AT_FDCWD, depth: -1 }, path, follow),
    attach: ({ via }) => new NativeDirectory(calls, via as number, 0, () => via as number),
    isTop: (handle) => handle.identity() === top(),
  };
}
