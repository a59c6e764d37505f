// A fix writes the index first and the working files after it. This finds the files that it may have been stopped before.
import { type Adapter, isRegularFile, join, toSystem } from "../../../../fs/index.ts";
import { type Git, splitList } from "../program/git.ts";
import { EXECUTABLE, type IndexEntry, NOT_EXECUTABLE, toGitMode } from "./entries.ts";

function hasOtherModeOnDisk(root: string, { path, mode }: IndexEntry, adapter: Adapter): boolean {
  try {
    const found = adapter.statSync(toSystem(join(root, path)), false).mode ?? 0;
    return isRegularFile(found) && toGitMode(found) !== mode;
  } catch {
    return false;
  }
}

/** The working files whose execute bit git would stage. It leaves out those that git ignores, as under `core.fileMode=false`. */
async function listUnstagedModes(git: Git): Promise<Set<string>> {
  // Each change is two fields: ":INDEX-MODE DISK-MODE …", and the path.
  const fields = splitList(await git.output(["diff-files", "--raw", "-z", "--no-renames", "--relative"]));
  return new Set(
    fields.filter((_, at) => at % 2 === 1 && /^:(100644 100755|100755 100644)/.test(fields[at - 1] as string)),
  );
}

/** Of the `staged` entries, those whose mode is new since `HEAD` and is not yet on the disk. Each is given the disk's mode. */
export async function listUnfinished(git: Git, staged: readonly IndexEntry[], adapter: Adapter): Promise<IndexEntry[]> {
  // Git would look at every file of the tree, so it is asked only if one of these few differs.
  const suspects = staged.filter(
    (entry) => entry.hasNewMode && entry.type === "file" && hasOtherModeOnDisk(git.root, entry, adapter),
  );
  const unstaged = suspects.length > 0 ? await listUnstagedModes(git) : new Set();
  return suspects
    .filter(({ gitPath }) => unstaged.has(gitPath))
    .map((entry) => ({ ...entry, mode: entry.mode === EXECUTABLE ? NOT_EXECUTABLE : EXECUTABLE }));
}
