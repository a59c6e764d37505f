// An archive's entries, in the same shape for every format.
import type { ContentKind } from "../../../rules/index.ts";
import { checkLimit } from "./limits.ts";

/** For a file whose kind of content cannot be told. That matters only if a rule asks for it. */
export interface Unreadable {
  readonly reason: string;
}

export interface ArchiveEntry {
  /** The whole name, tidied. It is only ever text, and may have `..` in it. */
  readonly name: string;
  /** A special file is one such as a pipe or a device. */
  readonly type: "file" | "directory" | "special" | "symlink" | "hard link";
  readonly mode: number;
  /** Where the header that holds its mode starts. In a gzipped tar, that is a place in the tar inside. */
  readonly offset: number;
  /** Only a file has this. */
  readonly content: ContentKind | Unreadable | undefined;
  readonly hasAcl?: boolean;
  /** Why its mode must not be rewritten, if there is a reason. */
  readonly unfixable?: string | undefined;
}

/** A new mode for an entry. */
export interface ModeChange {
  readonly entry: ArchiveEntry;
  readonly mode: number;
}

export class EntryList {
  /** Every entry in order, except those in `hardLinks`. So a hard link in this list is one whose target is missing. */
  readonly files: ArchiveEntry[] = [];
  /** The hard links that lead to each file that has any. */
  readonly hardLinks: Map<ArchiveEntry, ArchiveEntry[]> = new Map();
  /** The names that more than one entry has. */
  readonly repeatedNames: Set<string> = new Set();
  /** The file that each name would lead to if the entries so far were unpacked. */
  readonly byName: Map<string, ArchiveEntry> = new Map();
  #count = 0;
  #lengthOfNames = 0;

  /** For a hard link, `target` is the name that it links to. */
  add(entry: ArchiveEntry, target?: string): void {
    this.#lengthOfNames += entry.name.length;
    checkLimit("entries", ++this.#count);
    checkLimit("name", entry.name.length);
    checkLimit("allNames", this.#lengthOfNames);

    const file = target === undefined ? undefined : this.byName.get(target);
    if (!file) this.files.push(entry);
    else if (this.hardLinks.has(file)) this.hardLinks.get(file)?.push(entry);
    else this.hardLinks.set(file, [entry]);
    if (this.byName.has(entry.name)) this.repeatedNames.add(entry.name);
    this.byName.set(entry.name, file ?? entry);
  }
}
