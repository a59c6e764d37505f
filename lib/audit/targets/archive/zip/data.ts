// An entry's data. All of it is read, since only its checksum can show that it is damaged.
import { Buffer } from "node:buffer";
import zlib from "node:zlib";
import { showPath } from "../../../../fs/index.ts";
import { type ByteRange, ContentProbe, type FileContent } from "../../../../rules/index.ts";
import type { Unreadable } from "../entries.ts";
import { damaged } from "../faults.ts";
import type { Chunks, Seekable } from "../read/source.ts";
import { inflate, isZlibError } from "../read/zlib.ts";
import type { BufferPart } from "../start-probe.ts";
import type { Located } from "./directory.ts";

const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = { 9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "xz" };

const ENCRYPTED_FLAG = 0x1;
/**
 * Set by a writer that streams. It learns the checksum and the sizes only after the data, so the local header lacks
 * them.
 */
const STREAMED_FLAG = 0x8;
/** In zip64, this stands for a size that the extra field has. There the sizes take 64 bits each, in this order. */
const SIZE_IN_EXTRA_FIELD = 0xffff_ffff;
const SIZES = ["uncompressedSize", "compressedSize"] as const;

/** An entry up to this size is inflated in one call, since setting up a stream would take longer. */
const MOST_AT_ONCE = 2 ** 18;

type OnPart = (part: BufferPart) => void;

const ENCRYPTED: Unreadable = { reason: "it is encrypted" };

function toUint64(size: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(size)));
  return bytes;
}

function haveSameSizes({ record, local }: Located): boolean {
  const differing = SIZES.filter((key) => local[key] !== record[key]);
  if (differing.some((key) => local[key] !== SIZE_IN_EXTRA_FIELD)) return false;
  return local.extraField.includes(Buffer.concat(differing.map((key) => toUint64(record[key]))));
}

/** The headers have no checksum, so damage there shows only as a difference between the two. */
function headersAgree(located: Located): boolean {
  const { record, local } = located;
  return (
    local.fileName.equals(record.fileNameRaw) &&
    local.compressionMethod === record.compressionMethod &&
    (local.generalPurposeBitFlag & ENCRYPTED_FLAG) === (record.generalPurposeBitFlag & ENCRYPTED_FLAG) &&
    ((local.generalPurposeBitFlag & STREAMED_FLAG) !== 0 || (local.crc32 === record.crc32 && haveSameSizes(located)))
  );
}

export function decompress(file: Seekable, { record, local }: Located): Chunks | Buffer[] {
  const { compressedSize, uncompressedSize } = record;
  const start = local.fileDataStart;
  // Some writers mark an empty entry as deflated, and store no bytes for it.
  const isStored = record.compressionMethod === STORED || compressedSize === 0;
  if (Math.max(compressedSize, uncompressedSize) > MOST_AT_ONCE) {
    const chunks = file.chunks(start, start + compressedSize);
    return isStored ? chunks : inflate(chunks);
  }
  const bytes = file.read(start, compressedSize);
  const room = uncompressedSize + zlib.constants.Z_MIN_CHUNK;
  return [isStored ? bytes : zlib.inflateRawSync(bytes, { chunkSize: room, maxOutputLength: room })];
}

/** `undefined` if the data is damaged. */
async function probeData(
  file: Seekable,
  located: Located,
  onPart: OnPart | undefined,
  missed?: ByteRange,
): Promise<FileContent | ByteRange | undefined> {
  const { uncompressedSize, crc32 } = located.record;
  const probe = new ContentProbe(uncompressedSize, missed);
  let [position, checksum] = [0, 0];
  try {
    for await (const bytes of decompress(file, located)) {
      probe.see({ position, bytes });
      onPart?.({ position, bytes });
      checksum = zlib.crc32(bytes, checksum);
      position += bytes.length;
      if (position > uncompressedSize) return undefined;
    }
  } catch (error) {
    if (isZlibError(error) || Object(error).code === "ERR_BUFFER_TOO_LARGE") return undefined;
    throw error;
  }
  return position === uncompressedSize && checksum === crc32 ? probe.finish() : undefined;
}

/** Checks an entry for damage, as far as it can be read, and tells its kind of content. `onPart` is shown its bytes. */
export async function readData(
  file: Seekable,
  located: Located,
  name: string,
  onPart: OnPart,
): Promise<FileContent | Unreadable> {
  const { compressionMethod: method } = located.record;
  if (!headersAgree(located)) throw damaged(`the two headers of ${showPath(name)} do not agree`);
  if (located.record.isEncrypted()) return ENCRYPTED;
  if (method !== STORED && method !== DEFLATED) {
    return { reason: `it is compressed with ${OTHER_METHODS[method] ?? `method ${method}`}, which is not supported` };
  }
  let found = await probeData(file, located, onPart);
  if (typeof found === "object") found = await probeData(file, located, undefined, found);
  if (typeof found !== "string") throw damaged(`the data of ${showPath(name)} does not match its checksum`);
  return found;
}
