// Entries whose staged content only stands in for the file, and so says nothing of what the file is.
import type { Git } from "../program/git.ts";
import type { IndexEntry } from "./entries.ts";

/** The hash of the empty tree by that of the empty blob, for SHA-1 and for SHA-256. */
const EMPTY_TREES = new Map([
  ["e69de29bb2d1d6434b8b29ae775ad8c2e48c5391", "4b825dc642cb6eb9a060e54bf8d69288fbee4904"],
  [
    "473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813",
    "6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321",
  ],
]);

/** `git add -N` stages an empty blob. Only a diff tells such an entry from an empty file, by leaving it out. */
async function findIntentToAdd(git: Git, entries: readonly IndexEntry[]): Promise<IndexEntry[]> {
  const empty = entries.filter(({ objectId }) => EMPTY_TREES.has(objectId));
  if (!empty[0]) return [];
  const options = ["--cached", "--ita-invisible-in-index", "--name-only", "--relative", "-z"];
  const added = new Set(await git.list(["diff-index", ...options, EMPTY_TREES.get(empty[0].objectId) as string, "--"]));
  return empty.filter(({ gitPath }) => !added.has(gitPath));
}

/** A filter, such as that of LFS, stages something else in a file's place. */
async function findFiltered(git: Git, entries: readonly IndexEntry[], options: string[]): Promise<IndexEntry[]> {
  // In a sparse checkout, git would not read the .gitattributes files that lie outside it.
  const args = ["-c", "core.sparseCheckout=false", "check-attr", ...options, "--stdin", "-z", "filter"];
  const fields = await git.list(
    args,
    entries.map(({ gitPath }) => gitPath),
  );
  // Each answer is three fields: the path, "filter", and its value.
  return entries.filter((_, index) => !["unspecified", "unset"].includes(fields[3 * index + 2] as string));
}

export async function findPlaceholders(git: Git, entries: readonly IndexEntry[]): Promise<Set<IndexEntry>> {
  if (entries.length === 0) return new Set();
  const found = await Promise.all([
    findIntentToAdd(git, entries),
    // The attributes on disk and those that are staged can differ, and either may have filtered an entry.
    findFiltered(git, entries, []),
    findFiltered(git, entries, ["--cached"]),
  ]);
  return new Set(found.flat());
}
