// The umask system call can only read by setting, and files that other threads create meanwhile get the wrong mode.
// These are the two ways around it.
import { closeSync, fstatSync, openSync, readFileSync, unlinkSync } from "node:fs";

/** The umask as Linux reports it in the file `status`, or `undefined` where it does not. */
export function reportedUmask(status = "/proc/self/status"): number | undefined {
  try {
    const digits = /^Umask:\s*([0-7]+)$/m.exec(readFileSync(status, "latin1"))?.[1];
    return digits === undefined ? undefined : Number.parseInt(digits, 8);
  } catch {
    return undefined;
  }
}

/** The umask, read off an empty file that is made in `folder` and removed again. */
export function probedUmask(folder: string): number {
  const path = `${folder}/.modebits-umask-${crypto.randomUUID()}`;
  const descriptor = openSync(path, "wx", 0o777);
  try {
    return ~fstatSync(descriptor).mode & 0o777;
  } finally {
    closeSync(descriptor);
    unlinkSync(path);
  }
}
