import { Buffer } from "node:buffer";
import { closeSync, openSync, type PathLike, readSync } from "node:fs";
import { fail } from "../internal/error.ts";
import { fileError, showPath } from "./errors.ts";
import { toSystem } from "./path.ts";
import { retryWhileBusy } from "./retry.ts";

/** The next bytes of a descriptor, or none at its end. Standard input may have been left non-blocking. */
function readChunk(descriptor: number): Buffer {
  const chunk = Buffer.allocUnsafe(65_536);
  return chunk.subarray(
    0,
    retryWhileBusy(() => readSync(descriptor, chunk, 0, chunk.length, null)),
  );
}

/** A file's bytes, or those of standard input for 0. It may be a pipe that never ends, so reading stops at the limit. */
export function readBounded(file: string | 0, mebibytes: number): Uint8Array {
  const name = file === 0 ? "standard input" : file;
  const chunks: Buffer[] = [];
  let room = mebibytes << 20;
  let opened: number | undefined;
  try {
    if (file !== 0) opened = openSync(toSystem(file) as PathLike, "r");
    while (room >= 0 && chunks.at(-1)?.length !== 0) {
      const chunk = readChunk(opened ?? 0);
      chunks.push(Buffer.from(chunk));
      room -= chunk.length;
    }
  } catch (cause) {
    throw fileError("read", name, cause);
  } finally {
    if (opened !== undefined) closeSync(opened);
  }
  return room < 0 ? fail("TOO_LARGE", `${showPath(name)} is over ${mebibytes} MiB`, file) : Buffer.concat(chunks);
}
