// The files that an image is made of. The list of its layers comes last in the tar, which may be a pipe. So every file that
// has the name of a layer is read as one as it goes by, and a fault in it counts only if an image turns out to need it.
import { Buffer } from "node:buffer";
import type { Hash } from "node:crypto";
import { loadBuiltin } from "../../../../fs/index.ts";
import type { ArchiveEntry } from "../entries.ts";
import { ArchiveFault } from "../faults.ts";
import { type Chunks, openStream } from "../read/source.ts";
import type { Reading } from "../reading.ts";
import { BLOCK } from "../tar/header.ts";
import { type Borrower, listTar } from "../tar/list.ts";
import { openInnerTar } from "../tar/packings.ts";

export interface Layer {
  readonly entries: readonly ArchiveEntry[];
  /** Of the tar itself, even if it is stored compressed: `sha256:…`. */
  readonly digest: string;
}

export interface Blob {
  /** Of the bytes as they are stored. */
  readonly hash: Hash;
  /** It is text for a file that starts as JSON does. */
  content: Layer | string | ArchiveFault;
}

/** The names that Docker, containerd, Podman, kaniko and Jib use. The layout may lie in a folder. */
const USUAL_NAME =
  /^([^/]+\/)?(blobs\/sha256\/[\da-f]{64}|[\da-f]{64}(\/layer\.tar|\.tar(\.\w+)?|\.json)|sha256:[\da-f]{64}|(manifest|index|config)\.json)$/;

/** A registry takes no larger manifest. A larger JSON file is something else, such as a list of the image's packages. */
const LARGEST_JSON = 4 * 2 ** 20;

/** Most tars are no image, and need not wait for node:crypto to load. */
function startHash(): Hash {
  return loadBuiltin<typeof import("node:crypto")>("node:crypto").createHash("sha256");
}

export function toDigest(hash: Hash): string {
  return `sha256:${hash.copy().digest("hex")}`;
}

async function readLayer(chunks: Chunks, name: string, reading: Reading): Promise<Layer> {
  reading.tally.add("layers", 1);
  const hash = startHash();
  async function* tar(): Chunks {
    for await (const chunk of openInnerTar(chunks)) {
      hash.update(chunk);
      yield chunk;
    }
    // Some builders leave out the padding and the end marker. The digest shows whether a layer is whole.
    yield Buffer.alloc(3 * BLOCK);
  }
  const entries = await listTar(tar(), reading, { name, isCompressed: true, keepsLaunch: true });
  return { entries, digest: toDigest(hash) };
}

async function readJson(chunks: Chunks, size: number, { tally }: Reading): Promise<string> {
  if (size > LARGEST_JSON) throw new ArchiveFault("it is JSON of over 4 MiB", "TOO_LARGE");
  tally.add("descriptions", size);
  const pieces: Buffer[] = [];
  for await (const chunk of chunks) pieces.push(chunk);
  return new TextDecoder().decode(Buffer.concat(pieces));
}

export class Blobs {
  readonly byPath: Map<string, Blob> = new Map();
  readonly #reading: Reading;
  readonly #otherNames: ReadonlySet<string>;

  /** `otherNames` are those that an earlier reading has found to be needed too. */
  constructor(reading: Reading, otherNames: ReadonlySet<string>) {
    this.#reading = reading;
    this.#otherNames = otherNames;
  }

  readonly findBorrower = (path: string, size: number): Borrower | undefined => {
    if (!USUAL_NAME.test(path) && !this.#otherNames.has(path)) return undefined;
    const blob: Blob = { hash: startHash(), content: "" };
    this.byPath.set(path, blob);
    return {
      see: (bytes) => blob.hash.update(bytes),
      read: async (bytes) => {
        blob.content = await this.#read(bytes, path, size).catch((error) => {
          if (error instanceof ArchiveFault) return error;
          throw error;
        });
      },
    };
  };

  async #read(bytes: Chunks, path: string, size: number): Promise<Layer | string> {
    const source = await openStream(bytes);
    // A tar has a NUL in its first block.
    const start = source.start().toString("latin1", 0, BLOCK);
    const isJson = path.endsWith(".json") || /^\s*[[{][^\0]*$/.test(start);
    return isJson ? readJson(source.chunks(), size, this.#reading) : readLayer(source.chunks(), path, this.#reading);
  }
}
