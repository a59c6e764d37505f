import { closeSync, constants, existsSync, fstatSync, openSync, type PathLike, readlinkSync } from "node:fs";
import process from "node:process";
import type { Descriptors } from "../adapter.ts";

/** No runtime exports this constant. */
const O_PATH = 0o10000000;

/** Descriptors, if this is Linux with `/proc` mounted. */
export function linuxDescriptors(): Descriptors | undefined {
  const user = process.geteuid?.();
  if (process.platform !== "linux" || user === undefined || !existsSync("/proc/self/fd")) return undefined;
  // Resolved once, to spare every call a link. `process.pid` will not do: `/proc` may be another PID namespace's.
  const folder = `/proc/${readlinkSync("/proc/self")}/fd/`;
  return {
    user,
    open: (path, follow) => openSync(path as PathLike, follow ? O_PATH : O_PATH | constants.O_NOFOLLOW),
    pathOf: (descriptor) => folder + descriptor,
    stat: (descriptor) => fstatSync(descriptor),
    close: closeSync,
  };
}
