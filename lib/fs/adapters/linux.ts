import { closeSync, constants, existsSync, fstatSync, openSync, type PathLike, readlinkSync } from "node:fs";
import process from "node:process";
import type { Descriptors } from "../adapter.ts";
import { CONSTANTS } from "./native/abi.ts";
import { isUnrestricted } from "./permissions.ts";

/** A sandbox may show the folder of descriptors, and leave it empty. */
function hasPaths({ open, pathOf, close }: Descriptors): boolean {
  const descriptor = open("/proc", true);
  const isListed = existsSync(pathOf(descriptor));
  close(descriptor);
  return isListed;
}

/** Descriptors, if this is Linux with `/proc` mounted and within reach. */
export function linuxDescriptors(): Descriptors | undefined {
  if (process.platform !== "linux" || !isUnrestricted() || !existsSync("/proc/self/fd")) return undefined;
  // No runtime exports this constant.
  const { O_PATH } = CONSTANTS;
  // `/proc/self` is a link, and is resolved once here so that each later call need not follow it. `process.pid` will
  // not do, since `/proc` may belong to another PID namespace.
  const folder = `/proc/${readlinkSync("/proc/self")}/fd/`;
  const descriptors: Descriptors = {
    user: process.geteuid?.() ?? 0,
    open: (path, follow) => openSync(path as PathLike, follow ? O_PATH : O_PATH | constants.O_NOFOLLOW),
    pathOf: (descriptor) => folder + descriptor,
    stat: (descriptor) => fstatSync(descriptor),
    close: closeSync,
  };
  return hasPaths(descriptors) ? descriptors : undefined;
}
