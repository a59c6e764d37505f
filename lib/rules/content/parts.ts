// Telling a file's kind when it cannot be read at will, as in a stream. The detection runs on the parts that have been read
// so far, and says which part it lacks.
import { detectContent } from "./detect.ts";
import type { FileContent } from "./kinds.ts";

export interface ByteRange {
  readonly position: number;
  readonly length: number;
}

/** Some bytes of a file. */
export interface Part {
  readonly position: number;
  readonly bytes: Uint8Array;
}

export function endOf({ position, bytes }: Part): number {
  return position + bytes.length;
}

export function copyOverlap(from: Part, to: Part): void {
  const [start, end] = [Math.max(from.position, to.position), Math.min(endOf(from), endOf(to))];
  if (start < end) to.bytes.set(from.bytes.subarray(start - from.position, end - from.position), start - to.position);
}

const NOTHING = new Uint8Array(0);

/** The kind of a file of `size` bytes, or the range that must be read next to tell it. */
export function detectFromParts(parts: readonly Part[], size: number): FileContent | ByteRange {
  let next: ByteRange | undefined;
  const kind = detectContent((position, length) => {
    const end = Math.min(position + length, size);
    const part = parts.find((known) => known.position <= position && end <= known.position + known.bytes.length);
    if (part) return part.bytes.subarray(position - part.position, position - part.position + length);
    if (position < end) next ??= { position, length };
    return NOTHING;
  });
  return next ?? kind;
}
