// Whether this process may change a file's owners, told before it tries.
import { readFileSync } from "node:fs";
import process from "node:process";
import type { OwnersChange } from "../../internal/owners.ts";
import { isUnrestricted } from "./permissions.ts";

/** It lets a process give any file to anyone. Linux has it as the lowest bit of a process's capabilities. */
const CAP_CHOWN = 1;

/** Where the capabilities cannot be read, the process is taken to have the right, and the call itself will tell. */
function mayChownAll(): boolean {
  if (!isUnrestricted()) return true;
  if (process.platform !== "linux") return process.geteuid?.() === 0;
  try {
    const [, lastDigit = "f"] = /^CapEff:\s*\w*(\w)$/m.exec(readFileSync("/proc/self/status", "latin1")) ?? [];
    return (Number.parseInt(lastDigit, 16) & CAP_CHOWN) !== 0;
  } catch {
    return true;
  }
}

/** Gives a function that says why the system would refuse a change, if it would. */
export function foreseeChown(): (change: OwnersChange) => string | undefined {
  if (mayChownAll()) return () => undefined;
  const [user, groups] = [process.geteuid?.(), [process.getegid?.(), ...(process.getgroups?.() ?? [])]];
  const reason = user === 0 ? "root lacks the capability CAP_CHOWN here" : "only root may do that";
  // Anyone may give their own file one of their own groups.
  return ({ before, after }) =>
    before.uid === user && after.uid === user && groups.includes(after.gid) ? undefined : reason;
}
