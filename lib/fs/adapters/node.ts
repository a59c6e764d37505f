import * as fs from "node:fs";
import process from "node:process";
import type { Adapter, SystemPath } from "../adapter.ts";
import { fromLatin1 } from "../path.ts";
import { readAcls } from "./acls.ts";
import { linuxDescriptors } from "./linux.ts";
import { inheritedUmask, reportedUmask } from "./umask.ts";

function* readEntries(path: SystemPath): Iterable<fs.Dirent> {
  const directory = fs.opendirSync(path as fs.PathLike, { encoding: "latin1", bufferSize: 256 });
  try {
    for (let entry = directory.readSync(); entry; entry = directory.readSync()) yield entry;
  } finally {
    directory.closeSync();
  }
}

/** A directory's names. `onEntry` is told the type of each, where that is known. */
export function* listEntries(
  path: SystemPath,
  onEntry?: (name: SystemPath, entry: fs.Dirent) => void,
): Iterable<SystemPath> {
  const listed: string[] = [];
  try {
    for (const entry of readEntries(path)) {
      const name = fromLatin1(entry.name);
      onEntry?.(name, entry);
      listed.push(entry.name);
      yield name;
    }
  } catch (error) {
    // Where the file system gives no types, Node looks up each name as it decoded it, and a failure ends the listing.
    // Reading the names alone needs no such look-up.
    if ((error as { syscall?: string }).syscall === "opendir") throw error;
    const known = new Set(listed);
    for (const name of fs.readdirSync(path as fs.PathLike, "latin1")) if (!known.has(name)) yield fromLatin1(name);
  }
}

function readAtSync(path: SystemPath, position: number, length: number): Uint8Array {
  // Should the file have become a FIFO on a platform that cannot hold it, the open must not wait for a writer.
  const descriptor = fs.openSync(path as fs.PathLike, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, position));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The adapter for Node. */
export const nodeAdapter: Adapter = {
  platform: process.platform,
  stat: (path, follow) => (follow ? fs.promises.stat : fs.promises.lstat)(path as fs.PathLike),
  statSync: (path, follow) => (follow ? fs.statSync(path as fs.PathLike) : fs.lstatSync(path as fs.PathLike)),
  chmod: (path, mode) => fs.promises.chmod(path as fs.PathLike, mode),
  chmodSync: (path, mode) => fs.chmodSync(path as fs.PathLike, mode),
  chownSync: (path, uid, gid) => fs.chownSync(path as fs.PathLike, uid, gid),
  umask: () => (process.platform === "win32" ? 0 : (reportedUmask() ?? inheritedUmask() ?? process.umask())),
  listSync: (path) => listEntries(path),
  realPathSync: (path) => fs.realpathSync.native(path as fs.PathLike, "buffer"),
  descriptors: () => linuxDescriptors(),
  fstatSync: (descriptor) => fs.fstatSync(descriptor),
  fchmodSync: (descriptor, mode) => fs.fchmodSync(descriptor, mode),
  inodeSync: (path) => fs.statSync(path as fs.PathLike, { bigint: true }).ino,
  readAtSync,
  readLinkSync: (path) => fs.readlinkSync(path as fs.PathLike, "buffer"),
  aclsSync: readAcls,
};
