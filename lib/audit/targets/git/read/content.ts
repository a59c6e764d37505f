// What each staged file holds.
import { systemError } from "../../../../fs/index.ts";
import type { Report } from "../../../report.ts";
import type { Content } from "../../../target.ts";
import type { Git } from "../program/git.ts";
import { type Kinds, readKinds } from "./blobs.ts";
import type { IndexEntry } from "./entries.ts";
import { findPlaceholders } from "./placeholders.ts";

const BLOB_MISSING = "this repository lacks it, as a partial clone may; check the file out, or exclude it";

export async function readContents(git: Git, files: readonly IndexEntry[], report: Report): Promise<Content[]> {
  const kinds: Kinds = new Map();
  const read = (some: readonly IndexEntry[]): Promise<string | undefined> =>
    readKinds(
      git,
      some.map(({ objectId }) => objectId),
      kinds,
      () => report.progress(kinds.size),
    );
  // Placeholders are rare. So it is quicker to read them too than to wait until they are known.
  const [placeholders, stopped] = await Promise.all([findPlaceholders(git, files), read(files)]);
  const contentOf = (file: IndexEntry): Content => {
    const kind = placeholders.has(file) ? "placeholder" : kinds.get(file.objectId);
    return typeof kind === "string" ? kind : undefined;
  };
  // The blob that stopped the reading may have been a placeholder's.
  const missing = stopped && (await read(files.filter((file) => !contentOf(file))));
  if (missing) {
    const unread = files.filter((file) => !contentOf(file));
    const { path } = unread.find(({ objectId }) => objectId === missing) as IndexEntry;
    const advice = unread.length > 1 ? `; reading stopped there, with ${unread.length - 1} more unchecked` : "";
    report.fail("read the staged content of", path, systemError("ENOENT", BLOB_MISSING), advice);
  }
  return files.map(contentOf);
}
