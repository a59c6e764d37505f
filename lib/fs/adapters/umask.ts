// The umask system call can only read by setting, and files that other threads create meanwhile get the wrong mode.
// These are the ways around it.
import { closeSync, fstatSync, openSync, readFileSync, unlinkSync } from "node:fs";
import { RIGHTS_BITS } from "../../mode/index.ts";
import { systemError } from "../errors.ts";
import { isUnrestricted } from "./permissions.ts";
import { runForOutput } from "./programs.ts";

function octalIn(text: string | undefined, pattern: RegExp): number | undefined {
  const digits = pattern.exec(text ?? "")?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits, 8);
}

/** The umask as Linux reports it in the file `status`, or `undefined` where it does not. */
export function reportedUmask(status = "/proc/self/status"): number | undefined {
  try {
    return isUnrestricted() ? octalIn(readFileSync(status, "latin1"), /^Umask:\s*([0-7]+)$/m) : undefined;
  } catch {
    return undefined;
  }
}

/** The umask as a child process inherits it, or `undefined` if none can be started. */
export function inheritedUmask(): number | undefined {
  return octalIn(runForOutput("/bin/sh", ["-c", "umask"]), /^([0-7]+)$/m);
}

/**
 * Finds the umask by creating an empty file in `folder`, reading its mode and removing it. This is the last resort,
 * because a default ACL on the folder takes the umask's place. For that reason, a result that would let anyone write is
 * refused.
 */
export function probedUmask(folder: string): number {
  const path = `${folder}/.modebits-umask-${crypto.randomUUID()}`;
  const descriptor = openSync(path, "wx", RIGHTS_BITS);
  try {
    const umask = ~fstatSync(descriptor).mode & RIGHTS_BITS;
    if (umask & 0o002) return umask;
    throw systemError(
      "ENOTSUP",
      `anyone can write a new file in ${folder}, which may be due to a default ACL; use --allow-sys`,
    );
  } finally {
    closeSync(descriptor);
    unlinkSync(path);
  }
}
