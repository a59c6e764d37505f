import { fail } from "../../internal/error.ts";
import { nativeCalls } from "../adapters/native/calls.ts";
import type { System } from "../adapters/system.ts";
import { reachByPath } from "./by-path.ts";
import { reachNatively } from "./native.ts";
import { reachPinned } from "./pinned.ts";
import type { Reach } from "./reach.ts";

/** The best way to reach entries. It is chosen before anything is touched, and serves for the whole job. */
export function reachOf(system: System, requireGuarantee = false): Reach {
  const calls = system.isOwn ? nativeCalls() : undefined;
  if (calls) return reachNatively(calls);
  const descriptors = system.adapter.descriptors?.();
  if (descriptors) return reachPinned(system, descriptors);
  if (!requireGuarantee) return reachByPath(system);
  const needs = "Linux, with /proc and no sandbox, or with FFI and the permissions to read and write";
  fail("UNSUPPORTED", `The symlink guarantee does not hold here: it needs ${needs}`, requireGuarantee);
}
