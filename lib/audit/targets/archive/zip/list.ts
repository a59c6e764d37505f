// The entries of a zip.
import zlib from "node:zlib";
import { run, SliceTimer } from "../../../../fs/index.ts";
import { fail } from "../../../../internal/error.ts";
import { EntryList } from "../entries.ts";
import type { FileSource } from "../read/source.ts";
import { readData } from "./data.ts";
import { readDirectory } from "./directory.ts";
import { readRecord } from "./record.ts";

export async function listZip(file: FileSource, signal: AbortSignal | undefined): Promise<EntryList> {
  if (!zlib.crc32) fail("UNSUPPORTED", "Reading a zip needs zlib.crc32: use Node 20.19, or 22.2 or later", "zip");
  const list = new EntryList();
  const timer = new SliceTimer(signal);
  for await (const located of readDirectory(file)) {
    const { name, type, mode, unfixable } = readRecord(located.record);
    const content = await readData(file, located, name);
    list.add({ name, type, mode, offset: located.offset, content: type === "file" ? content : undefined, unfixable });
    if (timer.isDue()) await run(timer.pause());
  }
  return list;
}
