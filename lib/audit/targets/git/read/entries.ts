// Listing git's index. No name is ever given to git as a pathspec, in which `*` and `:` would mean something.
import { fromLatin1, fromSystem } from "../../../../fs/index.ts";
import { type Git, splitList } from "../program/git.ts";

export interface IndexEntry {
  /** Relative to the root. */
  readonly path: string;
  /** The same path as git printed it, to be given back to git. */
  readonly gitPath: string;
  /** Only `listStaged` gives `"deleted"`. */
  readonly type: "file" | "link" | "submodule" | "unmerged" | "deleted";
  readonly isExecutable: boolean;
  /** The hash of its staged content. */
  readonly objectId: string;
}

const TYPES_BY_MODE: Record<string, IndexEntry["type"]> = {
  "120000": "link",
  "160000": "submodule",
  "000000": "deleted",
};

export function fromGitPath(gitPath: string): string {
  return fromSystem(fromLatin1(gitPath));
}

function toEntry(gitPath: string, mode: string, objectId: string, isUnmerged: boolean): IndexEntry {
  const type = isUnmerged ? "unmerged" : (TYPES_BY_MODE[mode] ?? "file");
  return { path: fromGitPath(gitPath), gitPath, type, isExecutable: mode === "100755", objectId };
}

/** Every entry below the root. */
export async function listIndex(git: Git): Promise<IndexEntry[]> {
  const entries: IndexEntry[] = [];
  // Each line is "MODE OBJECT STAGE\tPATH". An unmerged path has a line for each side, with a stage above 0.
  for (const line of splitList(await git.output(["ls-files", "--stage", "-z"]))) {
    const tab = line.indexOf("\t");
    const entry = toEntry(line.slice(tab + 1), line.slice(0, 6), line.slice(7, tab - 2), line[tab - 1] !== "0");
    if (entry.gitPath !== entries.at(-1)?.gitPath) entries.push(entry);
  }
  return entries;
}

/** The entries below the root that the next commit changes. Before the first commit, that is all of them. */
export async function listStaged(git: Git): Promise<IndexEntry[]> {
  const options = ["--raw", "-z", "--no-abbrev", "--no-renames", "--relative", "--ita-invisible-in-index"];
  const fields = splitList(await git.output(["diff", "--cached", ...options]));
  const entries: IndexEntry[] = [];
  // Each change is two fields: ":OLD-MODE MODE OLD-OBJECT OBJECT STATUS", and the path.
  for (let at = 0; at < fields.length; at += 2) {
    const [, mode = "", , objectId = "", status] = (fields[at] as string).split(" ");
    entries.push(toEntry(fields[at + 1] as string, mode, objectId, status === "U"));
  }
  return entries;
}
