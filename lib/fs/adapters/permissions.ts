// What Deno's or Node's sandbox allows. Nothing here prompts.
import process from "node:process";
import { RUNTIME } from "../../internal/runtime.ts";

type Permission = "read" | "write" | "net" | "env" | "run" | "ffi" | "sys" | "import";

declare const Deno: {
  permissions: { querySync(permission: { name: string; path?: string }): { state: string; partial?: boolean } };
};

/**
 * Whether the process has a permission in full, or for `path`. Under Node's `--permission`, the answer is always false.
 */
export function isGranted(name: Permission, path?: string): boolean {
  if (RUNTIME !== "deno") return (process as { permission?: unknown }).permission === undefined;
  const { state, partial } = Deno.permissions.querySync(path === undefined ? { name } : { name, path });
  return state === "granted" && !partial;
}

/** Whether there is no sandbox. Only then do Deno and Node allow a way through `/proc`. */
export function isUnrestricted(): boolean {
  return (["read", "write", "net", "env", "run", "ffi", "sys", "import"] as const).every((name) => isGranted(name));
}
