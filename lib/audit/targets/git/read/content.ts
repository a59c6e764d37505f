// The kind of content of each staged blob.
//
// The start of a blob settles nearly every case. But a program's header can point to a table anywhere in the file, and git
// sends a blob only from its start. So the blobs are read in rounds: each round fetches the one part that the detection
// asked for and did not have, and the detection then runs again.
import { type ContentKind, detectFromParts, type Part } from "../../../../rules/index.ts";
import type { Git } from "../program/git.ts";
import { type BlobRequest, readBlobs } from "./blobs.ts";

interface Request extends BlobRequest {
  /** What earlier rounds have read. */
  readonly parts: readonly Part[];
}

export interface Contents {
  /** By the blob's hash. */
  readonly kinds: ReadonlyMap<string, ContentKind>;
  /** A blob that the repository lacks. Reading stopped there, so others may have no kind either. */
  readonly missing: string | undefined;
}

/** How much of each blob the first round reads: enough for a program's header and the table that usually follows it. */
const FIRST_READ = 4096;

export async function readContents(git: Git, objectIds: Iterable<string>): Promise<Contents> {
  const kinds = new Map<string, ContentKind>();
  let round: Request[] = Array.from(new Set(objectIds), (objectId) => ({
    objectId,
    position: 0,
    length: FIRST_READ,
    parts: [],
  }));
  let missing: string | undefined;
  while (round.length > 0 && missing === undefined) {
    const nextRound: Request[] = [];
    missing = await readBlobs(git, round, ({ objectId, position, parts: earlier }, bytes, size) => {
      const parts = [...earlier, { position, bytes }];
      const found = detectFromParts(parts, size);
      if (typeof found === "string") kinds.set(objectId, found);
      else nextRound.push({ ...found, objectId, parts });
    });
    round = nextRound;
  }
  return { kinds, missing };
}
