// Telling scripts and programs from other files, by their bytes and never by their names.
import { detectElf, ELF_MAGIC } from "./elf.ts";
import { type ReadBytes, readFields } from "./fields.ts";
import type { FileContent } from "./kinds.ts";
import { detectMachO } from "./mach-o.ts";
import { detectKey, detectText } from "./text.ts";

/** Enough for the first header of every format. */
const HEADER_LENGTH = 64;

/** "MZ" */
const DOS_MAGIC = 0x4d_5a;
/** Where the DOS header says where the PE header is. */
const E_LFANEW = 60;
/** "PE\0\0" */
const PE_MAGIC = 0x50_45_00_00;

/** The first byte of ELF, of PE, and of each form of Mach-O. */
const FIRST_BYTES_OF_PROGRAMS = [0x7f, 0x4d, 0xfe, 0xce, 0xcf, 0xca];

/** How many bytes `detectByStart` needs, if the file has them. Linux reads as many for a `#!` line. */
export const START_LENGTH = 256;

const mayBeProgram = (start: Uint8Array): boolean => FIRST_BYTES_OF_PROGRAMS.includes(start[0] as number);

/** The kind that a file's first bytes show, or `undefined` if it may be a program, a library or a key. */
export function detectByStart(start: Uint8Array): FileContent | undefined {
  return mayBeProgram(start) ? undefined : detectText(start.subarray(0, START_LENGTH));
}

function isPe(header: DataView, read: ReadBytes): boolean {
  if (header.getUint16(0) !== DOS_MAGIC) return false;
  return readFields(read, header.getUint32(E_LFANEW, true), 4).getUint32(0) === PE_MAGIC;
}

/** For when all that matters is whether a file is a script. It takes one read, from the start. */
export function detectScript(read: ReadBytes): FileContent {
  return detectByStart(read(0, START_LENGTH)) ?? "other";
}

/** Most files take one read, and none takes more than three. */
export function detectContent(read: ReadBytes): FileContent {
  const start = read(0, START_LENGTH);
  if (!mayBeProgram(start)) return detectText(start) ?? detectKey(read);
  const header = readFields(() => start.subarray(0, HEADER_LENGTH), 0, HEADER_LENGTH);
  if (header.getUint32(0) === ELF_MAGIC) return detectElf(header, read);
  // Windows has no execute bit, and elsewhere such a file is loaded by Wine or .NET, as a library is.
  return isPe(header, read) ? "library" : detectMachO(header, read);
}
