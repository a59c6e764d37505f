// The entries of a tar, read from start to end.
import { Buffer } from "node:buffer";
import { fromSystem } from "../../../../fs/index.ts";
import { tidyPath } from "../../../../internal/relative-paths.ts";
import { type ByteRange, ContentProbe, type FileContent, type TextProbe } from "../../../../rules/index.ts";
import { type ArchiveEntry, EntryList, type ListOptions, type Unreadable } from "../entries.ts";
import { ArchiveFault, cutShort } from "../faults.ts";
import type { Chunks } from "../read/source.ts";
import { TextKeeper } from "../texts.ts";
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

/** The name is a copy. A slice of a pax header would keep all of that header in memory. */
function toName(latin1: string): string {
  return tidyPath(fromSystem(Buffer.from(latin1, "latin1")));
}

function typeOf({ typeFlag, name }: Member): ArchiveEntry["type"] {
  // Old tars mark a directory only by the slash that ends its name.
  return TYPES[typeFlag] ?? (name.endsWith("/") ? "directory" : "file");
}

async function probeFile(
  reader: StreamReader,
  member: Member,
  missed?: ByteRange,
  text?: TextProbe,
): Promise<FileContent | ByteRange> {
  const { size, ranges } = await (member.typeFlag === GNU_SPARSE
    ? readGnuLayout(reader, member.block, member.size)
    : readLayout(reader, member.pax, member.size));
  const probe = new ContentProbe(size, missed);
  for (const { position, length } of ranges) {
    await reader.skip(length, (bytes, offset) => {
      const part = { position: position + offset, bytes };
      probe.see(part);
      text?.see(part);
    });
  }
  return probe.finish();
}

/**
 * Lists a tar in one reading. `missed` has the bytes that an earlier reading needed but had already passed, by the
 * file's offset. This reading uses those, and adds any that it misses.
 */
async function readOnce(chunks: Chunks, missed: Map<number, ByteRange>, options: ListOptions): Promise<ArchiveEntry[]> {
  const [list, texts] = [new EntryList(options.onProgress), options.keepsTexts ? new TextKeeper() : undefined];
  const reader = new StreamReader(chunks, () => cutShort("the tar stops before its end marker"));
  try {
    for await (const member of readMembers(reader)) {
      const { typeFlag, mode, offset, pax } = member;
      if (typeFlag === CONTINUED_FILE) throw new ArchiveFault("it is one volume of a tar that has several");
      const [path, type] = [toName(member.name), typeOf(member)];
      let content: ArchiveEntry["content"];
      let text: string | undefined;
      if (type === "file" && typeFlag !== HARD_LINK) {
        const textProbe = texts?.open(path, member.size);
        const found = await probeFile(reader, member, missed.get(offset), textProbe);
        if (typeof found === "string") text = texts?.keep(path, textProbe, found);
        else missed.set(offset, found);
        content = typeof found === "string" ? found : NEEDS_SECOND_READING;
      } else await reader.skip(member.size);
      await skipPadding(reader);
      const hasAcl = "SCHILY.acl.access" in pax || "SCHILY.xattr.system.posix_acl_access" in pax;
      const [uid, gid, ownerRecords] = [readId(member, "uid"), readId(member, "gid"), findOwnerRecords(member)];
      const ownerNames = options.keepsOwnerNames ? readOwnerNames(member) : undefined;
      const entry = { path, type, mode, uid, gid, ownerNames, ownerRecords, offset, content, text, hasAcl };
      if (typeFlag === HARD_LINK) list.addHardLink(entry, toName(member.linkName));
      else if (typeFlag !== VOLUME_LABEL) list.add(entry);
    }
    return list.entries;
  } finally {
    await reader.close();
  }
}

/** `open` gives the tar's bytes. It is called a second time only if `canReopen`, and only for a rare kind of program. */
export async function listTar(open: () => Chunks, canReopen: boolean, options: ListOptions): Promise<ArchiveEntry[]> {
  const missed = new Map<number, ByteRange>();
  const entries = await readOnce(open(), missed, options);
  return missed.size > 0 && canReopen ? readOnce(open(), missed, options) : entries;
}
