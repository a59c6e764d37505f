// Changing the modes in git's index, and nothing else in it.
import { basename } from "node:path";
import process from "node:process";
import { type ErrorCollector, fileError, join, systemError } from "../../../../fs/index.ts";
import { ModebitsError } from "../../../../internal/error.ts";
import { EXECUTABLE, type Judged } from "../judge.ts";
import { type Git, joinList } from "../program/git.ts";
import { endangersSparseIndex } from "./sparse-index.ts";

/**
 * Alone, `update-index --chmod` also stages the file's content from the disk. It does not when it is also asked to set a mark
 * on the entry, so we ask for a harmless one: `--no-fsmonitor-valid` only makes git look at the file again later.
 *
 * `--index-info` can set a mode too, but it drops the marks for skip-worktree, assume-unchanged and intent-to-add.
 */
const UPDATE_INDEX = ["update-index", "--no-fsmonitor-valid"];

const OTHERS_FAILED = "a fix of git's index changes nothing once something has failed";
const TEMPORARY_INDEX =
  "under git commit FILE a hook sees a temporary index, and the next commit would undo the fix; " +
  "git add the files, run modebits fix --staged outside the hook, and commit without naming them";
const SPARSE_INDEX =
  "git could lose entries of this sparse index while it has files from git add -N; " +
  "stage them all with one git add, or use git 2.56 or later";

/** The reason why the index must not be written now, or `undefined` if it may be. */
async function findObstacle(
  git: Git,
  entries: readonly Judged[],
  failures: ErrorCollector,
): Promise<string | undefined> {
  if (failures.count > 0) return OTHERS_FAILED;
  if (/^next-index-\d+\.lock$/.test(basename(process.env.GIT_INDEX_FILE ?? ""))) return TEMPORARY_INDEX;
  const paths = entries.map(({ gitPath }) => gitPath);
  return (await endangersSparseIndex(git, paths)) ? SPARSE_INDEX : undefined;
}

/** Changes the modes in the index. If git refuses, it gives the error, and the index is as it was. */
async function chmodEntries(git: Git, change: "+x" | "-x", entries: readonly Judged[]): Promise<Error | undefined> {
  try {
    const paths = entries.map(({ gitPath }) => gitPath);
    if (paths.length > 0) await git.output([...UPDATE_INDEX, `--chmod=${change}`, "-z", "--stdin"], joinList(paths));
    return undefined;
  } catch (error) {
    if (!(error instanceof ModebitsError)) throw error;
    const lock = /Unable to create ('.*\.lock'): File exists/.exec(error.message)?.[1];
    if (!lock) return systemError("EIO", error.message);
    return systemError("EBUSY", `git's index is locked; wait for the other git to end, or if none runs remove ${lock}`);
  }
}

/**
 * Fixes the index, and gives the differences that were fixed. If some were not, they all have one cause, and are
 * reported as one failure.
 */
export async function fixIndex(git: Git, differences: readonly Judged[], failures: ErrorCollector): Promise<Judged[]> {
  const fixed = new Set<Judged>();
  const obstacle = await findObstacle(git, differences, failures);
  let cause: Error | undefined = obstacle ? systemError("ECANCELED", obstacle) : undefined;
  for (const change of ["+x", "-x"] as const) {
    const entries = differences.filter(({ after }) => (after === EXECUTABLE) === (change === "+x"));
    cause ??= await chmodEntries(git, change, entries);
    if (!cause) for (const entry of entries) fixed.add(entry);
  }
  const [first, ...others] = differences.filter((entry) => !fixed.has(entry));
  const advice = others.length > 0 ? `; the same goes for ${others.length} more` : "";
  if (first) failures.addError(fileError("change the mode of", join(git.root, first.path), cause, advice));
  return differences.filter((entry) => fixed.has(entry));
}
