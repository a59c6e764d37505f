// Changing headers while an archive is copied.
import { Buffer } from "node:buffer";
import type { ByteRange } from "../../../rules/index.ts";
import type { Chunks } from "./read/source.ts";

export interface Patch extends ByteRange {
  /** Changes those bytes in place, or gives others to stand in their place. */
  write(bytes: Buffer): Buffer | undefined;
}

/** The same bytes, with the patches made. No two may overlap. */
export async function* applyPatches(chunks: Chunks, patches: readonly Patch[]): Chunks {
  const lastFirst = patches.toSorted((a, b) => b.position - a.position);
  /** The start of a patch whose end is in a later chunk. */
  let held: Buffer = Buffer.alloc(0);
  let position = 0;
  const nextStart = (): number => (lastFirst.at(-1)?.position ?? Number.POSITIVE_INFINITY) - position;
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const pieces: Buffer[] = [];
    let copied = 0;
    while (nextStart() + (lastFirst.at(-1)?.length ?? 0) <= bytes.length) {
      const [start, { length, write }] = [nextStart(), lastFirst.pop() as Patch];
      const replacement = write(bytes.subarray(start, start + length));
      if (!replacement) continue;
      pieces.push(bytes.subarray(copied, start), replacement);
      copied = start + length;
    }
    const done = Math.min(nextStart(), bytes.length);
    const rest = bytes.subarray(copied, done);
    held = bytes.subarray(done);
    position += done;
    yield pieces.length > 0 ? Buffer.concat([...pieces, rest]) : rest;
  }
}
