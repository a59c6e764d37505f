// Entries whose staged content only stands in for the file, and so says nothing of what the file is.
import { fail } from "../../../../internal/error.ts";
import { type Git, isMissingObject, joinList, splitList } from "../program/git.ts";
import type { IndexEntry } from "./entries.ts";

/** From the hash of the empty blob to the hash of the empty tree. One pair is for SHA-1, and one for SHA-256. */
const EMPTY_TREES = new Map([
  ["e69de29bb2d1d6434b8b29ae775ad8c2e48c5391", "4b825dc642cb6eb9a060e54bf8d69288fbee4904"],
  [
    "473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813",
    "6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321",
  ],
]);

/** `git add -N` stages an empty blob, as an empty file does. A diff against the empty tree lists only the real files. */
async function findIntentToAdd(git: Git, entries: readonly IndexEntry[]): Promise<IndexEntry[]> {
  const empty = entries.filter(({ objectId }) => EMPTY_TREES.has(objectId));
  if (!empty[0]) return [];
  // Without -r, a newer git lists a folder of a sparse index in place of its files.
  const options = ["--cached", "-r", "--ita-invisible-in-index", "--name-only", "--relative", "-z"];
  const emptyTree = EMPTY_TREES.get(empty[0].objectId) as string;
  const added = new Set(splitList(await git.output(["diff-index", ...options, emptyTree, "--"])));
  return empty.filter(({ gitPath }) => !added.has(gitPath));
}

/** Three fields for each attribute that one of `paths` has: the path, the attribute and its value. */
async function askForFilters(git: Git, paths: string, options: readonly string[]): Promise<string> {
  // In a sparse checkout, git would not read the .gitattributes files that lie outside it.
  const args = ["-c", "core.sparseCheckout=false", "check-attr", ...options, "--all", "--stdin", "-z"];
  try {
    return await git.output(args, paths);
  } catch (error) {
    if (!isMissingObject(error)) throw error;
    const message =
      "This partial clone lacks the content of a .gitattributes file: check its folder out, or exclude it";
    fail("GIT_FAILED", message, git.root);
  }
}

/** What git prints for `-filter`, `filter` and `filter=`, none of which names one. */
const NO_FILTER = ["unset", "set", ""];

/** A filter, such as that of LFS, stages something else in a file's place. */
async function findFiltered(git: Git, entries: readonly IndexEntry[]): Promise<IndexEntry[]> {
  const paths = joinList(entries.map(({ gitPath }) => gitPath));
  // The attributes on disk and those that are staged can differ, and either may have filtered an entry.
  const answers = await Promise.all([askForFilters(git, paths, []), askForFilters(git, paths, ["--cached"])]);
  const filtered = new Set<string | undefined>();
  // Most repositories have no filter, and then the answers need not be taken apart.
  for (const fields of answers.filter((answer) => answer.includes("\0filter\0")).map(splitList)) {
    for (let at = 0; at < fields.length; at += 3) {
      if (fields[at + 1] === "filter" && !NO_FILTER.includes(fields[at + 2] as string)) filtered.add(fields[at]);
    }
  }
  return filtered.size > 0 ? entries.filter(({ gitPath }) => filtered.has(gitPath)) : [];
}

export async function findPlaceholders(git: Git, entries: readonly IndexEntry[]): Promise<Set<IndexEntry>> {
  if (entries.length === 0) return new Set();
  return new Set((await Promise.all([findIntentToAdd(git, entries), findFiltered(git, entries)])).flat());
}
