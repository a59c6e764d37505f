import { fail } from "../../internal/error.ts";
import { nativeCalls } from "../adapters/native/calls.ts";
import type { System } from "../adapters/system.ts";
import type { Backend } from "./backend.ts";
import { pathBackend } from "./by-path.ts";
import { nativeBackend } from "./native.ts";
import { pinnedBackend } from "./pinned.ts";
import { waryBackend } from "./wary.ts";

export interface Needs {
  /** True refuses a walk by path, and false allows any. By default, root's writes by path keep to private directories. */
  readonly requireGuarantee?: boolean | undefined;
  /** Whether the job writes, or is a dry run of one that does. */
  readonly writes?: boolean;
}

/** The best way to reach entries. It is chosen before anything is touched, and serves for the whole job. */
export function chooseBackend(system: System, { requireGuarantee, writes }: Needs = {}): Backend {
  const calls = system.isOwn ? nativeCalls() : undefined;
  if (calls) return nativeBackend(calls);
  const descriptors = system.adapter.descriptors?.();
  if (descriptors) return pinnedBackend(system, descriptors);
  const isWary = writes && requireGuarantee === undefined && system.adapter.platform !== "win32";
  if (!requireGuarantee) return isWary ? waryBackend(system) : pathBackend(system);
  const needs = "Linux, with /proc and no sandbox, or with FFI and the permissions to read and write";
  fail("UNSUPPORTED", `The symlink guarantee does not hold here: it needs ${needs}`, requireGuarantee);
}
