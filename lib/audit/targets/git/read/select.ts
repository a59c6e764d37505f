// The entries that the options `staged` and `paths` choose.
import { systemError } from "../../../../fs/index.ts";
import { ancestorsOf } from "../../../../internal/relative-paths.ts";
import type { Report } from "../../../report.ts";
import type { IndexEntry, Listings } from "./entries.ts";

const UNTRACKED = "it is not in git's index; if it is new, stage it with git add";

/** The entries at or below `paths`. Each path that has one is taken out of `unmatched`. */
function entriesWithin(entries: IndexEntry[], paths: ReadonlySet<string>, unmatched: Set<string>): IndexEntry[] {
  return entries.filter((entry) => {
    const matches = [entry.path, ...ancestorsOf(entry.path)].filter((path) => paths.has(path));
    for (const path of matches) unmatched.delete(path);
    return matches.length > 0;
  });
}

/** `paths` are relative to the root. One that git does not know is a failure, so that a typo cannot pass as clean. */
export async function selectEntries(
  listings: Listings,
  staged: boolean,
  paths: readonly string[] | undefined,
  report: Report,
): Promise<IndexEntry[]> {
  const listed = await (staged ? listings.staged : listings.index)();
  const isKept = ({ type }: IndexEntry): boolean => type !== "unknown";
  if (!paths) return listed.filter(isKept);
  const [wanted, unmatched] = [new Set(paths), new Set(paths)];
  const selected = entriesWithin(listed, wanted, unmatched);
  unmatched.delete("");
  // A file with nothing staged, or whose deletion is staged, is known to git though there is nothing to judge.
  if (unmatched.size > 0) entriesWithin(await (staged ? listings.index : listings.staged)(), wanted, unmatched);
  for (const path of unmatched) report.fail("check", path, systemError("ENOENT", UNTRACKED));
  return selected.filter(isKept);
}
