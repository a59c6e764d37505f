// Changing the modes in git's index, and nothing else in it.
import { existsSync, type PathLike } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { quote, systemError, toSystem } from "../../../../fs/index.ts";
import { ModebitsError } from "../../../../internal/error.ts";
import type { Change, Refusal } from "../../../target.ts";
import { type Git, joinList } from "../program/git.ts";
import type { Repository } from "../program/repository.ts";
import { EXECUTABLE, type IndexEntry } from "../read/entries.ts";
import { endangersSparseIndex } from "./sparse-index.ts";

export type Changes = readonly Change<IndexEntry>[];

/**
 * Alone, `update-index --chmod` also stages the file's content from the disk. It does not when it is also asked to set a mark
 * on the entry, so we ask for a harmless one: `--no-fsmonitor-valid` only makes git look at the file again later.
 *
 * `--index-info` can set a mode too, but it drops the marks for skip-worktree, assume-unchanged and intent-to-add.
 */
const UPDATE_INDEX = ["update-index", "--no-fsmonitor-valid"];

const TEMPORARY_INDEX =
  "under git commit FILE a hook sees a temporary index, and the next commit would undo the fix; " +
  "git add the files, run modebits fix --staged outside the hook, and commit without naming them";
const SPARSE_INDEX =
  "git could lose entries of this sparse index while it has files from git add -N; " +
  "stage them all with one git add, or use git 2.56 or later";

/** An editor holds the lock for a moment whenever it refreshes, and lint-staged runs several fixes at once. */
const LONGEST_WAIT_MS = 2000;
const PAUSE_MS = 25;

function lockedError(indexFile: string): Error {
  const lock = quote(`${indexFile}.lock`);
  const holders = "an editor, another hook or a commit that waits for its message may hold the lock";
  return systemError("EBUSY", `git's index is locked; ${holders}. If no git runs, remove ${lock}`);
}

/** Whether `attempt` got past the lock, in one of a brief series of tries. */
async function getsPastLock(attempt: () => boolean | Promise<boolean>): Promise<boolean> {
  for (const start = performance.now(); !(await attempt()); await setTimeout(PAUSE_MS)) {
    if (performance.now() - start > LONGEST_WAIT_MS) return false;
  }
  return true;
}

const gitPathsOf = (changes: Changes): string[] => changes.map(({ entry }) => entry.gitPath);

/** The reason why the index must not be written now, if there is one. */
export async function findObstacle({ git, indexFile }: Repository, changes: Changes): Promise<Refusal | undefined> {
  if (/(^|[\\/])next-index-\d+\.lock$/.test(indexFile)) return { cause: systemError("ECANCELED", TEMPORARY_INDEX) };
  if (await endangersSparseIndex(git, gitPathsOf(changes))) return { cause: systemError("ECANCELED", SPARSE_INDEX) };
  const isFree = (): boolean => !existsSync(toSystem(`${indexFile}.lock`) as PathLike);
  return (await getsPastLock(isFree)) ? undefined : { cause: lockedError(indexFile) };
}

/** False if the index is locked. */
async function tryChmod(git: Git, sign: string, batch: Changes): Promise<boolean> {
  try {
    await git.output([...UPDATE_INDEX, `--chmod=${sign}x`, "-z", "--stdin"], joinList(gitPathsOf(batch)));
    return true;
  } catch (error) {
    if (error instanceof ModebitsError && error.message.includes(".lock': File exists")) return false;
    throw error;
  }
}

/** Gives the changes that were made, and if git refused the others, the cause. */
export async function writeIndex(
  { git, indexFile }: Repository,
  changes: Changes,
): Promise<{ made: Changes; cause?: Error }> {
  let made: Changes = [];
  try {
    for (const sign of ["+", "-"]) {
      const batch = changes.filter(({ mode }) => (mode === EXECUTABLE) === (sign === "+"));
      if (batch.length > 0 && !(await getsPastLock(() => tryChmod(git, sign, batch))))
        return { made, cause: lockedError(indexFile) };
      made = made.concat(batch);
    }
    return { made };
  } catch (error) {
    if (!(error instanceof ModebitsError)) throw error;
    return { made, cause: systemError("EIO", error.message) };
  }
}
