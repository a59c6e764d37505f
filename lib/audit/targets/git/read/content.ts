// The kind of content of each staged blob.
//
// The start of a blob settles nearly every case. But a program's header can point to a table anywhere in the file, and git
// sends a blob only from its start. So the blobs are read in rounds: each round fetches the one part that the detection
// asked for and did not have, and the detection then runs again.
import { systemError } from "../../../../fs/index.ts";
import { type ContentKind, detectFromParts, type Part } from "../../../../rules/index.ts";
import type { Report } from "../../../report.ts";
import type { Content } from "../../../target.ts";
import type { Git } from "../program/git.ts";
import { type BlobRequest, readBlobs } from "./blobs.ts";
import type { IndexEntry } from "./entries.ts";
import { findPlaceholders } from "./placeholders.ts";

interface Request extends BlobRequest {
  /** What earlier rounds have read. */
  readonly parts?: readonly Part[];
}

/** How much of each blob the first round reads: enough for a program's header and the table that usually follows it. */
const FIRST_READ = 4096;

const BLOB_MISSING = "this repository lacks it, as a partial clone may; check the file out, or exclude it";

/** Adds to `kinds`, by the blob's hash. If the repository lacks a blob, it stops there and gives that blob's hash. */
async function readKinds(
  git: Git,
  files: readonly IndexEntry[],
  kinds: Map<string, ContentKind>,
  report: Report,
): Promise<string | undefined> {
  const objectIds = new Set(files.map(({ objectId }) => objectId));
  let round: Request[] = Array.from(objectIds, (objectId) => ({ objectId, position: 0, length: FIRST_READ }));
  while (round.length > 0) {
    const nextRound: Request[] = [];
    const missing = await readBlobs(git, round, ({ objectId, position, parts = [] }, bytes, size) => {
      const found = detectFromParts([...parts, { position, bytes }], size);
      if (typeof found === "string") report.progress(kinds.set(objectId, found).size);
      else nextRound.push({ ...found, objectId, parts: [...parts, { position, bytes: new Uint8Array(bytes) }] });
    });
    if (missing !== undefined) return missing;
    round = nextRound;
  }
  return undefined;
}

export async function readContents(git: Git, files: readonly IndexEntry[], report: Report): Promise<Content[]> {
  const kinds = new Map<string, ContentKind>();
  // Placeholders are rare and small. So it is quicker to read them too than to wait until they are known.
  let [placeholders, missing] = await Promise.all([findPlaceholders(git, files), readKinds(git, files, kinds, report)]);
  const isUnread = (file: IndexEntry): boolean => !placeholders.has(file) && !kinds.has(file.objectId);
  // The blob that stopped the reading may have been a placeholder's.
  if (missing !== undefined) missing = await readKinds(git, files.filter(isUnread), kinds, report);
  const lacking = missing && files.find((file) => file.objectId === missing && isUnread(file));
  if (lacking) {
    const others = files.filter(isUnread).length - 1;
    const advice = others > 0 ? `; reading stopped there, with ${others} more unchecked` : "";
    report.fail("read the staged content of", lacking.path, systemError("ENOENT", BLOB_MISSING), advice);
  }
  return files.map((file) => (placeholders.has(file) ? "placeholder" : kinds.get(file.objectId)));
}
