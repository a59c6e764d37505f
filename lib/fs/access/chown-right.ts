// Whether this process may change a file's owners, told before it tries.
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";
import type { OwnersChange } from "../../internal/owners.ts";
import { isUnrestricted } from "../adapters/permissions.ts";

export interface Caller {
  readonly uid: number;
  readonly groups: readonly number[];
  /** Whether it may give any file to anyone. */
  readonly mayChownAll: boolean;
}

const STATUS = "/proc/self/status";

/** On Linux that right is the capability CAP_CHOWN, which root may lack and another user may have. It is the lowest bit. */
function hasChownCapability(): boolean {
  return !/^CapEff:\s*\w*[02468ace]$/m.test(readFileSync(STATUS, "latin1"));
}

/** It gives `undefined` where a sandbox hides the answer. */
export function findCaller(): Caller | undefined {
  const isLinux = process.platform === "linux";
  if (!isUnrestricted() || (isLinux && !existsSync(STATUS))) return undefined;
  const uid = process.geteuid?.() ?? -1;
  const groups = [process.getegid?.() ?? -1, ...(process.getgroups?.() ?? [])];
  return { uid, groups, mayChownAll: isLinux ? hasChownCapability() : uid === 0 };
}

/** Why the system would refuse a change, if it would. Anyone may give their own file one of their own groups. */
export function findDenial({ uid, groups, mayChownAll }: Caller, { before, after }: OwnersChange): string | undefined {
  if (mayChownAll || (before.uid === uid && after.uid === uid && groups.includes(after.gid))) return undefined;
  return uid === 0 ? "root lacks the capability CAP_CHOWN here" : "only root may do that";
}
