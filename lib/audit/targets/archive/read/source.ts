// Where an archive's bytes come from: a file, which can be read anywhere and more than once, or a pipe, which cannot.
import { Buffer } from "node:buffer";
import { type PathLike, readSync, type Stats } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import process from "node:process";
import { addAbortSignal } from "node:stream";
import { fileError, toSystem } from "../../../../fs/index.ts";

export type Chunks = AsyncGenerator<Buffer, void, undefined>;

export const STANDARD_INPUT = "-";

/** Larger chunks are no faster, and leave more for the garbage collector. */
export const CHUNK_SIZE: number = 2 ** 18;

/** Enough to tell every format. */
const START_LENGTH = 512;

/** A regular file. `name` is what an error calls it. */
export class FileSource {
  readonly stat: Stats;
  readonly #name: string;
  readonly #handle: FileHandle;
  readonly #signal: AbortSignal | undefined;

  constructor(name: string, handle: FileHandle, stat: Stats, signal: AbortSignal | undefined) {
    this.stat = stat;
    this.#name = name;
    this.#handle = handle;
    this.#signal = signal;
  }

  /** The first bytes. */
  get start(): Buffer {
    return this.read(0, START_LENGTH);
  }

  /** Fewer bytes only at the file's end. It is sync, since a zip takes several small reads for each entry. */
  read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, this.readInto(bytes, position));
  }

  /** As `read`, and gives the count of bytes. */
  readInto(bytes: Buffer, position: number): number {
    try {
      return position < this.stat.size ? readSync(this.#handle.fd, bytes, 0, bytes.length, position) : 0;
    } catch (cause) {
      throw fileError("read", this.#name, cause);
    }
  }

  async *chunks(start = 0, end: number = this.stat.size): Chunks {
    for (let position = start; position < end; ) {
      this.#signal?.throwIfAborted();
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, end - position));
      const { bytesRead } = await attempt("read", this.#name, this.#handle.read(buffer, 0, buffer.length, position));
      if (bytesRead === 0) return;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }

  close(): Promise<void> {
    return this.#handle.close();
  }
}

/** Standard input, or a name that leads to a pipe, such as bash's `<(…)`. */
export class PipeSource {
  /** The first bytes, which `chunks` gives too. */
  readonly start: Buffer;
  readonly #rest: Chunks;

  constructor(start: Buffer, rest: Chunks) {
    this.start = start;
    this.#rest = rest;
  }

  async *chunks(): Chunks {
    yield this.start;
    yield* this.#rest;
  }

  async close(): Promise<void> {
    await this.#rest.return();
  }
}

export type Source = FileSource | PipeSource;

/** Waits for a system call, and words its failure. `action` completes "Cannot …". */
export async function attempt<Result>(action: string, path: string, call: Promise<Result>): Promise<Result> {
  try {
    return await call;
  } catch (cause) {
    throw fileError(action, path, cause);
  }
}

async function* readPipe(name: string, handle: FileHandle | undefined, signal: AbortSignal | undefined): Chunks {
  const stream = handle ? handle.createReadStream() : process.stdin;
  try {
    yield* signal ? addAbortSignal(signal, stream) : stream;
  } catch (cause) {
    signal?.throwIfAborted();
    throw fileError("read", name, cause);
  }
}

async function openPipe(chunks: Chunks): Promise<PipeSource> {
  let start = Buffer.alloc(0);
  while (start.length < START_LENGTH) {
    const { done, value } = await chunks.next();
    if (done) break;
    start = Buffer.concat([start, value]);
  }
  return new PipeSource(start, chunks);
}

export async function openSource(path: string, signal: AbortSignal | undefined): Promise<Source> {
  if (path === STANDARD_INPUT) return openPipe(readPipe(path, undefined, signal));
  const handle = await attempt("read", path, open(toSystem(path) as PathLike));
  const stat = await attempt("read", path, handle.stat());
  return stat.isFile() ? new FileSource(path, handle, stat, signal) : openPipe(readPipe(path, handle, signal));
}
