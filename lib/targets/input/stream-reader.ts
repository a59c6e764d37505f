import { Buffer } from "node:buffer";

const NEWLINE = 0x0a;

/** Reads a stream piece by piece, and keeps only one chunk of it. Past the stream's end, it throws. */
export class StreamReader {
  readonly #chunks: AsyncIterator<Buffer>;
  #chunk: Buffer = Buffer.alloc(0);
  #at = 0;

  constructor(chunks: AsyncIterator<Buffer>) {
    this.#chunks = chunks;
  }

  /** The next line as Latin-1, without its newline. */
  async line(): Promise<string> {
    for (let start = ""; ; await this.#nextChunk()) {
      const end = this.#chunk.indexOf(NEWLINE, this.#at);
      if (end === -1) start += this.#chunk.toString("latin1", this.#at);
      else {
        const line = start + this.#chunk.toString("latin1", this.#at, end);
        this.#at = end + 1;
        return line;
      }
    }
  }

  /** A copy of the next bytes. */
  async take(length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    for (let filled = 0; ; await this.#nextChunk()) {
      const copied = this.#chunk.copy(bytes, filled, this.#at);
      this.#at += copied;
      filled += copied;
      if (filled === length) return bytes;
    }
  }

  async skip(length: number): Promise<void> {
    let left = length;
    while (left > this.#chunk.length - this.#at) {
      left -= this.#chunk.length - this.#at;
      await this.#nextChunk();
    }
    this.#at += left;
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  async #nextChunk(): Promise<void> {
    const { done, value } = await this.#chunks.next();
    if (done) throw new Error("The stream ended sooner than its own headers said");
    this.#chunk = value;
    this.#at = 0;
  }
}
