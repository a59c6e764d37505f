// ELF, the format of programs on Linux and the BSDs. The names of constants are those of `elf.h`.
import { type ReadBytes, readFields } from "./fields.ts";
import type { ContentKind } from "./kinds.ts";

export const ELF_MAGIC = 0x7f_45_4c_46;

const ELFCLASS64 = 2;
const ELFDATA2LSB = 1;
const ET_EXEC = 2;
const ET_DYN = 3;
const PT_DYNAMIC = 2;
const PT_INTERP = 3;
const DT_FLAGS_1 = 0x6fff_fffb;
const DF_1_PIE = 0x0800_0000;

/** The sizes and the offsets that differ between 32-bit and 64-bit files. */
const ELF32 = { word: 4, e_phoff: 28, e_phnum: 44, phentsize: 32, p_offset: 4, p_filesz: 16 };
const ELF64 = { word: 8, e_phoff: 32, e_phnum: 56, phentsize: 56, p_offset: 8, p_filesz: 32 };

/** The offsets of a table's whole rows. */
function rowOffsets(table: DataView, rowSize: number): number[] {
  return Array.from({ length: Math.floor(table.byteLength / rowSize) }, (_, row) => row * rowSize);
}

/** How the numbers in one file are written. */
function layoutOf(header: DataView): typeof ELF64 & {
  readonly isLittleEndian: boolean;
  getWord(fields: DataView, at: number): number;
} {
  const [sizes, isLittleEndian] = [
    header.getUint8(4) === ELFCLASS64 ? ELF64 : ELF32,
    header.getUint8(5) === ELFDATA2LSB,
  ];
  const getWord = (fields: DataView, at: number): number =>
    sizes.word === 8 ? Number(fields.getBigUint64(at, isLittleEndian)) : fields.getUint32(at, isLittleEndian);
  return { ...sizes, isLittleEndian, getWord };
}

/** Where the first segment of that type lies. */
function findSegment(header: DataView, read: ReadBytes, type: number): [position: number, length: number] | undefined {
  const { e_phoff, e_phnum, phentsize, p_offset, p_filesz, isLittleEndian, getWord } = layoutOf(header);
  const segments = readFields(read, getWord(header, e_phoff), header.getUint16(e_phnum, isLittleEndian) * phentsize);
  const row = rowOffsets(segments, phentsize).find((at) => segments.getUint32(at, isLittleEndian) === type);
  return row === undefined ? undefined : [getWord(segments, row + p_offset), getWord(segments, row + p_filesz)];
}

/** Most programs are position-independent, and so have the type of a shared library. Only a flag tells them apart. */
function hasPieFlag(header: DataView, read: ReadBytes): boolean {
  const dynamic = findSegment(header, read, PT_DYNAMIC);
  if (!dynamic) return false;
  const [{ word, getWord }, tags] = [layoutOf(header), readFields(read, ...dynamic)];
  return rowOffsets(tags, 2 * word).some(
    (at) => getWord(tags, at) === DT_FLAGS_1 && (getWord(tags, at + word) & DF_1_PIE) !== 0,
  );
}

export function detectElf(header: DataView, read: ReadBytes): ContentKind {
  const type = header.getUint16(16, layoutOf(header).isLittleEndian);
  if (type === ET_DYN) return hasPieFlag(header, read) ? "executable" : "library";
  return type === ET_EXEC ? "executable" : "other";
}

/** The path of the program that loads this one, with a NUL after it. */
export function findLoader(header: DataView, read: ReadBytes): Uint8Array | undefined {
  const path = findSegment(header, read, PT_INTERP);
  return path && read(...path);
}
