// Mach-O, the format of programs on macOS. The names of constants are those of `mach-o/loader.h` and `mach-o/fat.h`.
import { type ReadBytes, readFields } from "./fields.ts";
import type { ContentKind } from "./kinds.ts";

const MH_MAGIC = 0xfeed_face;
const MH_MAGIC_64 = 0xfeed_facf;
const FAT_MAGIC = 0xcafe_babe;
const FAT_MAGIC_64 = 0xcafe_babf;

const KINDS_BY_FILE_TYPE: Record<number, ContentKind> = {
  2: "executable", // MH_EXECUTE
  3: "library", // MH_FVMLIB
  5: "executable", // MH_PRELOAD
  6: "library", // MH_DYLIB
  7: "library", // MH_DYLINKER
  8: "library", // MH_BUNDLE, which is what a Node add-on is
  9: "library", // MH_DYLIB_STUB
  11: "library", // MH_KEXT_BUNDLE
};

/**
 * A Java class starts with the same four bytes as a fat Mach-O file. Next comes a fat file's count of architectures,
 * which is small, or a class's version, which is 45 or more.
 */
const MOST_ARCHITECTURES = 19;

/** For a file with code for one architecture. */
function detectThin(header: DataView): ContentKind {
  const isLittleEndian = header.getUint8(0) !== 0xfe;
  const magic = header.getUint32(0, isLittleEndian);
  if (magic !== MH_MAGIC && magic !== MH_MAGIC_64) return "other";
  return KINDS_BY_FILE_TYPE[header.getUint32(12, isLittleEndian)] ?? "other";
}

/** A fat file holds a thin one for each architecture, and counts as the first of them. */
export function detectMachO(header: DataView, read: ReadBytes): ContentKind {
  const magic = header.getUint32(0);
  if (magic !== FAT_MAGIC && magic !== FAT_MAGIC_64) return detectThin(header);
  if (header.getUint32(4) > MOST_ARCHITECTURES) return "other";
  const first = magic === FAT_MAGIC ? header.getUint32(16) : Number(header.getBigUint64(16));
  return detectThin(readFields(read, first, 16));
}
