// Reaching entries through Linux's `O_PATH` descriptors, wherever another user could swap a path. Elsewhere paths are
// safe, and faster.
import { lazy } from "../../internal/memo.ts";
import type { Descriptors } from "../adapter.ts";
import type { System } from "../adapters/system.ts";
import { toSystem } from "../path.ts";
import { type Stat, withMode } from "../stat.ts";
import { type Backend, type Directory, type Handle, isSameFile } from "./backend.ts";
import { findByPath, PathDirectory, PathHandle } from "./by-path.ts";
import { isShared, privatePath } from "./trust.ts";

interface PinningSystem extends System {
  readonly descriptors: Descriptors;
}

/** Past this many UTF-16 units, at up to three bytes each, one more name might not fit in Linux's 4,096 bytes. */
const LONG_PATH = 1200;

/** A file that is held by a descriptor, which stays with it whatever happens to its name. */
class PinnedHandle extends PathHandle {
  readonly #descriptor: number;
  readonly #isRoot: boolean;

  constructor(system: PinningSystem, descriptor: number, stat: Stat, isRoot: boolean) {
    super(system, system.descriptors.pathOf(descriptor), stat);
    this.#descriptor = descriptor;
    this.#isRoot = isRoot;
  }

  override enter(mode: number): Directory {
    const system = this.system as PinningSystem;
    const { user } = system.descriptors;
    // Any other entry is pinned because it lies behind a link or in a shared directory, so no path to it is safe.
    const mayBePrivate = this.#isRoot && !isShared(this.stat, mode, user);
    const path = mayBePrivate ? privatePath(system, this, user) : undefined;
    const via = path !== undefined && path.length < LONG_PATH ? path : this.via;
    return new PinningDirectory(system, { via, shared: path === undefined });
  }

  override release(): void {
    (this.system as PinningSystem).descriptors.close(this.#descriptor);
  }
}

/** A file in a directory that no other user can change. */
class PrivateHandle extends PathHandle {
  override enter(mode: number): Directory {
    const system = this.system as PinningSystem;
    const { descriptors } = system;
    const shared = isShared(this.stat, mode, descriptors.user);
    if (!shared && this.via.length < LONG_PATH) return new PinningDirectory(system, { via: this.via, shared });
    const descriptor = descriptors.open(toSystem(this.via), false);
    const directory = new PinningDirectory(system, { via: descriptors.pathOf(descriptor), shared });
    directory.close = () => descriptors.close(descriptor);
    return directory;
  }
}

class PinningDirectory extends PathDirectory {
  protected override look(path: string, follow: boolean): Handle {
    const system = this.system as PinningSystem;
    if (follow || this.address.shared) return pin(system, path, follow, false);
    return new PrivateHandle(system, path, withMode(system.adapter.statSync(toSystem(path), false)));
  }
}

function pin(system: PinningSystem, path: string, follow: boolean, isRoot: boolean): Handle {
  const { descriptors } = system;
  const descriptor = descriptors.open(toSystem(path), follow);
  try {
    return new PinnedHandle(system, descriptor, withMode(descriptors.stat(descriptor)), isRoot);
  } catch (error) {
    descriptors.close(descriptor);
    throw error;
  }
}

export function pinnedBackend(base: System, descriptors: Descriptors): Backend {
  const system = { ...base, descriptors };
  const top = lazy(() => findByPath(system, "/", true));
  return {
    kind: "pinned",
    find: (path, follow) => pin(system, path, follow, true),
    attach: (address) => new PinningDirectory(system, address),
    isTop: (handle) => isSameFile(handle, top()),
  };
}
