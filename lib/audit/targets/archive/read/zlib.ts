// Compressing and decompressing a stream, with the runtime's own zlib.
import { pipeline, Readable, type Transform } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { createGunzip, createGzip, createInflateRaw } from "node:zlib";
import { compressedDataCutShort, compressedDataDamaged } from "../faults.ts";
import { CHUNK_SIZE, type Chunks } from "./source.ts";

/** Whether zlib threw this because of the data that it was given. */
export function isZlibError(error: unknown): error is Error & { code: string } {
  return /^Z_/.test(Object(error).code);
}

async function* through(transform: Transform, chunks: Chunks): Chunks {
  // `pipeline` passes any error on to the last stream, whose reader then gets it. So the callback has nothing to do.
  for await (const chunk of pipeline(Readable.from(chunks, { objectMode: false }), transform, () => {})) {
    yield chunk;
    // Deno's zlib works on this thread and never pauses. Without a turn, timers wait and used chunks are not freed.
    await setImmediate();
  }
}

export function gzip(chunks: Chunks): Chunks {
  return through(createGzip({ chunkSize: CHUNK_SIZE }), chunks);
}

/** zlib stops in silence at a zero byte after the compressed data. `onEnd` is told how many bytes it has taken. */
export async function* gunzip(chunks: Chunks, onEnd?: (length: number) => void): Chunks {
  try {
    const engine = createGunzip({ chunkSize: CHUNK_SIZE });
    yield* through(engine, chunks);
    onEnd?.(engine.bytesWritten);
  } catch (error) {
    if (!isZlibError(error)) throw error;
    if (error.code === "Z_BUF_ERROR") throw compressedDataCutShort();
    throw compressedDataDamaged(error.message);
  }
}

/** For the data of a zip's entry. */
export function inflate(chunks: Chunks): Chunks {
  return through(createInflateRaw({ chunkSize: CHUNK_SIZE }), chunks);
}
