// Reaching entries through Linux's `O_PATH` descriptors, wherever another user could swap a path. Elsewhere paths are
// safe, and faster.
//
// A directory is either shared or private. A private one is reached by a path of which no other user can change any part,
// so its entries are reached by name. A shared one is reached through its descriptor, and each of its entries is opened
// first, then looked at and changed through its own descriptor. All below a shared directory counts as shared.
import { lazy } from "../../internal/memo.ts";
import { RUNTIME } from "../../internal/runtime.ts";
import type { Descriptors, SystemPath } from "../adapter.ts";
import { listEntries } from "../adapters/node.ts";
import type { System } from "../adapters/system.ts";
import { throwIfBug } from "../errors.ts";
import { fromSystem, join, toSystem } from "../path.ts";
import { type Stat, withMode } from "../stat.ts";
import { atOnce, type Step } from "../steps.ts";
import { type Backend, DELETED_MARK, type Directory, type Handle, isSameFile, replacedError } from "./backend.ts";
import { findByPath, PathDirectory, PathHandle } from "./by-path.ts";
import { isShared, privatePath } from "./trust.ts";

interface PinningSystem extends System {
  readonly descriptors: Descriptors;
}

/** Past this many UTF-16 units, at up to three bytes each, one more name might not fit in Linux's 4,096 bytes. */
const LONG_PATH = 1200;

/**
 * Throws if a file system has been mounted on a directory since it was found. Its descriptor would show what lies under
 * the mount. The slash at the end of the path makes an automount point mount now.
 */
function checkNotMountedOver({ adapter }: System, path: string, { dev }: Stat): void {
  try {
    if (adapter.statSync(toSystem(join(path, "")), true).dev === dev) return;
  } catch (cause) {
    // It has been moved, so nothing is mounted there.
    throwIfBug(cause);
    return;
  }
  throw replacedError();
}

/** A file that is held by a descriptor, which stays with it whatever happens to its name. */
class PinnedHandle extends PathHandle {
  readonly #descriptor: number;
  readonly #origin: string;
  readonly #isRoot: boolean;

  constructor(system: PinningSystem, descriptor: number, stat: Stat, origin: string, isRoot: boolean) {
    super(system, system.descriptors.pathOf(descriptor), stat);
    this.#descriptor = descriptor;
    this.#origin = origin;
    this.#isRoot = isRoot;
  }

  override enter(mode: number): Directory {
    const system = this.system as PinningSystem;
    const { user } = system.descriptors;
    checkNotMountedOver(system, this.#origin, this.stat);
    // Any other entry is pinned because it lies behind a link or in a shared directory, so no path to it is safe.
    const mayBePrivate = this.#isRoot && !isShared(this.stat, mode, user);
    const path = mayBePrivate ? privatePath(system, this, user) : undefined;
    const via = path !== undefined && path.length < LONG_PATH ? path : this.via;
    return new PinningDirectory(system, via, path === undefined);
  }

  override hasLostName(): boolean {
    return fromSystem(this.system.adapter.readLinkSync?.(this.via) ?? "").endsWith(DELETED_MARK);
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
    checkNotMountedOver(system, this.via, this.stat);
    const shared = isShared(this.stat, mode, descriptors.user);
    if (!shared && this.via.length < LONG_PATH) return new PinningDirectory(system, this.via, shared);
    const descriptor = descriptors.open(toSystem(this.via), false);
    const directory = new PinningDirectory(system, descriptors.pathOf(descriptor), shared);
    directory.close = () => descriptors.close(descriptor);
    return directory;
  }
}

class PinningDirectory extends PathDirectory {
  readonly #isShared: boolean;

  constructor(system: PinningSystem, via: string, isShared: boolean) {
    super(system, via);
    this.#isShared = isShared;
  }

  override list(onRegularFile?: (name: SystemPath) => void): Step<Iterable<SystemPath>> {
    // An adapter does not say which names are regular files, so this needs Node's own call.
    if (!onRegularFile || this.#isShared || !this.system.isOwn || RUNTIME !== "node") return super.list();
    return atOnce(() => listEntries(toSystem(this.via), (name, entry) => entry.isFile() && onRegularFile(name)));
  }

  protected override look(path: string, follow: boolean): Handle {
    const system = this.system as PinningSystem;
    if (follow || this.#isShared) return pin(system, path, follow, false);
    return new PrivateHandle(system, path, withMode(system.adapter.statSync(toSystem(path), false)));
  }
}

function pin(system: PinningSystem, path: string, follow: boolean, isRoot: boolean): Handle {
  const { descriptors } = system;
  const descriptor = descriptors.open(toSystem(path), follow);
  try {
    return new PinnedHandle(system, descriptor, withMode(descriptors.stat(descriptor)), path, isRoot);
  } catch (error) {
    descriptors.close(descriptor);
    throw error;
  }
}

export function pinnedBackend(base: System, descriptors: Descriptors): Backend {
  const system = { ...base, descriptors };
  const top = lazy(() => findByPath(system, "/", true));
  return {
    hasGuarantee: true,
    find: (path, follow) => pin(system, path, follow, true),
    isTop: (handle) => isSameFile(handle, top()),
  };
}
