// An archive on its way through a check or a fix: opened, listed, perhaps saved with new modes, and closed.
import type { PathLike, Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { fileError, systemError, toSystem } from "../../../fs/index.ts";
import { fail } from "../../../internal/error.ts";
import { RIGHTS_BITS } from "../../../mode/index.ts";
import type { EntryList, ModeChange } from "./entries.ts";
import { detectFormat } from "./formats.ts";
import { attempt, FileSource, openSource, type Source, STANDARD_INPUT } from "./read/source.ts";
import { findDestination, replaceFile } from "./write/replace.ts";
import { copyPipe } from "./write/temporary.ts";

export interface ArchiveToFix {
  readonly entries: EntryList;
  /** With no changes, it writes an exact copy. */
  save(changes: readonly ModeChange[]): Promise<void>;
}

async function withSource<Result>(opening: Promise<Source>, use: (source: Source) => Promise<Result>): Promise<Result> {
  const source = await opening;
  try {
    return await use(source);
  } finally {
    await source.close();
  }
}

/** The new modes go to the places that the first reading found, which is safe only if the file is still the same. */
async function requireUnchanged(path: string, before: Stats): Promise<void> {
  const now = await attempt("read", path, stat(toSystem(path) as PathLike));
  if ((["ino", "size", "mtimeMs"] as const).some((key) => now[key] !== before[key])) {
    throw fileError("fix", path, systemError("ESTALE", "another program changed it during the fix"));
  }
}

export function listArchive(path: string, signal: AbortSignal | undefined): Promise<EntryList> {
  return withSource(openSource(path, signal), (source) => detectFormat(source).list(source, signal));
}

/** Lists an archive, and keeps it open while `use` decides what to save. With no `output`, it is saved in its own place. */
export function withArchiveToFix<Result>(
  path: string,
  output: string | undefined,
  signal: AbortSignal | undefined,
  use: (archive: ArchiveToFix) => Promise<Result>,
): Promise<Result> {
  if (path === STANDARD_INPUT && output === undefined) {
    fail("INVALID_OPTION", "A fix of standard input needs a file to write: give --output FILE, or { output }", path);
  }
  return withSource(openSource(path, signal), async (source) => {
    const format = detectFormat(source);
    const destination = await findDestination(output ?? path);
    const isFile = source instanceof FileSource;

    const fix = async (file: Source): Promise<Result> => {
      const save = (changes: readonly ModeChange[]): Promise<void> =>
        replaceFile(destination, changes.length > 0 ? format.rewrite(file.chunks(), changes) : file.chunks(), {
          // As with `cp`, the copy of a private archive is private too.
          modeIfNew: isFile ? source.stat.mode & RIGHTS_BITS : 0o666,
          signal,
          async beforeRename() {
            // Windows does not replace a file that is open.
            await file.close();
            if (isFile) await requireUnchanged(path, source.stat);
          },
        });
      return use({ entries: await format.list(file, signal), save });
    };
    return isFile ? fix(source) : withSource(copyPipe(source, destination.name, signal), fix);
  });
}
