// What each staged file holds.
import { systemError } from "../../../../fs/index.ts";
import type { Report } from "../../../report.ts";
import type { Content } from "../../../target.ts";
import type { Git } from "../program/git.ts";
import { readBlobs, type StagedBlob } from "./blobs.ts";
import type { IndexEntry } from "./entries.ts";
import { findPlaceholders } from "./placeholders.ts";

const BLOB_MISSING = "this repository lacks it, as a partial clone may; check the file out, or exclude it";

/**
 * Git writes each blob by itself, and waking up for each write takes longer than reading it. Several gits at once share the
 * work, and let the writes pile up.
 */
const MOST_GITS = 4;
const FEWEST_BLOBS_FOR_A_GIT = 1000;

/** By their hashes, the blobs that a job has met. So none is read twice. */
export type KnownBlobs = Map<string, StagedBlob>;

export function toBlobs(files: readonly IndexEntry[], known: KnownBlobs): StagedBlob[] {
  return files.map(({ objectId }) => {
    const blob = known.get(objectId) ?? { objectId, found: undefined };
    known.set(objectId, blob);
    return blob;
  });
}

export async function readContents(
  git: Git,
  files: readonly IndexEntry[],
  known: KnownBlobs,
  report: Report,
): Promise<Content[]> {
  const blobs = toBlobs(files, known);
  let count = 0;
  const read = (some: StagedBlob[]): Promise<StagedBlob | undefined> =>
    readBlobs(git, some, () => report.progress(++count));
  const unique = [...known.values()];
  const share = Math.max(FEWEST_BLOBS_FOR_A_GIT, Math.ceil(unique.length / MOST_GITS));
  const readings = Array.from({ length: MOST_GITS }, (_, index) =>
    read(unique.slice(index * share, (index + 1) * share)),
  );
  // Placeholders are rare. So it is quicker to read them too than to wait until they are known.
  const [placeholders, ...stops] = await Promise.all([findPlaceholders(git, files), ...readings]);

  // A blob that has stopped the reading may have been a placeholder's.
  const wanted = stops.some(Boolean) ? blobs.filter((_, index) => !placeholders.has(files[index] as IndexEntry)) : [];
  const missing = await read([...new Set(wanted)]);
  if (missing) {
    const { path } = files.find((file, index) => blobs[index] === missing && !placeholders.has(file)) as IndexEntry;
    const others = wanted.filter(({ found }) => typeof found !== "string").length - 1;
    const advice = others > 0 ? `; reading stopped there, with ${others} more unchecked` : "";
    report.fail("read the staged content of", path, systemError("ENOENT", BLOB_MISSING), advice);
  }
  return blobs.map(({ found }, index) => {
    if (placeholders.has(files[index] as IndexEntry)) return "placeholder";
    return typeof found === "string" ? found : undefined;
  });
}
