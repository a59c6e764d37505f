import type { SpawnSyncOptions, StdioOptions } from "node:child_process";
import { loadBuiltin } from "./builtins.ts";
import { isGranted } from "./permissions.ts";

/** `undefined` if it cannot be run or fails. No shell reads the arguments. */
function runProgram(
  program: string,
  args: readonly string[],
  options: SpawnSyncOptions,
): { stdout: unknown } | undefined {
  if (!isGranted("run") || !isGranted("env")) return undefined;
  const result = loadBuiltin<typeof import("node:child_process")>("node:child_process").spawnSync(
    program,
    args,
    options,
  );
  return result.status === 0 ? result : undefined;
}

/** What a program prints, or `undefined` if it cannot be run or fails. */
export function runForOutput(program: string, args: readonly string[], input?: Uint8Array): string | undefined {
  const stdio: StdioOptions = [input ? "pipe" : "ignore", "pipe", "ignore"];
  return runProgram(program, args, { encoding: "utf8", input, stdio })?.stdout as string | undefined;
}

/** Whether a program succeeds, with two open files as its input and its output. */
export function runOnFiles(program: string, args: readonly string[], input: number, output: number): boolean {
  return runProgram(program, args, { stdio: [input, output, "ignore"] }) !== undefined;
}
