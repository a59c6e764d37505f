// Reading staged blobs. Git sends each blob whole and from its start, so it is read as an archive's entry is.
import { type ByteRange, ContentProbe, type FileContent, type Part } from "../../../../rules/index.ts";
import { type Git, isMissingObject } from "../program/git.ts";

/** With more than this still to come of a blob whose kind is known, it is quicker to stop git and start it again. */
const MOST_BYTES_TO_SKIP = 4 << 20;

/**
 * Git holds a packed blob in memory unless it counts as big, which by default takes 512 MiB. And four gits may run at once,
 * so each gets a quarter of the usual cache.
 */
const SETTINGS = ["-c", "core.bigFileThreshold=1m", "-c", "core.deltaBaseCacheLimit=24m"];
const CAT_FILE = [...SETTINGS, "cat-file", "--batch=%(objectsize)", "--buffer"];

const NEWLINE = 0x0a;

export interface StagedBlob {
  readonly objectId: string;
  /** Once it has been read: its kind, or the bytes that a second reading must keep to tell that. */
  found: FileContent | ByteRange | undefined;
}

/** What takes a blob's bytes. */
export interface BlobReader {
  readonly isDone: boolean;
  see(part: Part): void;
}

/**
 * Reads blobs with one git process, and gives how many it has read. It stops early after a blob that is too large to skip,
 * and before one that the repository lacks. For each blob, git prints its size on a line, then its bytes and a newline.
 */
export async function readWithOneGit<Blob extends { readonly objectId: string }, Reader extends BlobReader>(
  git: Git,
  blobs: readonly Blob[],
  open: (blob: Blob, size: number) => Reader,
  onRead: (blob: Blob, reader: Reader) => void,
): Promise<number> {
  let [count, line, size, position] = [0, "", 0, 0];
  let probe: Reader | undefined;
  try {
    for await (const chunk of git.stream(CAT_FILE, blobs.map(({ objectId }) => objectId).join("\n"))) {
      for (let at = 0; at < chunk.length; ) {
        const blob = blobs[count] as Blob;
        if (probe) {
          const end = Math.min(at + size - position, chunk.length);
          if (!probe.isDone) probe.see({ position, bytes: chunk.subarray(at, end) });
          position += end - at;
          const isWhole = end < chunk.length;
          if (!isWhole && !(probe.isDone && size - position > MOST_BYTES_TO_SKIP)) break;
          onRead(blob, probe);
          count++;
          if (!isWhole) return count;
          probe = undefined;
          at = end + 1;
        } else if (chunk[at] !== NEWLINE) line += String.fromCharCode(chunk[at++] as number);
        else {
          if (line.endsWith(" missing")) return count;
          size = Number(line);
          probe = open(blob, size);
          position = 0;
          line = "";
          at++;
        }
      }
    }
  } catch (error) {
    if (!isMissingObject(error)) throw error;
  }
  return count;
}

/** Reads the blobs whose kind is not known yet. If the repository lacks one, it stops there and gives that one. */
export async function readBlobs(
  git: Git,
  blobs: readonly StagedBlob[],
  onRead?: () => void,
): Promise<StagedBlob | undefined> {
  const isUnknown = ({ found }: StagedBlob): boolean => typeof found !== "string";
  const open = ({ found }: StagedBlob, size: number): ContentProbe =>
    new ContentProbe(size, found as ByteRange | undefined);
  const keep = (blob: StagedBlob, probe: ContentProbe): void => {
    blob.found = probe.finish();
    onRead?.();
  };
  for (let left = blobs.filter(isUnknown); left.length > 0; left = left.filter(isUnknown)) {
    if ((await readWithOneGit(git, left, open, keep)) === 0) return left[0];
  }
  return undefined;
}
