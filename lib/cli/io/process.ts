// The real process: its arguments and its streams. No command imports this file.
import { Buffer } from "node:buffer";
import { readFileSync, writeSync } from "node:fs";
import process from "node:process";
import {
  describeError,
  errorCode,
  fromSystem,
  isGranted,
  loadBuiltin,
  retryWhileBusy,
  systemError,
} from "../../fs/index.ts";
import { RUNTIME } from "../../internal/runtime.ts";
import type { Streams } from "./output.ts";

export { findRuntimeRefusal } from "../../fs/index.ts";

/** The command's arguments. Runtimes mangle those that are not UTF-8, but Linux still has the bytes. */
export function processArguments(): string[] {
  const args = process.argv.slice(2);
  if (!args.some((arg) => arg.includes("\ufffd"))) return args;
  try {
    const raw = readFileSync("/proc/self/cmdline", "latin1")
      .split("\0")
      .slice(-args.length - 1, -1);
    const bytes = raw.map((arg) => Buffer.from(arg, "latin1"));
    return args.every((arg, index) => bytes[index]?.toString() === arg) ? bytes.map(fromSystem) : args;
  } catch {
    return args;
  }
}

/** Writes synchronously, since a stream would hold all output in memory until the end. */
function writeAll(descriptor: number, text: string): void {
  // A Windows console would read the bytes in its own code page. Only the runtime's stream gives it characters.
  if (process.platform === "win32" && isatty(descriptor))
    return void process[descriptor === 1 ? "stdout" : "stderr"].write(text);
  let rest = Buffer.from(text);
  try {
    while (rest.length > 0) rest = rest.subarray(retryWhileBusy(() => writeSync(descriptor, rest)));
  } catch (cause) {
    throw systemError(errorCode(cause), describeError(cause));
  }
}

function isatty(descriptor: number): boolean {
  return loadBuiltin<typeof import("node:tty")>("node:tty").isatty(descriptor);
}

declare const Deno: { noColor: boolean };

function usesColour(): boolean {
  // Deno tells of NO_COLOR without the permission to read the environment.
  return isatty(1) && (RUNTIME === "deno" ? !Deno.noColor : !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

export const processStreams: Streams = {
  out: (text) => writeAll(1, text),
  err: (text) => writeAll(2, text),
  errIsTerminal: () => isatty(2),
  usesColour,
  workspace: () => (isGranted("env") ? process.env.GITHUB_WORKSPACE : undefined),
  every(milliseconds, tick) {
    const timer = setInterval(tick, milliseconds);
    return () => clearInterval(timer);
  },
};
