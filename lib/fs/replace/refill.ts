// Replacing a file's bytes where its ACL and extended attributes cannot be copied: the old file is kept, and filled again.
//
// Meanwhile its name leads to the new file, which only its owner can open. So the name always has whole content, and never
// lets in anyone new. The calls are sync, so that no signal's listener can end the process half way.
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { MODE_BITS } from "../../mode/index.ts";
import { errorCode, systemError } from "../errors.ts";
import { toSystem } from "../path.ts";
import { nameBeside } from "./temporary.ts";

const CHUNK_SIZE = 2 ** 20;

function cannotKeep(code: string, obstacle: string): Error {
  const wayOut = "write another file with --output, or { output }";
  return systemError(
    code,
    `it may have an ACL, which here can be kept only by writing to it, and ${obstacle}; ${wayOut}`,
  );
}

function withOpen(path: fs.PathLike, flags: string, use: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags);
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function checkSame(descriptor: number, { dev, ino }: fs.Stats): number {
  const now = fs.fstatSync(descriptor);
  if (now.dev !== dev || now.ino !== ino) throw systemError("ESTALE", "another program replaced it");
  return descriptor;
}

function overwrite(from: number, to: number): void {
  const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
  let position = 0;
  for (let count = CHUNK_SIZE; count > 0; position += count) {
    count = fs.readSync(from, buffer, 0, CHUNK_SIZE, position);
    // What a short write leaves is read again.
    if (count > 0) count = fs.writeSync(to, buffer, 0, count, position);
  }
  fs.ftruncateSync(to, position);
  fs.fsyncSync(to);
}

/** Throws if `refill` could not write to the file, or would change it under another name too. */
function checkRefill(path: fs.PathLike, { nlink }: fs.Stats): void {
  if (nlink > 1) throw cannotKeep("EMLINK", "its other hard links would change too");
  try {
    withOpen(path, "r+", () => {});
  } catch (cause) {
    throw ["EACCES", "EPERM"].includes(errorCode(cause)) ? cannotKeep("EACCES", "you may not") : cause;
  }
}

/** False on a file system that has no hard links, such as FAT. */
function tryLink(path: fs.PathLike, link: fs.PathLike): boolean {
  try {
    fs.linkSync(path, link);
    return true;
  } catch (cause) {
    if (!["EPERM", "ENOTSUP", "ENOSYS", "EISDIR"].includes(errorCode(cause))) throw cause;
    return false;
  }
}

/** Gives the file at `given`, whose stat is `existing`, the bytes of that at `temporary`, whose stat is `fresh`. */
export function refill(given: string, existing: fs.Stats, temporary: fs.PathLike, fresh: fs.Stats): void {
  const [path, kept] = [toSystem(given) as fs.PathLike, nameBeside(given)];
  checkRefill(path, existing);
  if (!tryLink(path, kept)) {
    // Such a file system has no ACLs either.
    withOpen(temporary, "r", (descriptor) => fs.fchmodSync(checkSame(descriptor, fresh), existing.mode & MODE_BITS));
    fs.renameSync(temporary, path);
    return;
  }
  try {
    fs.renameSync(temporary, path);
    // Another user who can write to the folder could have put a link to some other file under either name.
    withOpen(kept, "r+", (to) =>
      withOpen(path, "r", (from) => overwrite(checkSame(from, fresh), checkSame(to, existing))),
    );
    fs.renameSync(kept, path);
  } finally {
    fs.rmSync(kept, { force: true });
  }
}
