// Whether this process may change a file's owners, told before it tries.
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";
import { type OwnersChange, ROOT } from "../../internal/owners.ts";
import { isUnrestricted } from "../adapters/permissions.ts";
import type { User } from "./judge.ts";
import { resolveUser } from "./user.ts";

export interface Caller extends User {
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
  const user = resolveUser({});
  return { ...user, mayChownAll: isLinux ? hasChownCapability() : user.uid === ROOT };
}

/** Why the system would refuse a change, if it would. Anyone may give their own file one of their own groups. */
export function findDenial({ uid, groups, mayChownAll }: Caller, { before, after }: OwnersChange): string | undefined {
  if (mayChownAll || (before.uid === uid && after.uid === uid && groups.includes(after.gid))) return undefined;
  return uid === ROOT ? "root lacks the capability CAP_CHOWN here" : "only root may do that";
}
