// An archive's entries, in the same shape for every format.
import { systemError } from "../../../fs/index.ts";
import type { FileType } from "../../../mode/index.ts";
import type { ByteRange, FileContent } from "../../../rules/index.ts";
import type { Change, ListedEntry } from "../../target.ts";
import { checkLimit } from "./limits.ts";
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
  /** Where the header that holds its mode starts. In a gzipped tar, that is a place in the tar inside. */
  readonly offset: number;
  /** In a tar, if pax records give any of its owners: which those are, and where its own pax headers lie. */
  readonly ownerRecords?: { readonly keys: readonly string[]; readonly headers: readonly ByteRange[] } | undefined;
  /** The text of a file that may run others, or that lists users or groups. */
  readonly text?: string | undefined;
  names?: this[];
  copies?: this[];
}

export type ArchiveChange = Change<ArchiveEntry>;

/** What one reading of an archive has found. */
export interface Listing {
  readonly entries: ArchiveEntry[];
  /** Why a change would spoil it, if it would. */
  readonly obstacle?: string | undefined;
  /** Reads the archive again, and gives its bytes with the changes made. */
  rewrite(changes: readonly ArchiveChange[]): Chunks;
}

export interface ListOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: (count: number) => void;
  /** True asks for the entries' `text`. */
  readonly keepsTexts?: boolean;
  readonly keepsOwnerNames?: boolean;
}

const DANGLING = "it is a hard link to a name that does not come before it in the archive";

/** Collects the entries in order, and joins those that share a file or a name. */
export class EntryList {
  readonly entries: ArchiveEntry[] = [];
  /** The last entry so far of each name. */
  readonly #byName = new Map<string, ArchiveEntry>();
  readonly #onProgress: ((count: number) => void) | undefined;
  #lengthOfNames = 0;

  constructor(onProgress?: (count: number) => void) {
    this.#onProgress = onProgress;
  }

  add(entry: ArchiveEntry): void {
    this.#lengthOfNames += entry.path.length;
    checkLimit("entries", this.entries.length + 1);
    checkLimit("name", entry.path.length);
    checkLimit("allNames", this.#lengthOfNames);
    const earlier = this.#byName.get(entry.path);
    if (earlier) {
      earlier.copies ??= [earlier];
      entry.copies = earlier.copies;
      entry.copies.push(entry);
    }
    this.#byName.set(entry.path, entry);
    this.entries.push(entry);
    this.#onProgress?.(this.entries.length);
  }

  /** `target` is the name that it links to. */
  addHardLink(entry: ArchiveEntry, target: string): void {
    const file = this.#byName.get(target);
    if (file) {
      file.names ??= [file];
      const link = { ...entry, type: file.type, content: file.content, failure: file.failure, names: file.names };
      file.names.push(link);
      this.add(link);
    } else this.add({ ...entry, failure: systemError("ENOENT", DANGLING) });
  }
}
