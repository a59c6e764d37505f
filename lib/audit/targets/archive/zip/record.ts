// An entry's name, type and mode, as `unzip` takes them from its record in the directory.
import type { Buffer } from "node:buffer";
import { fromSystem, isDirectory, isSymlink } from "../../../../fs/index.ts";
import { tidyPath } from "../../../../internal/relative-paths.ts";
import { MODE_BITS, RIGHTS_BITS, TYPE_BITS } from "../../../../mode/index.ts";
import type { ArchiveChange, ArchiveEntry } from "../entries.ts";
import type { Patch } from "../patch.ts";
import { yauzl, type ZipRecord } from "./yauzl.ts";

/** The length of a record without its name, and the places in it of the two things that a fix writes. */
const RECORD_LENGTH = 46;
const SYSTEM_OFFSET = 5;
const MODE_OFFSET = 40;

/** The system that made an entry. */
const DOS = 0;
const UNIX = 3;
const THEOS = 18;
/** Those whose mode unzip applies whole, and whose names it takes as bytes. First are those that may have links. */
const WITH_LINKS = [2, UNIX, 5, 16, 30];
const LIKE_UNIX = [...WITH_LINKS, 12, 13, 17];

const DOS_READ_ONLY = 0x01;
const DOS_DIRECTORY = 0x10;
const UTF8_FLAG = 0x800;
const UNICODE_NAME_FIELD = 0x7075;

const REGULAR_FILE = 0o100000;
const DIRECTORY = 0o040000;

const RENAMED = "it has no Unix mode, and giving it one would change how unzip reads";

/** The whole `st_mode` in the upper half of the attributes, if it counts. */
function readUnixMode(system: number, attributes: number, endsInSlash: boolean): number | undefined {
  const mode = attributes >>> 16;
  if (WITH_LINKS.includes(system)) return mode;
  if (LIKE_UNIX.includes(system)) return isSymlink(mode) ? REGULAR_FILE | (mode & MODE_BITS) : mode;
  if (system === THEOS) return (isDirectory(mode) ? DIRECTORY : REGULAR_FILE) | (mode & RIGHTS_BITS);
  // Python on Windows stores a mode but says DOS. unzip applies it if the owner's rights agree with the DOS attributes.
  const owner =
    0o400 | (attributes & DOS_READ_ONLY ? 0 : 0o200) | (attributes & DOS_DIRECTORY || endsInSlash ? 0o100 : 0);
  return system === DOS && (mode & 0o700) === owner ? mode : undefined;
}

/** A name from Unix is bytes. Any other has an encoding, and may have backslashes for slashes. */
function readName({ generalPurposeBitFlag, fileNameRaw, extraFields }: ZipRecord, isFromUnix: boolean): string {
  if (isFromUnix && !extraFields.some(({ id }) => id === UNICODE_NAME_FIELD)) return fromSystem(fileNameRaw);
  return yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, isFromUnix);
}

/**
 * Why an entry cannot be given a mode, if it cannot. A mode needs the entry to be marked as made on Unix, and for some
 * names that mark changes how they are read.
 */
function findRenaming({ generalPurposeBitFlag, fileNameRaw }: ZipRecord): string | undefined {
  if (fileNameRaw.includes("\\")) return `${RENAMED} the backslashes in its name; pack it with slashes`;
  const hasPlainEncoding = generalPurposeBitFlag & UTF8_FLAG || fileNameRaw.every((byte) => byte < 0x80);
  return hasPlainEncoding ? undefined : `${RENAMED} its name, which is not marked as UTF-8; pack it with UTF-8 names`;
}

export function readRecord(
  record: ZipRecord,
): Pick<ArchiveEntry, "path" | "type" | "mode" | "unfixable"> & { readonly hasType: boolean } {
  const system = record.versionMadeBy >> 8;
  const isLikeUnix = LIKE_UNIX.includes(system) || system === THEOS;
  const name = readName(record, isLikeUnix);
  const endsInSlash = name.endsWith("/");
  const stored = readUnixMode(system, record.externalFileAttributes, endsInSlash);
  const mode = stored ?? (endsInSlash ? 0o755 : 0o644);
  return {
    path: tidyPath(name),
    // Even what was packed from a pipe or a device is unpacked as a regular file.
    type: endsInSlash || isDirectory(mode) ? "directory" : isSymlink(mode) ? "symlink" : "file",
    mode: mode & MODE_BITS,
    hasType: (mode & TYPE_BITS) !== 0,
    unfixable: isLikeUnix ? undefined : findRenaming(record),
  };
}

/** Changes a record in place. It gets a type if it has none, since pip ignores a mode without one. */
function writeZipMode(record: Buffer, { entry, mode }: ArchiveChange): undefined {
  const keepsMode = LIKE_UNIX.includes(record[SYSTEM_OFFSET] as number);
  const stored = keepsMode ? record.readUInt16LE(MODE_OFFSET) & TYPE_BITS : 0;
  if (!keepsMode) record[SYSTEM_OFFSET] = UNIX;
  record.writeUInt16LE((stored || (entry.type === "directory" ? DIRECTORY : REGULAR_FILE)) | mode, MODE_OFFSET);
}

export function toPatches(change: ArchiveChange): Patch[] {
  return [{ position: change.entry.offset, length: RECORD_LENGTH, write: (record) => writeZipMode(record, change) }];
}
