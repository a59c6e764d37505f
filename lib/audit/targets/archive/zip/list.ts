// The entries of a zip.
import zlib from "node:zlib";
import { run, SliceTimer } from "../../../../fs/index.ts";
import { fail } from "../../../../internal/error.ts";
import { type ArchiveEntry, EntryList } from "../entries.ts";
import type { Seekable } from "../read/source.ts";
import { readData } from "./data.ts";
import { readDirectory } from "./directory.ts";
import { readRecord } from "./record.ts";

export async function listZip(
  file: Seekable,
  signal: AbortSignal | undefined,
  onProgress?: (count: number) => void,
): Promise<ArchiveEntry[]> {
  if (!zlib.crc32) fail("UNSUPPORTED", "Reading a zip needs zlib.crc32: use Node 20.19, or 22.2 or later", "zip");
  const list = new EntryList(onProgress);
  const timer = new SliceTimer(signal);
  for await (const located of readDirectory(file)) {
    const { path, type, mode, unfixable } = readRecord(located.record);
    const content = await readData(file, located, path);
    list.add({ path, type, mode, offset: located.offset, content: type === "file" ? content : undefined, unfixable });
    if (timer.isDue()) await run(timer.pause());
  }
  return list.entries;
}
