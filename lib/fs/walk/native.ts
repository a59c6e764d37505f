// Reaching entries by native calls, each relative to its directory's descriptor and told not to follow a link.
import { lazy } from "../../internal/memo.ts";
import type { SystemPath } from "../adapter.ts";
import { CONSTANTS as C, OFFSETS } from "../adapters/native/abi.ts";
import type { NativeCalls, NativeStat } from "../adapters/native/calls.ts";
import { codeOf, fault } from "../errors.ts";
import { fromLatin1 } from "../path.ts";
import { isRegularFile } from "../stat.ts";
import type { Step } from "../steps.ts";
import type { Address, Directory, Handle, Reach } from "./reach.ts";

function identityOf({ dev, inoHigh, inoLow }: NativeStat): string {
  return `${dev}:${inoHigh}:${inoLow}`;
}

/** The file that was found is no longer under its name, which is as if it had vanished. */
function replaced(): Error {
  return fault("ENOENT", "it was replaced during the walk");
}

/** A file that is known by its name in an open directory; or, with the name "", by a descriptor of its own. */
class NamedHandle implements Handle {
  readonly stat: NativeStat;
  protected readonly calls: NativeCalls;
  protected readonly at: number;
  readonly #name: string;

  constructor(calls: NativeCalls, at: number, name: string) {
    this.calls = calls;
    this.at = at;
    this.#name = name;
    this.stat = calls.stat(at, name);
  }

  currentMode(): number {
    const now = this.calls.stat(this.at, this.#name);
    if (identityOf(now) !== this.identity()) throw replaced();
    return now.mode;
  }

  chmod(mode: number): undefined {
    try {
      this.calls.chmod(this.at, this.#name, mode);
    } catch (error) {
      if (codeOf(error) !== "ENOTSUP") throw error;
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
    return identityOf(this.stat);
  }

  /** Opens `name`, if that is still this file. */
  protected reopen(at: number, name: string, flags: number): number {
    let descriptor: number;
    try {
      descriptor = this.calls.open(at, name, flags);
    } catch (error) {
      throw ["ELOOP", "ENOTDIR"].includes(codeOf(error)) ? replaced() : error;
    }
    try {
      if (identityOf(this.calls.stat(descriptor, "")) === this.identity()) return descriptor;
      throw replaced();
    } catch (error) {
      this.calls.close(descriptor);
      throw error;
    }
  }

  protected open(flags: number): number {
    return this.reopen(this.at, this.#name, flags | this.calls.flags.O_NOFOLLOW);
  }

  readStart(length: number): Uint8Array {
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
        if (codeOf(error) !== "ENOENT") throw error;
        // With no /proc, one that is swapped in at this instant is opened, though without waiting, and never read.
        descriptor = this.open(flags);
      }
      return calls.read(descriptor, length);
    } finally {
      calls.close(pin);
      if (descriptor !== undefined) calls.close(descriptor);
    }
  }

  enter(_mode: number, toList: boolean): Directory {
    return new NativeDirectory(this.calls, this.open((toList ? C.O_RDONLY : C.O_PATH) | this.calls.flags.O_DIRECTORY));
  }

  release(): void {}
}

/** A root, or the target of a link, which is held so that its path is resolved only once. */
class HeldHandle extends NamedHandle {
  readonly #origin: readonly [at: number, path: string];

  constructor(calls: NativeCalls, descriptor: number, at: number, path: string) {
    super(calls, descriptor, "");
    this.#origin = [at, path];
  }

  protected override open(flags: number): number {
    try {
      return this.calls.open(this.at, ".", flags);
    } catch {
      // It is no directory, or one that can be read but not searched.
      return this.reopen(...this.#origin, flags);
    }
  }

  override release(): void {
    this.calls.close(this.at);
  }
}

function hold(calls: NativeCalls, at: number, path: string, follow: boolean): Handle {
  const descriptor = calls.open(at, path, follow ? C.O_PATH : C.O_PATH | calls.flags.O_NOFOLLOW);
  try {
    return new HeldHandle(calls, descriptor, at, path);
  } catch (error) {
    calls.close(descriptor);
    throw error;
  }
}

class NativeDirectory implements Directory {
  readonly address: Address;
  readonly #calls: NativeCalls;
  readonly #descriptor: number;

  constructor(calls: NativeCalls, descriptor: number) {
    this.#calls = calls;
    this.#descriptor = descriptor;
    this.address = { via: descriptor, shared: true };
  }

  /** The names in the next records, or `undefined` at the directory's end. */
  #readNames(onDirectory?: (name: SystemPath) => void): SystemPath[] | undefined {
    const records = this.#calls.readDirectory(this.#descriptor);
    if (records.length === 0) return undefined;
    const { d_reclen, d_type, d_name } = OFFSETS.dirent64;
    const text = records.toString("latin1");
    const names: SystemPath[] = [];
    for (let at = 0; at < records.length; at += records.readUInt16LE(at + d_reclen)) {
      const name = fromLatin1(text.slice(at + d_name, text.indexOf("\0", at + d_name)));
      if (name === "." || name === "..") continue;
      const type = records[at + d_type];
      if (type === C.DT_DIR || type === C.DT_UNKNOWN) onDirectory?.(name);
      names.push(name);
    }
    return names;
  }

  *#names(onDirectory?: (name: SystemPath) => void): Iterable<SystemPath> {
    for (let names = this.#readNames(onDirectory); names; names = this.#readNames(onDirectory)) yield* names;
  }

  list(onDirectory?: (name: SystemPath) => void): Step<Iterable<SystemPath>> {
    const names = this.#names(onDirectory);
    return { sync: () => names, async: async () => names };
  }

  find(name: string, follow: boolean): Handle {
    return follow
      ? hold(this.#calls, this.#descriptor, name, true)
      : new NamedHandle(this.#calls, this.#descriptor, name);
  }

  close(): void {
    this.#calls.close(this.#descriptor);
  }
}

export function reachNatively(calls: NativeCalls): Reach {
  const top = lazy(() => identityOf(calls.stat(C.AT_FDCWD, "/")));
  return {
    kind: "native",
    find: (path, follow) => hold(calls, C.AT_FDCWD, path, follow),
    attach: ({ via }) => new NativeDirectory(calls, via as number),
    isTop: (handle) => handle.identity() === top(),
  };
}
