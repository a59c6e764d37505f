// An archive's entries, in the shape that `scanTree` gives.
import { checkFileOptions, FUNCTION, passes, run, SIGNAL, sortInSlices, type TreeEntry } from "../../../fs/index.ts";
import { ancestorsOf, nameOf } from "../../../internal/relative-paths.ts";
import type { Mode } from "../../../mode/index.ts";
import type { ArchiveEntry } from "./entries.ts";
import { detectFormat } from "./formats.ts";
import { type ScanArchiveOptions, STRIP_OPTIONS } from "./options.ts";
import { type ArchiveInput, withSource } from "./read/open.ts";
import { chooseStrip, stripFolders } from "./strip.ts";

export async function* scan(input: ArchiveInput, options: ScanArchiveOptions): AsyncGenerator<TreeEntry, void> {
  checkFileOptions(options, { ...STRIP_OPTIONS, filter: FUNCTION, signal: SIGNAL });
  const { signal } = options;
  const { kind, contents } = await withSource(input, signal, (source) => detectFormat(source).list(source, { signal }));
  for (const { entries } of contents) yield* scanEntries(entries, chooseStrip(kind, entries, options), options);
}

async function* scanEntries(
  entries: ArchiveEntry[],
  strip: number,
  { filter, signal }: ScanArchiveOptions,
): AsyncGenerator<TreeEntry, void> {
  const skipped = new Set<string>();
  for (const entry of await run(sortInSlices(entries, ({ path }) => path))) {
    signal?.throwIfAborted();
    const { path, type, mode, uid = -1, gid = -1 } = entry;
    const relativePath = stripFolders(entry, strip);
    if (relativePath === undefined || (skipped.size > 0 && [...ancestorsOf(path)].some((above) => skipped.has(above))))
      continue;
    const depth = relativePath === "" ? 0 : relativePath.split("/").length;
    const found = { path, relativePath, name: nameOf(path), type, mode: mode as Mode, uid, gid, depth };
    if (!filter || passes(filter, found)) yield found;
    else if (type === "directory") skipped.add(path);
  }
}
