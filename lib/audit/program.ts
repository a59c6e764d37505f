// Running another program, with no shell, and reading its output as it comes. Git and the compressors are started this way.
import { Buffer } from "node:buffer";
import { dirname } from "node:path";
import process from "node:process";
import type { Writable } from "node:stream";
import { loadBuiltin } from "../fs/index.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Program {
  /** It rejects if the program cannot be started. */
  readonly started: Promise<unknown>;
  /** Its exit status, once all its output has been read. */
  readonly closed: Promise<number | null>;
  /** Writing to it never throws. If the program has ended first, its exit status says why. */
  input(): Writable;
  output(): AsyncIterable<Buffer>;
  /** What it has written to stderr so far. */
  errorOutput(): string;
  kill(): void;
  /** Kills it if it still runs, and waits until it has ended. */
  stop(): Promise<void>;
}

/**
 * The folder in which a program starts, if that is not the working directory. Windows looks for a program there first, where
 * a cloned repository or a download could have its own git.exe.
 */
export function findSafeFolder(): string | undefined {
  return process.platform === "win32" ? dirname(process.execPath) : undefined;
}

export function startProgram(name: string, args: readonly string[], env: Environment): Program {
  const { spawn } = loadBuiltin<typeof import("node:child_process")>("node:child_process");
  const child = spawn(name, args, { cwd: findSafeFolder(), env, windowsHide: true });
  const closed = new Promise<number | null>((onClose) => child.on("close", onClose));
  const stderr: Buffer[] = [];
  const started = new Promise((onSpawn, onError) => child.on("spawn", onSpawn).on("error", onError));
  return {
    // A program that has not started may have no streams.
    started: started.then(() => child.stderr.on("data", (chunk) => stderr.push(chunk))),
    closed,
    input: () => child.stdin.on("error", () => {}),
    // By itself the iterator destroys the stream with an error, after which Deno 2.5 and 2.6 never tell of the close.
    output: () => child.stdout.iterator({ destroyOnReturn: false }),
    errorOutput: () => Buffer.concat(stderr).toString(),
    kill: () => void child.kill(),
    async stop() {
      child.kill();
      child.stdout.destroy();
      await closed;
    },
  };
}
