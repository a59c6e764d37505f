// Listing git's index. No name is ever given to git as a pathspec, in which `*` and `:` would mean something.
import { fromLatin1, fromSystem, systemError } from "../../../../fs/index.ts";
import { lazy } from "../../../../internal/memo.ts";
import { OWNER_EXECUTE } from "../../../../mode/index.ts";
import type { ListedEntry } from "../../../target.ts";
import { type Git, splitList } from "../program/git.ts";

export interface IndexEntry extends ListedEntry {
  /** Its path as git printed it, to be given back to git. */
  readonly gitPath: string;
  /** The hash of its staged content. */
  readonly objectId: string;
  /** From `listStaged`: whether all that the next commit does to it is to clear its execute bit. */
  readonly isCleared?: boolean;
  /** From `listStaged`: whether `HEAD` has another mode for it, or lacks it. */
  readonly hasNewMode?: boolean;
}

export const EXECUTABLE = 0o755;
export const NOT_EXECUTABLE = 0o644;

/** Only `listStaged` gives `"unknown"`, for an entry that the next commit deletes. */
const TYPES_BY_MODE = new Map<string, IndexEntry["type"]>([
  ["120000", "symlink"],
  ["160000", "submodule"],
  ["000000", "unknown"],
]);

const UNMERGED = "it is unmerged; resolve the conflict, and stage it with git add";

/** The mode that git would record. */
export function toGitMode(mode: number): number {
  return mode & OWNER_EXECUTE ? EXECUTABLE : NOT_EXECUTABLE;
}

export function fromGitPath(gitPath: string): string {
  return fromSystem(fromLatin1(gitPath));
}

function toEntry(gitPath: string, gitMode: string, objectId: string, isUnmerged: boolean): IndexEntry {
  const mode = gitMode === "100755" ? EXECUTABLE : NOT_EXECUTABLE;
  const entry = { path: fromGitPath(gitPath), type: TYPES_BY_MODE.get(gitMode) ?? "file", mode, gitPath, objectId };
  return isUnmerged ? { ...entry, type: "file", failure: systemError("EINVAL", UNMERGED) } : entry;
}

/** Every entry below the root. */
export async function listIndex(git: Git): Promise<IndexEntry[]> {
  const text = await git.output(["ls-files", "--stage", "-z"]);
  const entries: IndexEntry[] = [];
  // Each line is "MODE OBJECT STAGE\tPATH". An unmerged path has a line for each side, with a stage above 0.
  for (let at = 0, end = text.indexOf("\0"); end !== -1; at = end + 1, end = text.indexOf("\0", at)) {
    const tab = text.indexOf("\t", at);
    const entry = toEntry(
      text.slice(tab + 1, end),
      text.slice(at, at + 6),
      text.slice(at + 7, tab - 2),
      text[tab - 1] !== "0",
    );
    if (!entry.failure || entry.gitPath !== entries.at(-1)?.gitPath) entries.push(entry);
  }
  return entries;
}

/** The entries below the root that the next commit changes. Before the first commit, that is all of them. */
async function listStaged(git: Git): Promise<IndexEntry[]> {
  const options = ["--raw", "-z", "--no-abbrev", "--no-renames", "--relative", "--ita-invisible-in-index"];
  const fields = splitList(await git.output(["diff", "--cached", ...options]));
  const entries: IndexEntry[] = [];
  // Each change is two fields: ":OLD-MODE MODE OLD-OBJECT OBJECT STATUS", and the path.
  for (let at = 0; at < fields.length; at += 2) {
    const [oldMode, mode = "", oldObjectId, objectId = "", status] = (fields[at] as string).split(" ");
    const isCleared = oldMode === ":100755" && mode === "100644" && objectId === oldObjectId;
    entries.push({
      ...toEntry(fields[at + 1] as string, mode, objectId, status === "U"),
      isCleared,
      hasNewMode: oldMode !== `:${mode}`,
    });
  }
  return entries;
}

/** The two lists, each made at most once. */
export interface Listings {
  readonly index: () => Promise<IndexEntry[]>;
  readonly staged: () => Promise<IndexEntry[]>;
}

export function listOnDemand(git: Git): Listings {
  return { index: lazy(() => listIndex(git)), staged: lazy(() => listStaged(git)) };
}
