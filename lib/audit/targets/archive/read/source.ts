// Where an archive's bytes come from: a file or memory, which can be read anywhere, or a stream, which cannot.
import { Buffer } from "node:buffer";
import { readSync, type Stats } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { setImmediate } from "node:timers/promises";
import { attempt, createBeside, fileError, writeAll } from "../../../../fs/index.ts";
import { lazy } from "../../../../internal/memo.ts";

/** Whoever reads a chunk may change it. */
export type Chunks = AsyncGenerator<Buffer, void, undefined>;

/** Larger chunks are no faster, and leave more for the garbage collector. */
export const CHUNK_SIZE: number = 2 ** 18;

/** Enough to tell every format. */
const START_LENGTH = 512;

export interface Source {
  /** The first bytes, which `chunks` gives too. */
  start(): Buffer;
  /** Only for a regular file. */
  readonly stat?: Stats;
  /** Whether `chunks` may be called more than once. */
  readonly canRepeat: boolean;
  chunks(): Chunks;
  /** It may be called more than once, which on a file handle is an error in Deno before 2.6. */
  close(): Promise<void>;
}

/** A source that can be read anywhere, as a zip must be. */
export interface Seekable extends Source {
  readonly size: number;
  /** Fewer bytes only at the end. It is sync, since a zip takes several small reads for each entry. */
  read(position: number, length: number): Buffer;
  chunks(start?: number, end?: number): Chunks;
}

export function isSeekable(source: Source): source is Seekable {
  return "read" in source;
}

/** Each `fill` reads into the buffer, and gives the count of bytes. */
interface Store extends Pick<Seekable, "size" | "stat" | "close"> {
  fillSync(buffer: Buffer, position: number): number;
  fill(buffer: Buffer, position: number): Promise<number>;
}

function toSeekable({ fillSync, fill, ...store }: Store, signal: AbortSignal | undefined): Seekable {
  const read = (position: number, length: number): Buffer => {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, position < store.size ? fillSync(buffer, position) : 0);
  };
  async function* chunks(start = 0, end: number = store.size): Chunks {
    for (let position = start; position < end; ) {
      signal?.throwIfAborted();
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, end - position));
      const count = await fill(buffer, position);
      if (count === 0) return;
      position += count;
      yield buffer.subarray(0, count);
    }
  }
  return { ...store, canRepeat: true, start: () => read(0, START_LENGTH), read, chunks };
}

/** A regular file. `name` is what an error calls it. */
export function openFile(name: string, handle: FileHandle, stat: Stats, signal: AbortSignal | undefined): Seekable {
  const fillSync = (buffer: Buffer, position: number): number => {
    try {
      return readSync(handle.fd, buffer, 0, buffer.length, position);
    } catch (cause) {
      throw fileError("read", name, cause);
    }
  };
  const fill = async (buffer: Buffer, position: number): Promise<number> =>
    (await attempt("read", name, handle.read(buffer, 0, buffer.length, position))).bytesRead;
  return toSeekable({ size: stat.size, stat, fillSync, fill, close: lazy(() => handle.close()) }, signal);
}

export function openBytes(bytes: Buffer, signal: AbortSignal | undefined): Seekable {
  const fillSync = (buffer: Buffer, position: number): number => bytes.subarray(position).copy(buffer);
  // Without a pause no timer could run, since nothing here waits.
  const fill = (buffer: Buffer, position: number): Promise<number> => setImmediate(fillSync(buffer, position));
  return toSeekable({ size: bytes.length, fillSync, fill, async close() {} }, signal);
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
    start: () => start,
    canRepeat: again !== undefined,
    chunks: again ?? chunks,
    close: async () => void (await rest.return()),
  };
}

/** A fix reads its input twice. So a pipe is first copied to a file, which has no name and vanishes when it is closed. */
export async function copyPipe(pipe: Source, output: string, signal: AbortSignal | undefined): Promise<Source> {
  const { handle, remove } = await createBeside(output, 0o600, output);
  try {
    remove();
    await writeAll(handle, pipe.chunks(), output);
    return openFile(output, handle, await attempt("write", output, handle.stat()), signal);
  } catch (error) {
    await handle.close();
    throw error;
  }
}
