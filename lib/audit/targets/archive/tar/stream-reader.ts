import { Buffer } from "node:buffer";

/** Reads a stream piece by piece, and keeps only one chunk of it. Past the stream's end, it throws what `onEnd` gives. */
export class StreamReader {
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #onEnd: () => Error;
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

  /** Goes past the next bytes. If there is an `onBytes`, it is shown them on the way, in pieces that are not copied. */
  async skip(length: number, onBytes?: (bytes: Buffer, offset: number) => void): Promise<void> {
    for (let done = 0; ; await this.#requireChunk()) {
      const count = Math.min(length - done, this.#chunk.length - this.#at);
      onBytes?.(this.#chunk.subarray(this.#at, this.#at + count), done);
      this.#at += count;
      done += count;
      if (done === length) return;
    }
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  /** False at the stream's end. */
  async #nextChunk(): Promise<boolean> {
    const { done, value } = await this.#chunks.next();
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
