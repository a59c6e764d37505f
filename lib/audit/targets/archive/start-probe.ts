import { Buffer } from "node:buffer";
import { copyOverlap } from "../../../rules/index.ts";

/** A program names its loader within as many bytes, unless a tool such as patchelf has moved the name. */
const LENGTH = 4096;

export interface BufferPart {
  readonly position: number;
  readonly bytes: Buffer;
}

/** Keeps the first bytes of a file that goes by in a stream. */
export class StartProbe {
  readonly #length: number;
  #bytes: Buffer | undefined;

  constructor(size: number) {
    this.#length = Math.min(size, LENGTH);
  }

  get bytes(): Buffer {
    this.#bytes ??= Buffer.alloc(this.#length);
    return this.#bytes;
  }

  see(part: BufferPart): void {
    // Most files need no copy.
    if (part.position === 0 && part.bytes.length >= this.#length) this.#bytes = part.bytes.subarray(0, this.#length);
    else if (part.position < this.#length) copyOverlap(part, { position: 0, bytes: this.bytes });
  }
}
