import { copyOverlap, type Part } from "./parts.ts";

/** A script that is larger than this is generated, as a `configure` is, and says little of its project. */
const LARGEST_TEXT = 256 * 1024;

const decoder = new TextDecoder();

/** Keeps a small file's text from a stream. It has the methods of a `ContentProbe`. */
export class TextProbe {
  readonly #bytes: Uint8Array | undefined;

  constructor(size: number, largest: number = LARGEST_TEXT) {
    this.#bytes = size <= largest ? new Uint8Array(size) : undefined;
  }

  get isDone(): boolean {
    return !this.#bytes;
  }

  see(part: Part): void {
    if (this.#bytes) copyOverlap(part, { position: 0, bytes: this.#bytes });
  }

  /** It gives `undefined` for a file that is too large. */
  finish(): string | undefined {
    return this.#bytes && decoder.decode(this.#bytes);
  }
}
