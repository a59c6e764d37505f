// Reads a tar's headers in order. Each entry has one header of its own, and may have more before it, with a long name
// or pax fields.
import { Buffer } from "node:buffer";
import type { ByteRange } from "../../../../rules/index.ts";
import { ArchiveFault, damaged } from "../faults.ts";
import { checkLimit } from "../limits.ts";
import { BLOCK, beforeNul, type Header, hasMagic, isHeader, isZeros, MAGIC_OFFSET, readHeader } from "./header.ts";
import { type PaxFields, readDecimal, readPax } from "./pax.ts";
import type { StreamReader } from "./stream-reader.ts";

/** An entry's own header, with what the earlier ones override. Its `size` is the count of bytes that follow in the tar. */
export interface Member extends Header {
  readonly offset: number;
  readonly block: Buffer;
  readonly pax: PaxFields;
  /** Where its own pax headers lie, each with its records and their padding. */
  readonly paxHeaders: readonly ByteRange[];
}

/** By type flag, the headers whose data is about the next entry. `X` is Solaris's form of `x`. */
const EXTENSIONS: Record<string, (data: string) => PaxFields> = {
  x: readPax,
  X: readPax,
  L: (path) => ({ path }),
  K: (linkpath) => ({ linkpath }),
};
const GLOBAL_PAX = "g";

/** Hard links and directories have no data, whatever size their header states. */
const WITHOUT_DATA = ["1", "5"];

/** An entry's data is followed by zeros up to the end of its last block. */
export function skipPadding(reader: StreamReader): Promise<void> {
  return reader.skip((BLOCK - (reader.position % BLOCK)) % BLOCK);
}

async function readExtension(reader: StreamReader, size: number): Promise<string> {
  checkLimit("extendedHeader", size);
  const data = await reader.take(size);
  await skipPadding(reader);
  return data.toString("latin1");
}

function toMember(header: Header, pax: PaxFields, block: Buffer, offset: number, paxHeaders: ByteRange[]): Member {
  const statedSize = WITHOUT_DATA.includes(header.typeFlag) ? 0 : header.size;
  return {
    typeFlag: header.typeFlag,
    mode: header.mode,
    // An empty value means that the key is not set.
    name: beforeNul(pax["GNU.sparse.name"] || pax.path || header.name),
    linkName: beforeNul(pax.linkpath || header.linkName),
    size: pax.size ? readDecimal(pax.size) : statedSize,
    offset,
    block,
    pax,
    paxHeaders,
  };
}

/** Whether a header starts in `block`, or in `previous` and runs on into it. One that is cut or damaged counts too. */
function startsEntry(previous: Buffer, block: Buffer): boolean {
  if (isHeader(block) || hasMagic(block)) return true;
  // After stray bytes, a second tar need not start where a block does.
  const both = Buffer.concat([previous, block]);
  for (let at = both.indexOf("ustar", MAGIC_OFFSET); at !== -1; at = both.indexOf("ustar", at + 1)) {
    if (isHeader(both.subarray(at - MAGIC_OFFSET, at - MAGIC_OFFSET + BLOCK))) return true;
  }
  return false;
}

/** A block of zeros ends a tar. POSIX allows any bytes after that, but an entry among them would go unjudged. */
async function checkTrailer(reader: StreamReader): Promise<void> {
  const end = reader.position - BLOCK;
  for (let previous: Buffer = Buffer.alloc(BLOCK); previous.length === BLOCK; ) {
    checkLimit("trailer", reader.position - end);
    const block = await reader.takeUpTo(BLOCK);
    if (!(isZeros(block) && isZeros(previous)) && startsEntry(previous, block)) {
      throw damaged(`more follows its end marker at byte ${end}, as when two tars are joined`);
    }
    // Many other formats start with zeros, as an image of a disc does.
    if (end === 0 && block.some((byte) => byte !== 0))
      throw new ArchiveFault("it is not an archive, though it starts as an empty tar does");
    previous = block;
  }
}

/**
 * The caller reads or skips each member's data before it asks for the next. `onSize` is told how many bytes each header
 * and its data take, before the data is read.
 */
export async function* readMembers(reader: StreamReader, onSize?: (size: number) => void): AsyncGenerator<Member> {
  let shared: PaxFields = {};
  let own: PaxFields | undefined;
  let paxHeaders: ByteRange[] = [];
  for (let block = await reader.take(BLOCK); !isZeros(block); block = await reader.take(BLOCK)) {
    const offset = reader.position - BLOCK;
    const header = readHeader(block);
    if (!header && offset === 0 && !hasMagic(block)) throw new ArchiveFault("what it holds is not a tar");
    if (!header) throw damaged(`the header at byte ${offset} of the tar is not valid`);
    const extension = EXTENSIONS[header.typeFlag];
    if (extension || header.typeFlag === GLOBAL_PAX) {
      const data = await readExtension(reader, header.size);
      onSize?.(BLOCK + header.size);
      if (extension) own = { ...own, ...extension(data) };
      else shared = { ...shared, ...readPax(data) };
      if (extension === readPax) paxHeaders.push({ position: offset, length: reader.position - offset });
    } else {
      const member = toMember(header, { ...shared, ...own }, block, offset, paxHeaders);
      onSize?.(BLOCK + member.size);
      yield member;
      [own, paxHeaders] = [undefined, []];
    }
  }
  if (own) throw damaged("its last extended header has no entry after it");
  await checkTrailer(reader);
}
