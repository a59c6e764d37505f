// The programs that compress a tar, where the runtimes have no code of their own for it. GNU tar runs the same ones.
import type { Buffer } from "node:buffer";
import process from "node:process";
import type { Writable } from "node:stream";
import { describeError, errorCode } from "../../../../fs/index.ts";
import { printable } from "../../../../internal/quote.ts";
import { type Program, startProgram } from "../../../program.ts";
import { ArchiveFault, compressedDataCutShort, compressedDataDamaged } from "../faults.ts";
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
/** How they say that it is damaged. Any other failure, such as a lack of memory, is not the archive's fault. */
const NOT_VALID = /corrupt|checksum|integrity|format|header|not a bzip2/i;

async function start({ program, installedAs }: Compressor, flag: string): Promise<Program> {
  try {
    const running = startProgram(program, [flag], { ...process.env, LC_ALL: "C" });
    await running.started;
    return running;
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
  const program = await start(compressor, flag);
  const input = program.input();
  const inputErrors: unknown[] = [];
  feed(input, chunks)
    .catch((error) => inputErrors.push(error))
    .finally(() => input.end());
  try {
    yield* program.output();
    const hasFailed = (await program.closed) !== 0;
    if (inputErrors.length > 0) throw inputErrors[0];
    return { hasFailed, complaint: printable(program.errorOutput().trim().split("\n")[0]?.trim() ?? "") };
  } finally {
    await program.stop();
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
  if (ENDS_EARLY.test(complaint)) throw compressedDataCutShort();
  if (NOT_VALID.test(complaint)) throw compressedDataDamaged(complaint);
  throw toFault(compressor, complaint);
}
