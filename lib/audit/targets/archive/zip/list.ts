// The entries of a zip.
import zlib from "node:zlib";
import { run, SliceTimer } from "../../../../fs/index.ts";
import { fail } from "../../../../internal/error.ts";
import { type ArchiveEntry, EntryList, type ListOptions } from "../entries.ts";
import type { Seekable } from "../read/source.ts";
import { TextKeeper } from "../texts.ts";
import { readData } from "./data.ts";
import { readDirectory } from "./directory.ts";
import { readRecord } from "./record.ts";

export async function listZip(
  file: Seekable,
  { signal, onProgress, keepsTexts }: ListOptions,
): Promise<ArchiveEntry[]> {
  if (!zlib.crc32) fail("UNSUPPORTED", "Reading a zip needs zlib.crc32: use Node 20.19, or 22.2 or later", "zip");
  const list = new EntryList(onProgress);
  const texts = keepsTexts ? new TextKeeper() : undefined;
  const timer = new SliceTimer(signal);
  for await (const located of readDirectory(file)) {
    const { path, type, mode, unfixable } = readRecord(located.record);
    const textProbe = texts?.open(path, located.record.uncompressedSize);
    const content = await readData(file, located, path, textProbe);
    const text = typeof content === "string" ? texts?.keep(path, textProbe, content) : undefined;
    list.add({
      path,
      type,
      mode,
      offset: located.offset,
      content: type === "file" ? content : undefined,
      text,
      unfixable,
    });
    if (timer.isDue()) await run(timer.pause());
  }
  return list.entries;
}
