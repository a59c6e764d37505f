// The folders that rules for git must exclude, so that the same rules do no harm when they are used on the disk.

import { PathList } from "../../../internal/path-list.ts";
import { nameOf, parentOf } from "../../../internal/relative-paths.ts";
import { exactPattern, patternProblem, toPlainPattern } from "../../../rules/index.ts";
import { type Git, splitList } from "../../targets/git/program/git.ts";
import { fromGitPath, type IndexEntry } from "../../targets/git/read/entries.ts";

/** The outermost folders that are ignored and hold nothing tracked. */
async function listIgnoredFolders(git: Git): Promise<string[]> {
  const options = ["-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const listed = new Set(splitList(await git.output(["ls-files", ...options])).map(fromGitPath));
  // Git also lists a folder that is not ignored itself but holds only ignored files; the sign is that it lists those files
  // too. Such a folder may get tracked files later, so it does not count. The exception is one whose own .gitignore is
  // ignored, as in a Python virtual environment.
  const parents = new Set(Array.from(listed, (path) => parentOf(path.replace(/\/$/, ""))));
  const isIgnored = (folder: string): boolean => !parents.has(folder) || listed.has(`${folder}/.gitignore`);
  // A folder's name ends with a slash, and "./" is the root.
  const folders = [...listed].filter((path) => path.endsWith("/") && path !== "./").map((path) => path.slice(0, -1));
  return new PathList(folders.filter(isIgnored)).outermost;
}

export async function listExclusions(git: Git, entries: readonly IndexEntry[]): Promise<string[]> {
  const ignored = await listIgnoredFolders(git);
  const trackedNames = new Set(entries.flatMap(({ path }) => path.split("/")));
  const counts = new Map<string, number>();
  for (const name of ignored.map(nameOf)) counts.set(name, (counts.get(name) ?? 0) + 1);

  // A name that is ignored in several places, as `__pycache__` is, takes one pattern.
  const toPattern = (folder: string): string => {
    const name = nameOf(folder);
    const isCommon = counts.get(name) !== 1 && !trackedNames.has(name) && !patternProblem(toPlainPattern(name));
    return isCommon ? toPlainPattern(name) : exactPattern(folder);
  };
  const submodules = entries.filter(({ type }) => type === "submodule").map(({ path }) => exactPattern(path));
  return [...new Set([".git", ...ignored.map(toPattern), ...submodules])];
}
