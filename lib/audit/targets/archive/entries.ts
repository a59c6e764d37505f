// An archive's entries, in the same shape for every format.
import { systemError } from "../../../fs/index.ts";
import type { FileType } from "../../../mode/index.ts";
import type { ByteRange, FileContent, Launch } from "../../../rules/index.ts";
import type { Change, ListedEntry } from "../../target.ts";
import type { ImageSettings } from "./image/settings.ts";
import type { Tally } from "./limits.ts";
import type { Chunks } from "./read/source.ts";

/** For a file whose kind of content cannot be told. That matters only if a rule asks for it. */
export interface Unreadable {
  readonly reason: string;
}

export interface ArchiveEntry extends ListedEntry {
  /** Its whole name, tidied, until the folders are stripped. It is only ever text, and may have `..` in it. */
  path: string;
  /** Its name in the archive, if folders have been stripped from `path`. */
  storedPath?: string;
  mode: number;
  /** A hard link has the type and the content of its file. */
  readonly type: FileType;
  readonly content: FileContent | Unreadable | undefined;
  /** Where the header that holds its mode starts. In a compressed tar, that is a place in the tar inside. */
  readonly offset: number;
  /** In a tar, if pax records give any of its owners: which those are, and where its own pax headers lie. */
  readonly ownerRecords?: { readonly keys: readonly string[]; readonly headers: readonly ByteRange[] } | undefined;
  /** The text of a file that may run others, or that lists users or groups. */
  readonly text?: string | undefined;
  /** In a tar, what a link leads to. For a hard link, that is a tidied name. */
  readonly linkTarget?: string | undefined;
  readonly isHardLink?: boolean | undefined;
  readonly hasCapabilities?: boolean | undefined;
  /** In an image: how the kernel would start it, if it can. */
  readonly launch?: Launch | undefined;
  /** In an image: the layer that it comes from, counted from 1. */
  readonly layer?: number | undefined;
  names?: this[];
  copies?: this[];
}

export type ArchiveChange = Change<ArchiveEntry>;

/** What an archive is. A `"tar"` may be compressed, and so may an `"image"`. */
export type ArchiveKind = "tar" | "zip" | "deb" | "conda" | "image";

/** Entries that are unpacked together. */
export interface Contents {
  readonly entries: ArchiveEntry[];
  readonly image?: ImageSettings;
}

/** What has been found in an archive. */
export interface Listing {
  readonly kind: ArchiveKind;
  /** There is one, unless the archive holds several images. */
  readonly contents: readonly Contents[];
  /** Why a change would spoil it, if it would. */
  readonly obstacle?: string | undefined;
  /** Reads the archive again, and gives its bytes with the changes made. Only a tar and a zip have it. */
  readonly rewrite?: (changes: readonly ArchiveChange[]) => Chunks;
}

const DANGLING = "it is a hard link to a name that does not come before it in the archive";

/** Collects the entries in order, and joins those that share a file or a name. */
export class EntryList {
  readonly entries: ArchiveEntry[] = [];
  /** The last entry so far of each name. */
  readonly #byName = new Map<string, ArchiveEntry>();
  readonly #tally: Tally;
  readonly #onProgress: ((count: number) => void) | undefined;

  constructor(tally: Tally, onProgress?: (count: number) => void) {
    this.#tally = tally;
    this.#onProgress = onProgress;
  }

  add(entry: ArchiveEntry): void {
    this.#tally.addEntry(entry.path, entry.linkTarget);
    const earlier = this.#byName.get(entry.path);
    if (earlier) {
      earlier.copies ??= [earlier];
      entry.copies = earlier.copies;
      entry.copies.push(entry);
    }
    this.#byName.set(entry.path, entry);
    this.entries.push(entry);
    this.#onProgress?.(this.#tally.entries);
  }

  addHardLink(entry: ArchiveEntry): void {
    const file = this.#byName.get(entry.linkTarget ?? "");
    if (file) {
      file.names ??= [file];
      const link = { ...entry, type: file.type, content: file.content, failure: file.failure, names: file.names };
      file.names.push(link);
      this.add(link);
    } else this.add({ ...entry, failure: systemError("ENOENT", DANGLING) });
  }
}
