// Reaching entries by their paths. It follows no link that it sees, but a swap at the right moment can mislead it.
import { dirname } from "node:path";
import type { Owners } from "../../internal/owners.ts";
import type { SystemPath } from "../adapter.ts";
import { lacksCall, type System } from "../adapters/system.ts";
import { errorCode, systemError } from "../errors.ts";
import { fromSystem, join, toSystem } from "../path.ts";
import { ASSUMED_FILE, hasExactInode, type Stat, withMode } from "../stat.ts";
import type { Step } from "../steps.ts";
import type { Backend, Directory, Handle } from "./backend.ts";

export class PathHandle implements Handle {
  readonly stat: Stat;
  protected readonly system: System;
  /** The path for system calls. */
  protected readonly via: string;
  readonly #target: SystemPath;

  constructor(system: System, via: string, stat: Stat) {
    this.system = system;
    this.via = via;
    this.stat = stat;
    this.#target = toSystem(via);
  }

  currentStat(): Stat {
    return withMode(this.system.adapter.statSync(this.#target, true));
  }

  chmod(mode: number): Step<void> | undefined {
    const { adapter, awaitsChmod } = this.system;
    const target = this.#target;
    if (awaitsChmod)
      return { sync: () => adapter.chmodSync(target, mode), async: async () => adapter.chmod(target, mode) };
    adapter.chmodSync(target, mode);
    return undefined;
  }

  chown({ uid, gid }: Owners): void {
    const { chownSync = () => lacksCall("chownSync") } = this.system.adapter;
    chownSync(this.#target, uid, gid);
  }

  pin(): Handle {
    return this;
  }

  hasLostName(): boolean {
    return false;
  }

  identity(): string {
    const inode = hasExactInode(this.stat) ? this.stat.ino : this.system.adapter.inodeSync?.(this.#target);
    return inode === undefined ? this.realPath() : `${this.stat.dev}:${inode}`;
  }

  realPath(): string {
    return fromSystem(this.system.adapter.realPathSync(this.#target));
  }

  read(position: number, length: number): Uint8Array {
    const { readAtSync = () => lacksCall("readAtSync") } = this.system.adapter;
    return readAtSync(this.#target, position, length);
  }

  enter(_mode: number): Directory {
    return new PathDirectory(this.system, this.via);
  }

  release(): void {}
}

/** Whether a runtime may have put U+FFFD in a name for bytes that are not UTF-8. */
function mayBeMangled(name: string): boolean {
  return name.includes("\ufffd");
}

export class PathDirectory implements Directory {
  protected readonly system: System;
  /** The path for system calls. */
  protected readonly via: string;
  #suspects: Set<string> | undefined;

  constructor(system: System, via: string) {
    this.system = system;
    this.via = via;
  }

  list(): Step<Iterable<SystemPath>> {
    const { adapter } = this.system;
    const target = toSystem(this.via);
    const sync = (): Iterable<SystemPath> => adapter.listSync(target);
    return { sync, async: async () => await (adapter.list?.(target) ?? sync()) };
  }

  find(name: string, follow: boolean): Handle {
    const path = join(this.via, name);
    if (follow || !mayBeMangled(name)) return this.look(path, follow);
    // A runtime may turn two different names into the same mangled one. Remember such names, so that a failure on one
    // is not taken for a file that has vanished.
    this.#suspects ??= new Set();
    try {
      if (!this.#suspects.has(name)) return this.look(path, false);
    } catch (error) {
      if (errorCode(error) !== "ENOENT") throw error;
    } finally {
      this.#suspects.add(name);
    }
    throw systemError("EILSEQ", "this runtime cannot reach a name that is not UTF-8");
  }

  assumeRegularFile(name: string): Handle {
    return new PathHandle(this.system, join(this.via, name), ASSUMED_FILE);
  }

  protected look(path: string, follow: boolean): Handle {
    return findByPath(this.system, path, follow);
  }

  close(): void {}
}

export function findByPath(system: System, path: string, follow: boolean): PathHandle {
  return new PathHandle(system, path, withMode(system.adapter.statSync(toSystem(path), follow)));
}

export function pathBackend(system: System): Backend {
  return {
    hasGuarantee: false,
    find: (path, follow) => findByPath(system, path, follow),
    isTop(handle, mayBeAnywhere) {
      if (!mayBeAnywhere) return false;
      const real = (handle as PathHandle).realPath();
      return dirname(real) === real;
    },
  };
}
