import { loadBuiltin } from "./builtins.ts";
import { isGranted } from "./permissions.ts";

/** What a program prints, or `undefined` if it cannot be run or fails. No shell reads the arguments. */
export function runForOutput(program: string, args: readonly string[], input?: Uint8Array): string | undefined {
  if (!isGranted("run") || !isGranted("env")) return undefined;
  const { spawnSync } = loadBuiltin<typeof import("node:child_process")>("node:child_process");
  const { status, stdout } = spawnSync(program, args, {
    encoding: "utf8",
    input,
    stdio: [input ? "pipe" : "ignore", "pipe", "ignore"],
  });
  return status === 0 ? stdout : undefined;
}
