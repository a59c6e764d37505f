// The programs that compress a tar, where the runtimes have no code of their own for it. GNU tar runs the same ones.
import type { Buffer } from "node:buffer";
import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { dirname } from "node:path";
import process from "node:process";
import type { Writable } from "node:stream";
import { describeError, errorCode, loadBuiltin } from "../../../../fs/index.ts";
import { printable } from "../../../../internal/quote.ts";
import { ArchiveFault, cutShort, damaged } from "../faults.ts";
import type { Chunks } from "./source.ts";

export interface Compressor {
  readonly program: string;
  /** What a package manager calls it. */
  readonly installedAs: string;
  /** Finds the bytes that its output starts with, as Latin-1. */
  readonly magic: RegExp;
  /** Finds the names of its files. */
  readonly names: RegExp;
}

export const COMPRESSORS: readonly Compressor[] = [
  { program: "xz", installedAs: "xz-utils or xz", magic: /^\xfd7zXZ/, names: /\.(xz|txz)$/i },
  // A stream may also start with a frame that readers skip, as that of pzstd does.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: it is a byte of the format.
  { program: "zstd", installedAs: "zstd", magic: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/, names: /\.t?zst$/i },
  { program: "bzip2", installedAs: "bzip2", magic: /^BZh[1-9]/, names: /\.(bz2|tbz2?)$/i },
];

export function findCompressor(start: Buffer): Compressor | undefined {
  const text = start.toString("latin1", 0, 8);
  return COMPRESSORS.find(({ magic }) => magic.test(text));
}

/** How xz, zstd and bzip2 say that their input stops too soon. */
const ENDS_EARLY = /Unexpected end|premature end|ends unexpectedly/;
/** How they say that it is damaged, where they could also have run out of memory. */
const NOT_VALID = /corrupt|checksum|integrity|format|header|not a bzip2/i;

async function start({ program, installedAs }: Compressor, flag: string): Promise<ChildProcessWithoutNullStreams> {
  const { spawn } = loadBuiltin<typeof import("node:child_process")>("node:child_process");
  // Windows looks for a program in the working directory first, where a download could have left its own xz.exe.
  const cwd = process.platform === "win32" ? dirname(process.execPath) : undefined;
  try {
    const child = spawn(program, [flag], { cwd, env: { ...process.env, LC_ALL: "C" }, windowsHide: true });
    return await new Promise((onSpawn, onError) => child.on("spawn", () => onSpawn(child)).on("error", onError));
  } catch (cause) {
    const reason =
      errorCode(cause) === "ENOENT"
        ? `is not on the PATH: install the package ${installedAs}`
        : `cannot be run: ${describeError(cause)}`;
    throw new ArchiveFault(`it needs the program ${program}, which ${reason}`, "UNSUPPORTED");
  }
}

/** It stops if the program has ended, whose exit status then says why. */
async function feed(input: Writable, chunks: Chunks): Promise<void> {
  input.on("error", () => {});
  for await (const chunk of chunks) {
    if (await new Promise((onWritten) => input.write(chunk, onWritten))) return;
  }
}

interface Outcome {
  readonly hasFailed: boolean;
  /** The first line of its error output. */
  readonly complaint: string;
}

/** What the program makes of `chunks`. It is stopped if the caller stops reading. */
async function* through(compressor: Compressor, flag: string, chunks: Chunks): AsyncGenerator<Buffer, Outcome> {
  const child = await start(compressor, flag);
  const closed = new Promise<number | null>((onClose) => child.on("close", onClose));
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  const inputErrors: unknown[] = [];
  feed(child.stdin, chunks)
    .catch((error) => inputErrors.push(error))
    .finally(() => child.stdin.end());
  try {
    // By itself the iterator destroys the stream with an error, after which Deno 2.5 and 2.6 never tell of the close.
    yield* child.stdout.iterator({ destroyOnReturn: false });
    const hasFailed = (await closed) !== 0;
    if (inputErrors.length > 0) throw inputErrors[0];
    return { hasFailed, complaint: printable(stderr.trim().split("\n")[0]?.trim() ?? "") };
  } finally {
    child.kill();
    child.stdout.destroy();
    await closed;
  }
}

function toFault({ program }: Compressor, complaint: string): ArchiveFault {
  return new ArchiveFault(`the program ${program} failed (${complaint || "it gave no reason"})`);
}

export async function* compressWith(compressor: Compressor, chunks: Chunks): Chunks {
  const { hasFailed, complaint } = yield* through(compressor, "-zc", chunks);
  if (hasFailed) throw toFault(compressor, complaint);
}

/** bzip2 leaves out any other bytes after its data, with only a warning. `onLeftOut` is then called. */
export async function* decompressWith(compressor: Compressor, chunks: Chunks, onLeftOut?: () => void): Chunks {
  const { hasFailed, complaint } = yield* through(compressor, "-dc", chunks);
  if (complaint.includes("trailing garbage")) onLeftOut?.();
  if (!hasFailed) return;
  if (ENDS_EARLY.test(complaint)) throw cutShort("its compressed data stops before the end");
  if (NOT_VALID.test(complaint)) throw damaged(`its compressed data is not valid (${complaint})`);
  throw toFault(compressor, complaint);
}
