import { Buffer } from "node:buffer";
import { chmodSync, lstatSync, opendirSync, type PathLike, promises, realpathSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import process from "node:process";
import type { Adapter, SystemPath } from "../adapter.ts";
import { linuxDescriptors } from "./linux.ts";
import { probedUmask, reportedUmask } from "./umask.ts";

/** Names are read as Latin-1, which keeps every byte and costs half of what a buffer for each name does. */
export function fromLatin1(name: string): SystemPath {
  return /[\x80-\xff]/.test(name) ? Buffer.from(name, "latin1") : name;
}

/** The adapter for Node. */
export const nodeAdapter: Adapter = {
  stat: (path, follow) => (follow ? promises.stat : promises.lstat)(path as PathLike),
  statSync: (path, follow) => (follow ? statSync(path as PathLike) : lstatSync(path as PathLike)),
  chmod: (path, mode) => promises.chmod(path as PathLike, mode),
  chmodSync: (path, mode) => chmodSync(path as PathLike, mode),
  umask: () => (process.platform === "win32" ? 0 : (reportedUmask() ?? probedUmask(tmpdir()))),
  *listSync(path) {
    const directory = opendirSync(path as PathLike, { encoding: "latin1", bufferSize: 256 });
    try {
      for (let entry = directory.readSync(); entry; entry = directory.readSync()) yield fromLatin1(entry.name);
    } finally {
      directory.closeSync();
    }
  },
  realPathSync: (path) => realpathSync.native(path as PathLike, "buffer"),
  descriptors: linuxDescriptors,
};
