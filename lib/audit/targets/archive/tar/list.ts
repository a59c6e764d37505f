// The entries of a tar, read from start to end.
import { Buffer } from "node:buffer";
import { fromSystem } from "../../../../fs/index.ts";
import { tidyPath } from "../../../../internal/relative-paths.ts";
import { ContentProbe, findLaunch } from "../../../../rules/index.ts";
import { type ArchiveEntry, EntryList, type Unreadable } from "../entries.ts";
import { ArchiveFault, cutShort } from "../faults.ts";
import { isInnerArchive } from "../inner-archives.ts";
import type { Chunks } from "../read/source.ts";
import type { Reading } from "../reading.ts";
import { StartProbe } from "../start-probe.ts";
import { type Member, readMembers, skipPadding } from "./members.ts";
import { findOwnerRecords, readId, readOwnerNames } from "./owners.ts";
import { readGnuLayout, readLayout } from "./sparse.ts";
import { StreamReader } from "./stream-reader.ts";

/** By type flag. POSIX says that an entry with any other flag is a regular file. `D` is GNU's, for incremental backups. */
const TYPES: Record<string, ArchiveEntry["type"]> = {
  2: "symlink",
  3: "character-device",
  4: "block-device",
  5: "directory",
  6: "fifo",
  D: "directory",
};
const HARD_LINK = "1";
const GNU_SPARSE = "S";
const VOLUME_LABEL = "V";
const CONTINUED_FILE = "M";

const NEEDS_SECOND_READING: Unreadable = {
  reason: "this program has to be read twice, and a pipe cannot be; save the archive to a file first",
};

/** Something that wants a file's bytes as the tar goes by. */
export interface Borrower {
  /** It may leave bytes unread. */
  read(bytes: Chunks): Promise<void>;
  /** Is shown all of them. */
  see(bytes: Buffer): void;
}

export interface TarSettings {
  /** Tells the tar from the others in the same archive. */
  readonly name?: string;
  /** True says that its size counts towards the limit, since it may be far larger than the file that it comes from. */
  readonly isCompressed: boolean;
  /** True asks for each file's `launch`. */
  readonly keepsLaunch?: boolean;
  readonly findBorrower?: (path: string, size: number) => Borrower | undefined;
}

/** The text is a copy. A slice of a pax header would keep all of that header in memory. */
function decode(latin1: string): string {
  return fromSystem(Buffer.from(latin1, "latin1"));
}

function typeOf({ typeFlag, name }: Member): ArchiveEntry["type"] {
  // Old tars mark a directory only by the slash that ends its name.
  return TYPES[typeFlag] ?? (name.endsWith("/") ? "directory" : "file");
}

function linkTargetOf({ typeFlag, linkName }: Member): string | undefined {
  if (typeFlag === HARD_LINK) return tidyPath(decode(linkName));
  return TYPES[typeFlag] === "symlink" ? decode(linkName) : undefined;
}

type FileFacts = Pick<ArchiveEntry, "content" | "text" | "launch" | "isArchive">;

const NO_FACTS: FileFacts = { content: undefined };

async function readFile(
  reader: StreamReader,
  member: Member,
  path: string,
  { texts, missed }: Reading,
  { name = "", keepsLaunch, findBorrower }: TarSettings,
): Promise<FileFacts> {
  const { size, ranges } = await (member.typeFlag === GNU_SPARSE
    ? readGnuLayout(reader, member.block, member.size)
    : readLayout(reader, member.pax, member.size));
  const key = `${member.offset} ${name}`;
  const [probe, start, text] = [new ContentProbe(size, missed.get(key)), new StartProbe(size), texts?.open(path, size)];
  const borrower = ranges.length === 1 ? findBorrower?.(path, size) : undefined;
  for (const { position, length } of ranges) {
    const see = (bytes: Buffer, offset: number): void => {
      const part = { position: position + offset, bytes };
      probe.see(part);
      start.see(part);
      text?.see(part);
      borrower?.see(bytes);
    };
    await (borrower ? reader.lend(length, borrower.read, see) : reader.skip(length, see));
  }
  const found = probe.finish();
  if (typeof found !== "string") missed.set(key, found);
  return {
    content: typeof found === "string" ? found : NEEDS_SECOND_READING,
    text: typeof found === "string" ? texts?.keep(path, text, found) : undefined,
    launch: keepsLaunch ? findLaunch(start.bytes) : undefined,
    isArchive: isInnerArchive(path, start.bytes),
  };
}

function toEntry(member: Member, path: string, facts: FileFacts, { options }: Reading): ArchiveEntry {
  const { typeFlag, mode, offset, pax } = member;
  const { content, text, launch, isArchive } = facts;
  return {
    path,
    type: typeOf(member),
    mode,
    offset,
    uid: readId(member, "uid"),
    gid: readId(member, "gid"),
    ownerNames: options.keepsOwnerNames ? readOwnerNames(member) : undefined,
    ownerRecords: findOwnerRecords(member),
    linkTarget: linkTargetOf(member),
    isHardLink: typeFlag === HARD_LINK,
    hasAcl: "SCHILY.acl.access" in pax || "SCHILY.xattr.system.posix_acl_access" in pax,
    hasCapabilities: "SCHILY.xattr.security.capability" in pax,
    content,
    text,
    launch,
    isArchive,
  };
}

export async function listTar(chunks: Chunks, reading: Reading, settings: TarSettings): Promise<ArchiveEntry[]> {
  const list = new EntryList(reading.tally, reading.options.onProgress);
  const reader = new StreamReader(chunks, () => cutShort("the tar stops before its end marker"));
  const onSize = (size: number): void => reading.tally.add("unpacked", size);
  try {
    for await (const member of readMembers(reader, settings.isCompressed ? onSize : undefined)) {
      const { typeFlag } = member;
      if (typeFlag === CONTINUED_FILE) throw new ArchiveFault("it is one volume of a tar that has several");
      const path = tidyPath(decode(member.name));
      let facts = NO_FACTS;
      if (typeOf(member) === "file" && typeFlag !== HARD_LINK)
        facts = await readFile(reader, member, path, reading, settings);
      else await reader.skip(member.size);
      await skipPadding(reader);
      const entry = toEntry(member, path, facts, reading);
      if (entry.isHardLink) list.addHardLink(entry);
      else if (typeFlag !== VOLUME_LABEL) list.add(entry);
    }
    return list.entries;
  } finally {
    await reader.close();
  }
}
