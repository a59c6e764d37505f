// Giving the working files the execute bit that the index now has. Otherwise the next `git add` would undo the fix.
import { type ErrorCollector, fileError, run, type WalkEntry, type WalkFailure } from "../../../../fs/index.ts";
import { namesLeadingTo } from "../../../../internal/relative-paths.ts";
import { EXECUTE_BITS } from "../../../../mode/index.ts";
import { type Decision, Repair, type RepairJob } from "../../disk/repair/repair.ts";
import { EXECUTABLE, type Judged, OWNER_EXECUTE } from "../judge.ts";
import type { Git } from "../program/git.ts";

const ADVICE = "; the index is fixed, but git add would undo that until this is too";

/** As a checkout does, this gives execute to those who may read. The owner always gets it, since that is git's bit. */
function withExecute(mode: number, isExecutable: boolean): number {
  return isExecutable ? mode | ((mode & 0o444) >> 2) | OWNER_EXECUTE : mode & ~EXECUTE_BITS;
}

/** A file that is missing, is no longer a regular file, or lies behind a link is left alone. */
export async function fixWorkingFiles(
  git: Git,
  fixed: readonly Judged[],
  { settings, onWarning }: Pick<RepairJob, "settings" | "onWarning">,
  failures: ErrorCollector,
): Promise<void> {
  const wantedByPath = new Map(fixed.map(({ path, after }) => [path, after]));
  const namesToVisit = namesLeadingTo(wantedByPath.keys());
  const decide = (entry: WalkEntry): Decision => {
    const wanted = wantedByPath.get(entry.relativePath);
    if (entry.isDirectory) entry.namesToVisit = namesToVisit.get(entry.relativePath) ?? [];
    if (wanted === undefined || !entry.isRegularFile) return "not-judged";
    return { wanted: withExecute(entry.mode, wanted === EXECUTABLE), rules: [] };
  };
  const failed: WalkFailure[] = [];
  const onFailure = (failure: WalkFailure): void => {
    if (!failure.hasVanished) failed.push(failure);
  };
  await run(
    new Repair({ root: git.root, settings, dryRun: false, decide, onDifference() {}, onFailure, onWarning }).run(),
  );
  // Git turns `core.fileMode` off on a file system that has no execute bit, and then never looks at that bit.
  if (failed.length === 0 || !(await git.isSet("core.fileMode", true))) return;
  for (const { path, cause } of failed) failures.addError(fileError("change the working file", path, cause, ADVICE));
}
