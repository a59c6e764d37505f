// Finds the kind of a file's content from a stream, without keeping the whole file.
import { detectByStart, START_LENGTH } from "./detect.ts";
import type { FileContent } from "./kinds.ts";
import { type ByteRange, copyOverlap, detectFromParts, endOf, type Part } from "./parts.ts";

/** The first bytes, which are enough to tell the kind of every file but programs, libraries and keys. */
const HEADER: ByteRange = { position: 0, length: START_LENGTH };

/**
 * How much of a program's start is kept. In a small program this has all the tables, so their order does not matter.
 */
const START_OF_PROGRAM: ByteRange = { position: 0, length: 2 ** 20 };

/**
 * Keeps the parts of a file that tell its kind. Very rarely, a table late in a large program points back to a range that has
 * gone by. The result is then that range, and a second probe that is given it as `missed` finds the kind.
 */
export class ContentProbe {
  #result: FileContent | ByteRange | undefined;
  readonly #size: number;
  readonly #secondRange: ByteRange;
  readonly #filled: Part[] = [];
  #filling: Part | undefined;

  constructor(size: number, missed?: ByteRange) {
    this.#size = size;
    this.#secondRange = missed ?? START_OF_PROGRAM;
  }

  /** Whether no later byte can change the result. */
  get isDone(): boolean {
    return this.#result !== undefined;
  }

  /** Takes the file's bytes in order. Any that are left out count as zeros, as the holes of a sparse file do. */
  see(part: Part): void {
    // Most files need no copy, since their first bytes settle it.
    const hasStart = part.position === 0 && part.bytes.length >= Math.min(START_LENGTH, this.#size);
    if (hasStart) this.#result = detectByStart(part.bytes);
    while (this.#result === undefined) {
      this.#filling ??= this.#emptyPart(HEADER);
      copyOverlap(part, this.#filling);
      if (endOf(part) < endOf(this.#filling)) return;
      this.#detect(this.#filling);
    }
  }

  /** Call it after the last bytes. */
  finish(): FileContent | ByteRange {
    if (!this.isDone) this.see({ position: this.#size, bytes: new Uint8Array(0) });
    return this.#result as FileContent | ByteRange;
  }

  #detect(last: Part): void {
    this.#filled.push(last);
    const found = detectFromParts(this.#filled, this.#size);
    if (typeof found === "string" || found.position < last.position) this.#result = found;
    else {
      this.#filling = this.#emptyPart(this.#filled.length === 1 ? this.#secondRange : found);
      copyOverlap(last, this.#filling);
    }
  }

  #emptyPart({ position, length }: ByteRange): Part {
    return { position, bytes: new Uint8Array(Math.min(length, this.#size - position)) };
  }
}
