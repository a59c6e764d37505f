// The formats of archive, and telling them apart by their bytes and never by their names.
import type { Buffer } from "node:buffer";
import { showPath } from "../../../fs/index.ts";
import { fail } from "../../../internal/error.ts";
import { isCondaWrapper, listConda } from "./conda.ts";
import { DEB_START, listDeb } from "./deb.ts";
import type { Listing } from "./entries.ts";
import { ArchiveFault } from "./faults.ts";
import { listTarWithImages } from "./image/list.ts";
import { COMPRESSORS, findCompressor } from "./read/compressors.ts";
import { isSeekable, type Seekable, type Source } from "./read/source.ts";
import type { ListOptions } from "./reading.ts";
import { BLOCK, hasMagic, isHeader, isZeros } from "./tar/header.ts";
import { compressed, GZIP_START, gzipped, type Packing, plain } from "./tar/packings.ts";
import { findEnd } from "./zip/directory.ts";
import { listZip } from "./zip/list.ts";

export interface Format {
  /** As in "it is a zip". */
  readonly title: string;
  /** Finds the names that say that a file has this format. */
  readonly names: RegExp;
  list(source: Source, options: ListOptions): Promise<Listing>;
}

function tarFormat(title: string, names: RegExp, pack: (source: Source) => Packing): Format {
  return {
    title,
    names,
    async list(source, options) {
      const packing = pack(source);
      const { entries, images } = await listTarWithImages(source, packing, options);
      if (images) return { kind: "image", contents: images };
      return { kind: "tar", contents: [{ entries }], ...(await packing.planRewrite()) };
    },
  };
}

const TAR = tarFormat("a plain tar", /\.(tar|gem)$/i, plain);
const GZIPPED_TAR = tarFormat("a gzipped tar", /\.(gz|tgz|crate)$/i, gzipped);
const COMPRESSED_TARS = new Map(
  COMPRESSORS.map((each) => [
    each,
    tarFormat(`a tar in ${each.program}`, each.names, (source) => compressed(source, each)),
  ]),
);

const ZIP: Format = {
  title: "a zip",
  names: /\.(zip|jar|war|ear|aar|whl|egg|nupkg|vsix|xpi|epub|ipa)$/i,
  // `detectFormat` gives this format only for a source that can be read anywhere.
  async list(source: Seekable, options) {
    const zip = await listZip(source, options);
    return zip.contents.some(({ entries }) => isCondaWrapper(entries)) ? listConda(source, options) : zip;
  },
};

const DEB: Format = { title: "a Debian package", names: /\.deb$/i, list: listDeb };

const OTHER_NAMES = /\.(lz4?|lzma|z|7z|rar|conda|rpm|cpio)$/i;

/** Refuses a name that says that the file has another format. */
export function checkOutputName(name: string, format: Format): void {
  const others = [TAR, GZIPPED_TAR, ...COMPRESSED_TARS.values(), ZIP, DEB].filter((other) => other !== format);
  if (!OTHER_NAMES.test(name) && !others.some(({ names }) => names.test(name))) return;
  const reason = `the archive is ${format.title}, and a fix keeps the format: give it a name that says so`;
  fail("INVALID_OPTION", `Cannot write ${showPath(name)}: ${reason}`, name);
}

const SUPPORTED = "only zip, deb and tar are supported, and a tar may be in gzip, xz, zstd or bzip2";

/** The formats that are refused by name, after the bytes that each starts with. */
const OTHER_FORMATS = [
  ["\x04\x22\x4d\x18", "compressed with LZ4"],
  ["LZIP", "compressed with lzip"],
  ["\x5d\0\0", "compressed with LZMA"],
  ["\x1f\x9d", "compressed with compress (.Z)"],
  ["7z\xbc\xaf\x27\x1c", "a 7z archive"],
  ["Rar!", "a RAR archive"],
  ["!<arch>\n", "an ar archive that is no Debian package"],
  ["\xed\xab\xee\xdb", "an RPM package"],
  ["07070", "a cpio archive"],
  ["\xc7\x71", "a cpio archive"],
  ["xar!", "a xar archive"],
  ["MSCF", "a Windows cabinet"],
  ["hsqs", "a SquashFS image"],
] as const;

function startsWith(bytes: Buffer, magic: string): boolean {
  return bytes.toString("latin1", 0, magic.length) === magic;
}

/** Gives `undefined` for what may be a zip, which can have a program or a script before it. */
export function detectByStart(start: Buffer): Format | undefined {
  const block = start.subarray(0, BLOCK);
  // A tar starts with a name, which could look like any other format's start. An empty tar is all zeros.
  if (isHeader(block) || isZeros(block)) return TAR;
  if (startsWith(start, GZIP_START)) return GZIPPED_TAR;
  const compressor = findCompressor(start);
  if (compressor) return COMPRESSED_TARS.get(compressor);
  if (startsWith(start, DEB_START)) return DEB;
  if (startsWith(start, "PK")) return undefined;
  const other = OTHER_FORMATS.find(([magic]) => startsWith(start, magic));
  if (other) throw new ArchiveFault(`it is ${other[1]}; ${SUPPORTED}`);
  // The tar reader says what is wrong with it.
  return hasMagic(block) ? TAR : undefined;
}

export function detectFormat(source: Source): Format {
  const start = source.start();
  const [format, startsAsZip] = [detectByStart(start), startsWith(start, "PK")];
  if (format) return format;
  if (isSeekable(source) && (startsAsZip || findEnd(source) !== undefined)) return ZIP;
  if (startsAsZip) throw new ArchiveFault("it is a zip, which cannot be read from a pipe; save it to a file first");
  if (start.length === 0) throw new ArchiveFault("it is empty");
  throw new ArchiveFault(`it is ${start.length < BLOCK ? "cut short, or is " : ""}not an archive; ${SUPPORTED}`);
}
