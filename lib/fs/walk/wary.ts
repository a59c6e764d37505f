// The walk by path, for a job that writes. If root runs it, it stays out of every directory that another user can change,
// since a link that was swapped in there could lead a write to any file of the system.

import { dirname } from "node:path";
import { ROOT } from "../../internal/owners.ts";
import { ancestorsOf } from "../../internal/relative-paths.ts";
import { RUNTIME } from "../../internal/runtime.ts";
import { isGranted } from "../adapters/permissions.ts";
import { isRoot } from "../adapters/root.ts";
import type { System } from "../adapters/system.ts";
import { errorCode, systemError } from "../errors.ts";
import { isDirectory, isSymlink } from "../stat.ts";
import type { Backend, Directory, Handle } from "./backend.ts";
import { findByPath, PathDirectory, PathHandle, pathBackend } from "./by-path.ts";
import { isSafeAncestor, isShared } from "./trust.ts";

function refusal(what: string): Error {
  const wayOut = "to allow it, give --no-require-guarantee, or { requireGuarantee: false }";
  return systemError(
    "EPERM",
    `another user can change ${what}, so root needs the symlink guarantee to write there; ${wayOut}`,
  );
}

class WaryHandle extends PathHandle {
  override enter(mode: number): Directory {
    if (isShared(this.stat, mode, ROOT)) throw refusal("this directory");
    return new WaryDirectory(this.system, this.via);
  }
}

class WaryDirectory extends PathDirectory {
  protected override look(path: string, follow: boolean): Handle {
    const found = findByPath(this.system, path, follow);
    return follow ? byRealPath(this.system, path, found) : new WaryHandle(this.system, path, found.stat);
  }
}

/** A directory that a sandbox hides cannot be judged, and is taken to be safe. Nothing else can refuse root a stat. */
function isUnsafeAncestor(system: System, path: string): boolean {
  if (RUNTIME === "deno" && !isGranted("read", path)) return false;
  try {
    return !isSafeAncestor(findByPath(system, path, false).stat, ROOT);
  } catch (cause) {
    if (errorCode(cause) === "EACCES") return false;
    throw cause;
  }
}

/** The same file, reached by a path that no other user can redirect. */
function byRealPath(system: System, given: string, found: PathHandle): Handle {
  if (!system.hasRealPaths) return new WaryHandle(system, given, found.stat);
  const path = found.realPath();
  const fromTheTop = Array.from(ancestorsOf(path), (above) => above || "/").reverse();
  if (fromTheTop.some((above) => isUnsafeAncestor(system, above))) throw refusal("a directory above it");
  return new WaryHandle(system, path, findByPath(system, path, false).stat);
}

export function waryBackend(system: System): Backend {
  return {
    ...pathBackend(system),
    find(path, follow) {
      const found = findByPath(system, path, follow);
      const { mode } = found.stat;
      // The walk asks again for a link's target.
      if (isSymlink(mode) || !isRoot(isDirectory(mode) ? path : dirname(path))) return found;
      return byRealPath(system, path, found);
    },
  };
}
