// The block of 512 bytes that starts each entry of a tar. POSIX describes it under "pax", as the ustar format.
import { Buffer } from "node:buffer";
import type { IdKind } from "../../../../internal/owners.ts";
import { MODE_BITS } from "../../../../mode/index.ts";

export const BLOCK = 512;

export type Field = readonly [offset: number, length: number];

const NAME: Field = [0, 100];
const MODE: Field = [100, 8];
export const IDS: Record<IdKind, Field> = { uid: [108, 8], gid: [116, 8] };
export const SIZE: Field = [124, 12];
const CHECKSUM: Field = [148, 8];
const TYPE_FLAG: Field = [156, 1];
const LINK_NAME: Field = [157, 100];
export const MAGIC_OFFSET = 257;
const MAGIC: Field = [MAGIC_OFFSET, 6];
const OWNER_NAMES: Record<IdKind, Field> = { uid: [265, 32], gid: [297, 32] };
const PREFIX: Field = [345, 155];

const ZEROS = Buffer.alloc(BLOCK);
const SPACE = 0x20;
/** GNU tar starts a field with this byte if the number is too large for octal. The rest is then binary. */
const BINARY_MARK = 0x80;

/** Text is read as Latin-1, which keeps every byte. */
export interface Header {
  readonly name: string;
  readonly linkName: string;
  /** `""` stands for the NUL of old tars. */
  readonly typeFlag: string;
  readonly mode: number;
  readonly size: number;
}

function bytesOf(block: Buffer, [offset, length]: Field): Buffer {
  return block.subarray(offset, offset + length);
}

/** Text up to its first NUL. */
export function beforeNul(text: string): string {
  const end = text.indexOf("\0");
  return end === -1 ? text : text.slice(0, end);
}

export function readText(block: Buffer, [offset, length]: Field): string {
  return beforeNul(block.toString("latin1", offset, offset + length));
}

/** `NaN` if the field holds no number. An empty field is 0. */
export function readNumber(block: Buffer, field: Field): number {
  if (block[field[0]] === BINARY_MARK) {
    const value = bytesOf(block, field).reduce((sum, byte, at) => (at === 0 ? 0 : sum * 256 + byte), 0);
    return Number.isSafeInteger(value) ? value : Number.NaN;
  }
  return Number(`0o0${readText(block, field).trim()}`);
}

/** Writers pad and end a number in several ways. This keeps the field's ending, unless the number needs more room. */
function writeNumber(block: Buffer, field: Field, value: number): void {
  const [offset, length] = field;
  const digits = value.toString(8);
  if (digits.length >= length) {
    block.fill(0, offset, offset + length).writeUInt32BE(value, offset + length - 4);
    block[offset] = BINARY_MARK;
    return;
  }
  const width = /^ *[0-7]*/.exec(readText(block, field))?.[0].length ?? 0;
  const text = digits.length <= width ? digits.padStart(width, "0") : `${digits.padStart(length - 1, "0")}\0`;
  block.write(text, offset, length, "latin1");
}

function sum(bytes: Uint8Array | Int8Array): number {
  let total = 0;
  for (let at = 0; at < bytes.length; at++) total += bytes[at] as number;
  return total;
}

/** The sum of a block's bytes, with those of the checksum's own field counted as spaces. */
function checksumOf(block: Uint8Array | Int8Array): number {
  const [offset, length] = CHECKSUM;
  return sum(block) - sum(block.subarray(offset, offset + length)) + length * SPACE;
}

/** Whether `block` is whole, and has the right checksum. Some old writers summed the bytes as signed numbers. */
export function isHeader(block: Buffer): boolean {
  if (block.length !== BLOCK) return false;
  const stated = readNumber(block, CHECKSUM);
  if (Number.isNaN(stated)) return false;
  return stated === checksumOf(block) || stated === checksumOf(new Int8Array(block));
}

/** Whether `block` was meant to be a header, though it may be cut or damaged. */
export function hasMagic(block: Buffer): boolean {
  return readText(block, MAGIC).startsWith("ustar");
}

export function isZeros(block: Buffer): boolean {
  return block.equals(ZEROS);
}

/** `undefined` if the block is not a valid header. */
export function readHeader(block: Buffer): Header | undefined {
  const [mode, size] = [readNumber(block, MODE), readNumber(block, SIZE)];
  if (!isHeader(block) || Number.isNaN(mode + size)) return undefined;
  // GNU's format, whose magic ends in a space, keeps other things where the prefix is.
  const prefix = readText(block, MAGIC) === "ustar" ? readText(block, PREFIX) : "";
  return {
    name: prefix ? `${prefix}/${readText(block, NAME)}` : readText(block, NAME),
    linkName: readText(block, LINK_NAME),
    typeFlag: readText(block, TYPE_FLAG),
    mode: mode & MODE_BITS,
    size,
  };
}

/** The oldest tars have no field for it. */
export function readOwnerName(block: Buffer, kind: IdKind): string {
  return hasMagic(block) ? readText(block, OWNER_NAMES[kind]) : "";
}

// These change a header in place. Each leaves it with the right checksum.

function writeChecksum(block: Buffer): void {
  writeNumber(block, CHECKSUM, checksumOf(block));
}

/** The bits of the file's type, which some writers put beside the mode, stay. */
export function writeMode(block: Buffer, mode: number): void {
  writeNumber(block, MODE, (readNumber(block, MODE) & 0o7770000) | mode);
  writeChecksum(block);
}

/** A name that is too long is left out, and unpackers then go by the number. */
export function writeOwner(block: Buffer, kind: IdKind, id: number, name: string): void {
  const [offset, length] = OWNER_NAMES[kind];
  writeNumber(block, IDS[kind], id);
  if (hasMagic(block))
    block.fill(0, offset, offset + length).write(Buffer.byteLength(name) < length ? name : "", offset);
  writeChecksum(block);
}

export function writeSize(block: Buffer, size: number): void {
  writeNumber(block, SIZE, size);
  writeChecksum(block);
}

/** The header of pax records, with a size of 0. */
export function makePaxHeader(): Buffer {
  const block = Buffer.alloc(BLOCK);
  block.write("././@PaxHeader", NAME[0]);
  block.write("x", TYPE_FLAG[0]);
  block.write("ustar\u000000", MAGIC_OFFSET);
  writeMode(block, 0o644);
  return block;
}
