// A file that is written under a made-up name, beside the place where it will be needed.
import { type PathLike, rmSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { attempt } from "../errors.ts";
import { resolvePath, toSystem } from "../path.ts";

export interface Temporary {
  readonly path: PathLike;
  readonly handle: FileHandle;
  /** Removes its name, if it still has that. */
  readonly remove: () => void;
}

export function nameBeside(path: string): PathLike {
  return toSystem(resolvePath(path, "..", `.modebits-${crypto.randomUUID()}.tmp`)) as PathLike;
}

/** `name` is what an error calls the file. */
export async function createBeside(path: string, mode: number, name: string): Promise<Temporary> {
  const temporary = nameBeside(path);
  const handle = await attempt("write", name, open(temporary, "wx+", mode));
  return { path: temporary, handle, remove: () => rmSync(temporary, { force: true }) };
}

export async function writeAll(handle: FileHandle, chunks: AsyncIterable<Uint8Array>, name: string): Promise<void> {
  for await (const chunk of chunks) {
    // When the disk fills up, one write takes only some of its bytes, and the next one fails.
    for (let done = 0; done < chunk.length; ) {
      done += (await attempt("write", name, handle.write(chunk, done, chunk.length - done))).bytesWritten;
    }
  }
}
