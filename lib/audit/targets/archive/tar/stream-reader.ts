import { Buffer } from "node:buffer";
import type { Chunks } from "../read/source.ts";

/** Is shown bytes as they go by, in pieces that are not copied. */
type OnBytes = (bytes: Buffer, offset: number) => void;

/** Reads a stream piece by piece, and keeps only one chunk of it. Past the stream's end, it throws what `onEnd` gives. */
export class StreamReader {
  readonly #chunks: AsyncIterator<Buffer>;
  #onEnd: () => unknown;
  #chunk: Buffer = Buffer.alloc(0);
  #chunkStart = 0;
  #at = 0;

  constructor(chunks: AsyncIterator<Buffer>, onEnd: () => Error) {
    this.#chunks = chunks;
    this.#onEnd = onEnd;
  }

  /** How many bytes have been read or skipped. */
  get position(): number {
    return this.#chunkStart + this.#at;
  }

  /** A copy of the next bytes. */
  async take(length: number): Promise<Buffer> {
    const bytes = await this.takeUpTo(length);
    if (bytes.length < length) throw this.#onEnd();
    return bytes;
  }

  /** As `take`, but at the stream's end it gives what is left. */
  async takeUpTo(length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    let filled = 0;
    do {
      const copied = this.#chunk.copy(bytes, filled, this.#at);
      this.#at += copied;
      filled += copied;
      if (filled === length) return bytes;
    } while (await this.#nextChunk());
    return bytes.subarray(0, filled);
  }

  /** Goes past the next bytes. */
  async skip(length: number, onBytes?: OnBytes): Promise<void> {
    for (let done = 0; ; await this.#requireChunk()) {
      const bytes = this.#advance(length - done);
      onBytes?.(bytes, done);
      done += bytes.length;
      if (done === length) return;
    }
  }

  /** Gives `use` the next bytes as a stream of their own, and then goes past those that it has left. */
  async lend<Result>(length: number, use: (bytes: Chunks) => Promise<Result>, onBytes?: OnBytes): Promise<Result> {
    const bytes = this.#stream(length, onBytes);
    // Closing this one leaves `bytes` open.
    async function* lent(): Chunks {
      for (let next = await bytes.next(); !next.done; next = await bytes.next()) yield next.value;
    }
    const result = await use(lent());
    while (!(await bytes.next()).done);
    return result;
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  /** Up to `length` bytes of the present chunk. */
  #advance(length: number): Buffer {
    const bytes = this.#chunk.subarray(this.#at, this.#at + length);
    this.#at += bytes.length;
    return bytes;
  }

  async *#stream(length: number, onBytes: OnBytes | undefined): Chunks {
    for (let done = 0; ; await this.#requireChunk()) {
      const bytes = this.#advance(length - done);
      onBytes?.(bytes, done);
      done += bytes.length;
      if (bytes.length > 0) yield bytes;
      if (done === length) return;
    }
  }

  /** False at the stream's end. */
  async #nextChunk(): Promise<boolean> {
    const { done, value } = await this.#chunks.next().catch((error) => {
      // Whoever has borrowed the bytes may keep this error to itself. The next read must fail for the same reason.
      this.#onEnd = () => error;
      throw error;
    });
    if (done) return false;
    this.#chunkStart += this.#chunk.length;
    this.#chunk = value;
    this.#at = 0;
    return true;
  }

  async #requireChunk(): Promise<void> {
    if (!(await this.#nextChunk())) throw this.#onEnd();
  }
}
