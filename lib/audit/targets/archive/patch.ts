// Changing headers while an archive is copied.
import { Buffer } from "node:buffer";
import type { ModeChange } from "./entries.ts";
import type { Chunks } from "./read/source.ts";

/** The same bytes, once `write` has changed the header of each entry in `changes`. Every header is `length` bytes long. */
export async function* patchHeaders(
  chunks: Chunks,
  changes: readonly ModeChange[],
  length: number,
  write: (header: Buffer, change: ModeChange) => void,
): Chunks {
  const lastFirst = changes.toSorted((a, b) => b.entry.offset - a.entry.offset);
  /** The start of a header whose end is in the next chunk. */
  let held: Buffer = Buffer.alloc(0);
  let position = 0;
  const nextStart = (): number => (lastFirst.at(-1)?.entry.offset ?? Number.POSITIVE_INFINITY) - position;
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    while (nextStart() + length <= bytes.length) {
      write(bytes.subarray(nextStart(), nextStart() + length), lastFirst.pop() as ModeChange);
    }
    const done = Math.min(nextStart(), bytes.length);
    held = bytes.subarray(done);
    position += done;
    yield bytes.subarray(0, done);
  }
}
