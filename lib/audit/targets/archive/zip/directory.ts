// A zip's directory, which lies at its end and has a record for each entry. PKWARE's APPNOTE.TXT describes the format.
import { isFileError } from "../../../../fs/index.ts";
import { printable } from "../../../../internal/quote.ts";
import { ArchiveFault, cutShort, damaged } from "../faults.ts";
import { checkLimit } from "../limits.ts";
import type { Seekable } from "../read/source.ts";
import { type LocalHeader, yauzl, type ZipFile, type ZipRecord } from "./yauzl.ts";

export interface Located {
  readonly record: ZipRecord;
  /** Where the record starts. */
  readonly offset: number;
  /** Where it ends. */
  readonly end: number;
  readonly local: LocalHeader;
}

const ENTRY_SIGNATURE = "PK\x03\x04";
const END_SIGNATURE = "PK\x05\x06";
const ZIP64_END_SIGNATURE = "PK\x06\x06";
/** Starts a digital signature of the directory. */
export const SIGNED_DIRECTORY = "PK\x05\x05";
/** The end record's fixed part, which ends with the length of the zip's comment. */
const END_LENGTH = 22;
/** Room for the longest comment, and for bytes after it, such as the zeros that bsdtar adds when it writes to a pipe. */
const TAIL_LENGTH = 2 ** 17;

/** Where the zip ends, or `undefined` if the file has no whole end record. */
export function findEnd(file: Seekable): number | undefined {
  const start = Math.max(0, file.size - TAIL_LENGTH);
  const tail = file.read(start, TAIL_LENGTH);
  const at = tail.lastIndexOf(END_SIGNATURE);
  if (at === -1 || at + END_LENGTH > tail.length) return undefined;
  const end = at + END_LENGTH + tail.readUInt16LE(at + END_LENGTH - 2);
  // An entry after the end is the start of a longer zip, whose own end has been cut off.
  return end <= tail.length && !tail.includes(ENTRY_SIGNATURE, end) ? start + end : undefined;
}

function openZip(file: Seekable): Promise<ZipFile> {
  const size = findEnd(file);
  if (size === undefined) throw cutShort("the zip does not end with its directory");
  const reader = new yauzl.RandomAccessReader();
  reader.read = (buffer, offset, length, position, done) =>
    done(null, file.read(position, length).copy(buffer, offset));
  // Names stay bytes, since yauzl would refuse one such as `../x`. Sizes are checked along with the data.
  return yauzl.fromRandomAccessReaderPromise(reader, size, { decodeStrings: false, validateEntrySizes: false });
}

async function* locateAll(file: Seekable): AsyncGenerator<Located> {
  const zip = await openZip(file);
  checkLimit("entries", zip.entryCount);
  let offset = zip.readEntryCursor;
  // All the entries' data must fit before the directory. If it does not, entries share data, which could make a small
  // zip take hours to read.
  let room = offset;
  for await (const record of zip.eachEntry()) {
    room -= record.compressedSize;
    if (room < 0) throw damaged("its entries overlap");
    yield { record, offset, end: zip.readEntryCursor, local: await zip.readLocalFileHeaderPromise(record) };
    offset = zip.readEntryCursor;
  }
  if (![END_SIGNATURE, ZIP64_END_SIGNATURE, SIGNED_DIRECTORY].includes(file.read(offset, 4).toString("latin1"))) {
    throw damaged(`its directory does not end after the ${zip.entryCount} entries that it states`);
  }
  const rest = file.read(offset, 2 * TAIL_LENGTH);
  if (offset + rest.length < file.size || rest.indexOf(END_SIGNATURE) !== rest.lastIndexOf(END_SIGNATURE)) {
    throw damaged("it has two ends, as when two zips are joined");
  }
}

export async function* readDirectory(file: Seekable): AsyncGenerator<Located> {
  try {
    yield* locateAll(file);
  } catch (error) {
    // yauzl's errors are plain ones, with no code.
    if (error instanceof ArchiveFault || isFileError(error) || Object(error).constructor !== Error) throw error;
    throw new ArchiveFault(
      `it is damaged, or a kind of zip that is not supported: ${printable((error as Error).message)}`,
    );
  }
}
