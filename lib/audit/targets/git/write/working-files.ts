// Giving the working files the execute bit that the index now has. Otherwise the next `git add` would undo the fix.
import {
  type Action,
  type FileError,
  type JobSettings,
  type ModeChange,
  Repair,
  run,
  type WalkEntry,
} from "../../../../fs/index.ts";
import { PathList } from "../../../../internal/path-list.ts";
import { EXECUTE_BITS, executeOfReaders, type Mode, OWNER_EXECUTE } from "../../../../mode/index.ts";
import { Report } from "../../../report.ts";
import type { Warning } from "../../../warnings/warning.ts";
import type { Git } from "../program/git.ts";
import { EXECUTABLE } from "../read/entries.ts";
import type { Changes } from "./index-modes.ts";

/** As a checkout does, this gives execute to those who may read. The owner always gets it, since that is git's bit. */
function withExecute(mode: number, isExecutable: boolean): number {
  return isExecutable ? mode | executeOfReaders(mode) | OWNER_EXECUTE : mode & ~EXECUTE_BITS;
}

/**
 * Gives the failures that matter to git. A file that is missing, is no longer a regular file, or lies behind a link is left
 * alone.
 */
export async function repairWorkingFiles(
  git: Git,
  made: Changes,
  settings: JobSettings,
  action: Action,
  onWarning?: (warning: Warning) => void,
): Promise<FileError[]> {
  const wantedByPath = new Map(made.map(({ entry, mode }) => [entry.path, mode]));
  const changed = new PathList(wantedByPath.keys());
  const decide = (entry: WalkEntry): ModeChange | undefined => {
    const { relativePath: path, mode } = entry;
    const wanted = wantedByPath.get(path);
    if (entry.isDirectory) entry.namesToVisit = changed.namesIn(path);
    if (wanted === undefined || !entry.isRegularFile) return undefined;
    return { path, before: mode as Mode, after: withExecute(mode, wanted === EXECUTABLE) as Mode };
  };
  const failed: FileError[] = [];
  const options = { onDifference() {}, onWarning, onError: (error: FileError) => failed.push(error) };
  const job = { root: git.root, action, options };
  await run(new Repair({ ...job, settings, decide, report: new Report<ModeChange>(job) }).run());
  // Git turns `core.fileMode` off on a file system that has no execute bit, and then never looks at that bit.
  return failed.length > 0 && (await git.isSet("core.fileMode", true)) ? failed : [];
}
