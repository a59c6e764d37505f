import { closeSync, constants, existsSync, fstatSync, openSync, type PathLike, readlinkSync } from "node:fs";
import process from "node:process";
import type { Descriptors, SystemPath } from "../adapter.ts";
import { CONSTANTS } from "./native/abi.ts";
import { isUnrestricted } from "./permissions.ts";

/**
 * Whether a descriptor's path leads to the file that was opened. A sandbox may show the folder of descriptors and leave
 * it empty, and a runtime may give numbers of its own. Such a number can be right once by chance, but not again after a
 * close, since only a real descriptor is then used again.
 */
function hasPaths({ open, pathOf, close }: Descriptors): boolean {
  return ["/proc", "/"].every((path) => {
    const descriptor = open(path, true);
    try {
      return readlinkSync(pathOf(descriptor)) === path;
    } catch {
      return false;
    } finally {
      close(descriptor);
    }
  });
}

/** How descriptors are made and freed. */
export interface Opener {
  readonly open: (path: SystemPath, flags: number) => number;
  readonly close: (descriptor: number) => void;
}

const BY_RUNTIME: Opener = { open: (path, flags) => openSync(path as PathLike, flags), close: closeSync };

/** Descriptors, if this is Linux with `/proc` mounted and within reach. */
export function linuxDescriptors({ open, close }: Opener = BY_RUNTIME): Descriptors | undefined {
  if (process.platform !== "linux" || !isUnrestricted() || !existsSync("/proc/self/fd")) return undefined;
  // No runtime exports this constant.
  const { O_PATH } = CONSTANTS;
  // `/proc/self` is a link, and is resolved once here so that each later call need not follow it. `process.pid` will
  // not do, since `/proc` may belong to another PID namespace.
  const folder = `/proc/${readlinkSync("/proc/self")}/fd/`;
  const descriptors: Descriptors = {
    user: process.geteuid?.() ?? 0,
    open: (path, follow) => open(path, follow ? O_PATH : O_PATH | constants.O_NOFOLLOW),
    pathOf: (descriptor) => folder + descriptor,
    stat: (descriptor) => fstatSync(descriptor),
    close,
  };
  return hasPaths(descriptors) ? descriptors : undefined;
}
