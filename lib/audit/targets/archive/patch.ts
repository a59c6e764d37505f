// Changing headers while an archive is copied.
import { Buffer } from "node:buffer";
import type { ByteRange } from "../../../rules/index.ts";
import type { ArchiveChange } from "./entries.ts";
import type { Chunks } from "./read/source.ts";

export interface Patch extends ByteRange {
  /** Changes those bytes in place, or gives others to stand in their place. */
  write(bytes: Buffer): Buffer | undefined;
}

/** Gives one entry's patches, sorted by position. They must not overlap, or reach into another entry. */
type ToPatches = (change: ArchiveChange) => Patch[];

/** A patch is made only when its turn comes, since all of them at once would take much memory. */
function* inOrder(changes: readonly ArchiveChange[], toPatches: ToPatches): Generator<Patch, undefined> {
  for (const change of changes.toSorted((a, b) => a.entry.offset - b.entry.offset)) yield* toPatches(change);
}

/** The same bytes, with the changes made. */
export async function* applyPatches(chunks: Chunks, changes: readonly ArchiveChange[], toPatches: ToPatches): Chunks {
  const patches = inOrder(changes, toPatches);
  let next = patches.next().value;
  /** The start of a patch whose end is in a later chunk. */
  let held: Buffer = Buffer.alloc(0);
  let position = 0;
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const pieces: Buffer[] = [];
    let copied = 0;
    for (; next && next.position + next.length <= position + bytes.length; next = patches.next().value) {
      const start = next.position - position;
      const replacement = next.write(bytes.subarray(start, start + next.length));
      if (!replacement) continue;
      pieces.push(bytes.subarray(copied, start), replacement);
      copied = start + next.length;
    }
    const done = next ? Math.min(next.position - position, bytes.length) : bytes.length;
    const rest = bytes.subarray(copied, done);
    held = bytes.subarray(done);
    position += done;
    yield pieces.length > 0 ? Buffer.concat([...pieces, rest]) : rest;
  }
}
