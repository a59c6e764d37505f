// Getting a file of an image by the name that another one gives for it. One that is missing or damaged is an error.
import { showPath } from "../../../../fs/index.ts";
import { parentOf } from "../../../../internal/relative-paths.ts";
import type { ArchiveEntry } from "../entries.ts";
import { ArchiveFault, damaged } from "../faults.ts";
import { type Blob, type Layer, toDigest } from "./blobs.ts";
import { cleanPath } from "./file-tree.ts";

/** Any JSON object or list. */
export type Json = Readonly<Record<string, unknown>>;

export class Store {
  /** The folder in which the layout lies, and a slash; or "". */
  readonly #top: string;
  readonly #entries: ReadonlyMap<string, ArchiveEntry>;
  readonly #blobs: ReadonlyMap<string, Blob>;

  constructor(top: string, entries: readonly ArchiveEntry[], blobs: ReadonlyMap<string, Blob>) {
    this.#top = top;
    this.#entries = new Map(entries.map((entry) => [entry.path, entry]));
    this.#blobs = blobs;
  }

  /** The file's path in the tar. A layer that is used twice is stored once, with a link to it. */
  locate(name: string): string {
    const path = cleanPath(this.#top + name);
    const { linkTarget, isHardLink } = this.#entries.get(path) ?? {};
    if (linkTarget === undefined) return path;
    return isHardLink ? linkTarget : cleanPath(`${parentOf(path)}/${linkTarget}`);
  }

  has(name: string): boolean {
    return this.#entries.get(this.locate(name))?.type === "file";
  }

  /** Whether it is there, but was passed over since its name is not a usual one. */
  isUnread(name: string): boolean {
    return this.has(name) && !this.#blobs.has(this.locate(name));
  }

  json(name: string): Json {
    const text = this.#read(name, showPath(name));
    try {
      return Object(JSON.parse(text as string));
    } catch {
      throw damaged(`${showPath(name)} is not valid JSON`);
    }
  }

  /** `digest` is the one that the image gives for the layer's tar. */
  layer(name: string, digest: unknown): Layer {
    const title = `the layer ${showPath(name)}`;
    const layer = this.#read(name, title);
    if (typeof layer === "string" || layer.digest !== digest) throw damaged(`${title} does not match its digest`);
    return layer;
  }

  #read(name: string, title: string): Layer | string {
    if (!this.has(name)) throw damaged(`${title} is missing`);
    const blob = this.#blobs.get(this.locate(name));
    if (!blob && name.includes("blobs/")) throw new ArchiveFault(`${title} is not named by SHA-256, as it must be`);
    if (!blob)
      throw new ArchiveFault(
        `${title} has an unusual name, and a pipe cannot be read again for it: save the image to a file first`,
      );
    const [, hex] = /^blobs\/sha256\/(.*)/.exec(name) ?? [];
    if (hex && toDigest(blob.hash) !== `sha256:${hex}`) throw damaged(`${title} does not match its digest`);
    const { content } = blob;
    if (content instanceof ArchiveFault) throw new ArchiveFault(`at ${title}, ${content.message}`, content.code);
    return content;
  }
}
