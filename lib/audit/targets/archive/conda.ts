// A conda package. A .conda is a zip of two tars, which are unpacked into one folder. An older one is a plain .tar.bz2.
import type { ArchiveEntry, Listing } from "./entries.ts";
import { damaged } from "./faults.ts";
import type { Chunks, Seekable } from "./read/source.ts";
import { type ListOptions, type Reading, readAgainIfMissed } from "./reading.ts";
import { listTar } from "./tar/list.ts";
import { openInnerTar } from "./tar/packings.ts";
import { decompress } from "./zip/data.ts";
import { readDirectory } from "./zip/directory.ts";
import { readRecord } from "./zip/record.ts";

const INNER_TAR = /^(pkg|info)-[^/]+\.tar\.zst$/;

/** Takes the entries of a zip. */
export function isCondaWrapper(entries: readonly ArchiveEntry[]): boolean {
  const isOwn = ({ path }: ArchiveEntry): boolean => path === "metadata.json" || INNER_TAR.test(path);
  return entries.every(isOwn) && entries.some(({ path }) => INNER_TAR.test(path));
}

/** Takes the entries that are unpacked. */
export function isCondaPackage(entries: readonly ArchiveEntry[]): boolean {
  return entries.some(({ path }) => path === "info/index.json");
}

async function readPackage(file: Seekable, reading: Reading): Promise<ArchiveEntry[]> {
  const tars = new Map<string, ArchiveEntry[]>();
  for await (const located of readDirectory(file)) {
    const [, name] = INNER_TAR.exec(readRecord(located.record).path) ?? [];
    if (name === undefined) continue;
    if (tars.has(name)) throw damaged(`it has more than one ${name}-….tar.zst`);
    async function* bytes(): Chunks {
      yield* decompress(file, located);
    }
    tars.set(name, await listTar(openInnerTar(bytes()), reading, { name, isCompressed: true }));
  }
  return ["info", "pkg"].flatMap((name) => {
    const entries = tars.get(name);
    if (!entries) throw damaged(`it has no ${name}-….tar.zst`);
    return entries;
  });
}

export async function listConda(file: Seekable, options: ListOptions): Promise<Listing> {
  const entries = await readAgainIfMissed(file, options, (reading) => readPackage(file, reading));
  return { kind: "conda", contents: [{ entries }] };
}
