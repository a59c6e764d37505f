// Where an archive's bytes come from: a file or memory, which can be read anywhere, or a stream, which cannot.
import { Buffer } from "node:buffer";
import { readSync, type Stats } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { setImmediate } from "node:timers/promises";
import { attempt, createBeside, fileError, writeAll } from "../../../../fs/index.ts";

/** Whoever reads a chunk may change it. */
export type Chunks = AsyncGenerator<Buffer, void, undefined>;

/** Larger chunks are no faster, and leave more for the garbage collector. */
export const CHUNK_SIZE: number = 2 ** 18;

/** Enough to tell every format. */
const START_LENGTH = 512;

export interface Source {
  /** The first bytes, which `chunks` gives too. */
  readonly start: Buffer;
  /** Whether `chunks` may be called more than once. */
  readonly canRepeat: boolean;
  chunks(): Chunks;
  close(): Promise<void>;
}

/** A source that can be read anywhere, as a zip must be. */
export abstract class Seekable implements Source {
  readonly canRepeat = true;
  abstract readonly size: number;

  get start(): Buffer {
    return this.read(0, START_LENGTH);
  }

  /** Fewer bytes only at the end. It is sync, since a zip takes several small reads for each entry. */
  read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, this.readInto(bytes, position));
  }

  /** As `read`, and gives the count of bytes. */
  abstract readInto(bytes: Buffer, position: number): number;
  abstract chunks(start?: number, end?: number): Chunks;
  async close(): Promise<void> {}
}

/** A regular file. `name` is what an error calls it. */
export class FileSource extends Seekable {
  readonly stat: Stats;
  readonly size: number;
  readonly #name: string;
  readonly #handle: FileHandle;
  readonly #signal: AbortSignal | undefined;

  constructor(name: string, handle: FileHandle, stat: Stats, signal: AbortSignal | undefined) {
    super();
    this.stat = stat;
    this.size = stat.size;
    this.#name = name;
    this.#handle = handle;
    this.#signal = signal;
  }

  readInto(bytes: Buffer, position: number): number {
    try {
      return position < this.size ? readSync(this.#handle.fd, bytes, 0, bytes.length, position) : 0;
    } catch (cause) {
      throw fileError("read", this.#name, cause);
    }
  }

  async *chunks(start = 0, end: number = this.size): Chunks {
    for (let position = start; position < end; ) {
      this.#signal?.throwIfAborted();
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, end - position));
      const { bytesRead } = await attempt("read", this.#name, this.#handle.read(buffer, 0, buffer.length, position));
      if (bytesRead === 0) return;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }

  override close(): Promise<void> {
    return this.#handle.close();
  }
}

/** Bytes in memory. They belong to the caller, so only copies are handed out. */
export class BytesSource extends Seekable {
  readonly size: number;
  readonly #bytes: Uint8Array;
  readonly #signal: AbortSignal | undefined;

  constructor(bytes: Uint8Array, signal: AbortSignal | undefined) {
    super();
    this.size = bytes.length;
    this.#bytes = bytes;
    this.#signal = signal;
  }

  readInto(bytes: Buffer, position: number): number {
    const part = this.#bytes.subarray(position, position + bytes.length);
    bytes.set(part);
    return part.length;
  }

  async *chunks(start = 0, end: number = this.size): Chunks {
    for (let position = start; position < end && position < this.size; position += CHUNK_SIZE) {
      // Nothing here waits, so without a pause no timer could run.
      if (position > start) await setImmediate();
      this.#signal?.throwIfAborted();
      yield this.read(position, Math.min(CHUNK_SIZE, end - position));
    }
  }
}

/** A source that is read from its start on. With `again`, it can be read more than once. */
export async function openStream(rest: Chunks, again?: () => Chunks): Promise<Source> {
  let start = Buffer.alloc(0);
  while (start.length < START_LENGTH) {
    const { done, value } = await rest.next();
    if (done) break;
    start = Buffer.concat([start, value]);
  }
  async function* chunks(): Chunks {
    yield start;
    yield* rest;
  }
  return {
    start,
    canRepeat: again !== undefined,
    chunks: again ?? chunks,
    close: async () => void (await rest.return()),
  };
}

/** A fix reads its input twice. So a pipe is first copied to a file, which has no name and vanishes when it is closed. */
export async function copyPipe(pipe: Source, output: string, signal: AbortSignal | undefined): Promise<FileSource> {
  const { handle, remove } = await createBeside(output, 0o600, output);
  try {
    remove();
    await writeAll(handle, pipe.chunks(), output);
    return new FileSource(output, handle, await attempt("write", output, handle.stat()), signal);
  } catch (error) {
    await handle.close();
    throw error;
  }
}
