// From each way to give an archive to a source of its bytes.
import { Buffer } from "node:buffer";
import { createReadStream, fstatSync, type PathLike } from "node:fs";
import { open } from "node:fs/promises";
import process from "node:process";
import { addAbortSignal, Readable } from "node:stream";
import {
  attempt,
  fileError,
  isRuntimeOlder,
  type PathInput,
  showPath,
  toPath,
  toSystem,
} from "../../../../fs/index.ts";
import { fail } from "../../../../internal/error.ts";
import { show } from "../../../../internal/quote.ts";
import { RUNTIME } from "../../../../internal/runtime.ts";
import { ArchiveFault } from "../faults.ts";
import { detectByStart } from "../formats.ts";
import { checkLimit } from "../limits.ts";
import { type Chunks, isSeekable, openBytes, openFile, openStream, type Source } from "./source.ts";

/** The archive itself: as bytes, as a `Blob` such as `Bun.file` gives, or as a web or Node stream of bytes. */
export type ArchiveData = Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** An archive, or its path. The path `"-"` is standard input. */
export type ArchiveInput = ArchiveData | Exclude<PathInput, Uint8Array>;

export const STANDARD_INPUT = "-";
/** Stands for the path of an archive that has none. */
export const NO_PATH = "(archive)";

/** The archive's path, or `undefined` if it is given as data. */
export function pathOf(input: ArchiveInput): string | undefined {
  const isData = [Uint8Array, ArrayBuffer, Blob].some((type) => input instanceof type);
  return isData || Symbol.asyncIterator in Object(input) ? undefined : toPath(input as PathInput);
}

async function* readStream(name: string, stream: AsyncIterable<Buffer>, signal: AbortSignal | undefined): Chunks {
  try {
    yield* signal && stream instanceof Readable ? addAbortSignal(signal, stream) : stream;
  } catch (cause) {
    signal?.throwIfAborted();
    throw name === NO_PATH ? cause : fileError("read", name, cause);
  }
}

/** The chunks are copies, since the caller's stream may use its own again. */
async function* readCallersStream(given: AsyncIterable<Buffer>, signal: AbortSignal | undefined): Chunks {
  const stream = given instanceof ReadableStream ? Readable.fromWeb(given as never, { objectMode: true }) : given;
  for await (const chunk of readStream(NO_PATH, stream, signal)) {
    if (!(chunk instanceof Uint8Array))
      fail("INVALID_INPUT", `Expected a stream of bytes, not of ${show(chunk)}`, given);
    signal?.throwIfAborted();
    yield Buffer.from(chunk);
  }
}

async function openData(data: ArchiveData, signal: AbortSignal | undefined): Promise<Source> {
  if (data instanceof Uint8Array) return openBytes(Buffer.from(data.buffer, data.byteOffset, data.length), signal);
  if (data instanceof ArrayBuffer) return openBytes(Buffer.from(data), signal);
  const read = (): Chunks => readCallersStream((data instanceof Blob ? data.stream() : data) as never, signal);
  return openStream(read(), data instanceof Blob ? read : undefined);
}

function openStandardInput(): Readable {
  // If a file is given with `<`, the stream of an older Bun is empty.
  const isLost = RUNTIME === "bun" && isRuntimeOlder("1.4") && fstatSync(0).isFile();
  return isLost ? createReadStream("", { fd: 0 }) : process.stdin;
}

async function openPath(path: string, signal: AbortSignal | undefined): Promise<Source> {
  if (path === STANDARD_INPUT) return openStream(readStream(path, openStandardInput(), signal));
  const handle = await attempt("read", path, open(toSystem(path) as PathLike));
  const stat = await attempt("read", path, handle.stat());
  if (stat.isFile()) return openFile(path, handle, stat, signal);
  return openStream(readStream(path, handle.createReadStream(), signal));
}

/** A zip's directory lies at its end, so one from a stream has to be held in memory. */
async function gather(source: Source, signal: AbortSignal | undefined): Promise<Source> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source.chunks()) {
    size += chunk.length;
    checkLimit("inMemory", size);
    chunks.push(chunk);
  }
  return openBytes(Buffer.concat(chunks), signal);
}

/** Keeps an archive open while `use` runs, and names it in the error if it is refused. */
export async function withSource<Result>(
  input: ArchiveInput,
  signal: AbortSignal | undefined,
  use: (source: Source) => Promise<Result>,
): Promise<Result> {
  const path = pathOf(input);
  const source = await (path === undefined ? openData(input as ArchiveData, signal) : openPath(path, signal));
  try {
    const mayBeStreamedZip = path === undefined && !isSeekable(source) && !detectByStart(source.start());
    return await use(mayBeStreamedZip ? await gather(source, signal) : source);
  } catch (error) {
    if (!(error instanceof ArchiveFault)) throw error;
    const name = path === undefined ? "the archive" : path === STANDARD_INPUT ? "standard input" : showPath(path);
    return fail(error.code, `Cannot read ${name}: ${error.message}`, path ?? input);
  } finally {
    await source.close();
  }
}
