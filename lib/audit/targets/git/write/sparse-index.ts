// A guard against a fault of git's own.
//
// A sparse index holds each folder outside the checkout as one entry. To change a file in there, git unfolds the whole index
// and then folds it up again. If the index also has an entry from `git add -N`, git 2.39 loses entries as it folds.
// Git 2.56 does not.
import { isOlder } from "../../../../internal/versions.ts";
import { type Git, splitList } from "../program/git.ts";

async function hasIntentToAdd(git: Git): Promise<boolean> {
  const listChanges = (option: string): Promise<string> =>
    git.output(["diff", "--cached", "--raw", "--no-renames", "--no-relative", option]);
  return (await listChanges("--ita-visible-in-index")) !== (await listChanges("--ita-invisible-in-index"));
}

/** Whether changing the entries at `gitPaths` could make git damage the index. */
export async function endangersSparseIndex(git: Git, gitPaths: readonly string[]): Promise<boolean> {
  const isSparse = (await git.isSet("index.sparse", false)) && (await git.isSet("core.sparseCheckout", false));
  if (!isSparse) return false;
  const version = await git.version();
  // Before 2.32 there was no sparse index, and before 2.35 git could not list one.
  if (isOlder(version, "2.32") || !isOlder(version, "2.56") || !(await hasIntentToAdd(git))) return false;
  if (isOlder(version, "2.35")) return true;
  // ":/" is the whole repository.
  const listed = new Set(splitList(await git.output(["--no-literal-pathspecs", "ls-files", "--sparse", "-z", ":/"])));
  // Git unfolds the index as soon as it reads it, if one of those folders exists on the disk.
  const isFolded = [...listed].some((path) => path.endsWith("/"));
  return !isFolded || gitPaths.some((path) => !listed.has(path));
}
