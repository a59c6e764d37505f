import { StreamReader } from "../../../input/stream-reader.ts";
import { type Git, isMissingObject } from "../program/git.ts";

export interface BlobRequest {
  readonly objectId: string;
  readonly position: number;
  readonly length: number;
}

/**
 * Takes the bytes that were read for a request. There are fewer than were asked for if the blob ends first. `size` is
 * that of the whole blob.
 */
export type OnRead<Request> = (request: Request, bytes: Uint8Array, size: number) => void;

/** Git sends every blob whole. With more than this still to come, it is quicker to stop git and start it again. */
const MOST_BYTES_TO_SKIP = 4 << 20;

/** Git holds a packed blob in memory unless it counts as big, which by default takes 512 MiB. */
const CAT_FILE = ["-c", "core.bigFileThreshold=1m", "cat-file", "--batch=%(objectsize)", "--buffer"];

/** The size of the blob that follows, or `undefined` if the repository lacks it. */
async function readSize(reader: StreamReader): Promise<number | undefined> {
  try {
    const line = await reader.line();
    return line.endsWith(" missing") ? undefined : Number(line);
  } catch (error) {
    if (isMissingObject(error)) return undefined;
    throw error;
  }
}

interface Progress {
  /** How many requests were served. */
  readonly served: number;
  /** The hash of the next request's blob, if the repository lacks it. */
  readonly missing?: string;
}

/** Serves requests from one git process. It stops early at a missing blob, and after a blob that is too large to skip. */
async function readWithOneGit<Request extends BlobRequest>(
  git: Git,
  requests: readonly Request[],
  onRead: OnRead<Request>,
): Promise<Progress> {
  const reader = new StreamReader(git.stream(CAT_FILE, requests.map(({ objectId }) => `${objectId}\n`).join("")));
  try {
    for (const [index, request] of requests.entries()) {
      const size = await readSize(reader);
      if (size === undefined) return { served: index, missing: request.objectId };
      const [start, end] = [Math.min(request.position, size), Math.min(request.position + request.length, size)];
      await reader.skip(start);
      onRead(request, await reader.take(end - start), size);
      if (size - end > MOST_BYTES_TO_SKIP) return { served: index + 1 };
      // A newline follows each blob.
      await reader.skip(size - end + 1);
    }
    return { served: requests.length };
  } finally {
    await reader.close();
  }
}

/** Serves the requests in order. If the repository lacks a blob, it stops there and gives that blob's hash. */
export async function readBlobs<Request extends BlobRequest>(
  git: Git,
  requests: readonly Request[],
  onRead: OnRead<Request>,
): Promise<string | undefined> {
  for (let next = 0; next < requests.length; ) {
    const { served, missing } = await readWithOneGit(git, requests.slice(next), onRead);
    if (missing !== undefined) return missing;
    next += served;
  }
  return undefined;
}
