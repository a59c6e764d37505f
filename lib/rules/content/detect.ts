// Telling scripts and programs from other files, by their bytes and never by their names.
import { detectElf, ELF_MAGIC } from "./elf.ts";
import { type ReadBytes, readFields } from "./fields.ts";
import type { ContentKind } from "./kinds.ts";
import { detectMachO } from "./mach-o.ts";

/** Enough for the first header of every format. */
const HEADER_LENGTH = 64;

/** "MZ" */
const DOS_MAGIC = 0x4d_5a;
/** Where the DOS header says where the PE header is. */
const E_LFANEW = 60;
/** "PE\0\0" */
const PE_MAGIC = 0x50_45_00_00;

function hasShebang(header: DataView): boolean {
  const start = String.fromCharCode(header.getUint8(0), header.getUint8(1), header.getUint8(2));
  return start.startsWith("#!") && start !== "#![";
}

function isPe(header: DataView, read: ReadBytes): boolean {
  if (header.getUint16(0) !== DOS_MAGIC) return false;
  return readFields(read, header.getUint32(E_LFANEW, true), 4).getUint32(0) === PE_MAGIC;
}

/** For when all that matters is whether a file is a script. It takes one read, from the start. */
export function detectScript(read: ReadBytes): "script" | "other" {
  return hasShebang(readFields(read, 0, 3)) ? "script" : "other";
}

/** Most files take one read, and none takes more than three. */
export function detectContent(read: ReadBytes): ContentKind {
  const header = readFields(read, 0, HEADER_LENGTH);
  if (hasShebang(header)) return "script";
  if (header.getUint32(0) === ELF_MAGIC) return detectElf(header, read);
  // Windows has no execute bit, and elsewhere such a file is loaded by Wine or .NET, as a library is.
  return isPe(header, read) ? "library" : detectMachO(header, read);
}
