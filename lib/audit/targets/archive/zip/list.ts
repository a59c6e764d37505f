// The entries of a zip.
import zlib from "node:zlib";
import { run, SliceTimer } from "../../../../fs/index.ts";
import { fail } from "../../../../internal/error.ts";
import { EXECUTE_BITS } from "../../../../mode/index.ts";
import { EntryList, type Listing } from "../entries.ts";
import { isInnerArchive } from "../inner-archives.ts";
import { applyPatches } from "../patch.ts";
import type { Seekable } from "../read/source.ts";
import { type ListOptions, startReading } from "../reading.ts";
import { StartProbe } from "../start-probe.ts";
import { readData } from "./data.ts";
import { readDirectory } from "./directory.ts";
import { readRecord, toPatches } from "./record.ts";
import { findSignature } from "./signatures.ts";

const WHEEL_MARK = /^[^/]+\.dist-info\/WHEEL$/;

export async function listZip(file: Seekable, options: ListOptions): Promise<Listing> {
  if (!zlib.crc32) fail("UNSUPPORTED", "Reading a zip needs zlib.crc32: use Node 20.19, or 22.2 or later", "zip");
  const { texts, tally } = startReading(options);
  const [list, timer] = [new EntryList(tally, options.onProgress), new SliceTimer(options.signal)];
  const withoutType = new Set<number>();
  let end = 0;
  for await (const located of readDirectory(file)) {
    const { path, type, mode, unfixable, hasType } = readRecord(located.record);
    if (!hasType && type === "file" && mode & EXECUTE_BITS) withoutType.add(located.offset);
    end = located.end;
    const { uncompressedSize: size, compressedSize } = located.record;
    if (size > compressedSize) tally.add("unpacked", size);
    const [start, textProbe] = [new StartProbe(size), texts?.open(path, size)];
    const content = await readData(file, located, path, (part) => {
      start.see(part);
      textProbe?.see(part);
    });
    const text = typeof content === "string" ? texts?.keep(path, textProbe, content) : undefined;
    list.add({
      path,
      type,
      mode,
      offset: located.offset,
      content: type === "file" ? content : undefined,
      text,
      unfixable,
      isArchive: type === "file" && isInnerArchive(path, start.bytes),
    });
    if (timer.isDue()) await run(timer.pause());
  }
  const { entries } = list;
  // pip applies an execute bit only if the mode also says that the entry is a regular file.
  if (withoutType.size > 0 && entries.some(({ path }) => WHEEL_MARK.test(path))) {
    for (const entry of entries) if (withoutType.has(entry.offset)) entry.mode &= ~EXECUTE_BITS;
  }
  return {
    kind: "zip",
    contents: [{ entries }],
    obstacle: entries[0] && findSignature(file, entries, entries[0].offset, end),
    rewrite: (changes) => applyPatches(file.chunks(), changes, toPatches),
  };
}
