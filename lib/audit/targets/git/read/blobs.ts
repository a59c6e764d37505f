// The kind of content of staged blobs. Git sends each blob whole and from its start, so it is read as an archive's entry is.
import { type ByteRange, type ContentKind, ContentProbe } from "../../../../rules/index.ts";
import { type Git, isMissingObject } from "../program/git.ts";

/** With more than this still to come of a blob whose kind is known, it is quicker to stop git and start it again. */
const MOST_BYTES_TO_SKIP = 4 << 20;

/** Git holds a packed blob in memory unless it counts as big, which by default takes 512 MiB. */
const CAT_FILE = ["-c", "core.bigFileThreshold=1m", "cat-file", "--batch=%(objectsize)", "--buffer"];

const NEWLINE = 0x0a;

/** By a blob's hash: its kind, or the bytes that a second reading must keep to tell that. */
export type Kinds = Map<string, ContentKind | ByteRange>;

/**
 * Reads blobs with one git process, and gives how many it has read. It stops early after a blob that is too large to skip,
 * and before one that the repository lacks. For each blob, git prints its size on a line, then its bytes and a newline.
 */
async function readWithOneGit(git: Git, objectIds: string[], kinds: Kinds, onRead: () => void): Promise<number> {
  let [count, line, size, position] = [0, "", 0, 0];
  let probe: ContentProbe | undefined;
  try {
    for await (const chunk of git.stream(CAT_FILE, `${objectIds.join("\n")}\n`)) {
      for (let at = 0; at < chunk.length; ) {
        const objectId = objectIds[count] as string;
        if (probe) {
          const bytes = chunk.subarray(at, at + size + 1 - position);
          probe.see({ position, bytes });
          position += bytes.length;
          at += bytes.length;
          if (position <= size && !(probe.isDone && size - position > MOST_BYTES_TO_SKIP)) break;
          kinds.set(objectId, probe.finish());
          onRead();
          count++;
          if (position <= size) return count;
          probe = undefined;
        } else if (chunk[at] !== NEWLINE) line += String.fromCharCode(chunk[at++] as number);
        else {
          if (line.endsWith(" missing")) return count;
          [size, position, line] = [Number(line), 0, ""];
          probe = new ContentProbe(size, kinds.get(objectId) as ByteRange | undefined);
          at++;
        }
      }
    }
  } catch (error) {
    if (!isMissingObject(error)) throw error;
  }
  return count;
}

/** Adds to `kinds`. If the repository lacks a blob, it stops there and gives that blob's hash. */
export async function readKinds(
  git: Git,
  wanted: Iterable<string>,
  kinds: Kinds,
  onRead: () => void,
): Promise<string | undefined> {
  for (let left = [...new Set(wanted)]; left.length > 0; ) {
    const count = await readWithOneGit(git, left, kinds, onRead);
    if (count === 0) return left[0];
    left = left.filter((objectId) => typeof kinds.get(objectId) !== "string");
  }
  return undefined;
}
