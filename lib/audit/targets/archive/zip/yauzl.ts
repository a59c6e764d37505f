// The part of the package yauzl that is used here, with types.
import type { Buffer } from "node:buffer";
// biome-ignore lint/suspicious/noTsIgnore: yauzl has no types, unless the project that compiles this has added them.
// @ts-ignore
import untyped from "yauzl";

/** What both of an entry's headers say. */
export interface SharedFields {
  readonly generalPurposeBitFlag: number;
  readonly compressionMethod: number;
  readonly crc32: number;
  readonly compressedSize: number;
  readonly uncompressedSize: number;
}

/** An entry's header in the directory at the zip's end. */
export interface ZipRecord extends SharedFields {
  readonly versionMadeBy: number;
  readonly externalFileAttributes: number;
  readonly fileNameRaw: Buffer;
  readonly extraFields: readonly { readonly id: number }[];
  isEncrypted(): boolean;
}

/** The header just before an entry's data. */
export interface LocalHeader extends SharedFields {
  readonly fileName: Buffer;
  readonly extraField: Buffer;
  readonly fileDataStart: number;
}

export interface ZipFile {
  readonly entryCount: number;
  /** Where the next record starts. yauzl does not document this, but every test that fixes a zip relies on it. */
  readonly readEntryCursor: number;
  eachEntry(): AsyncIterable<ZipRecord>;
  readLocalFileHeaderPromise(record: ZipRecord): Promise<LocalHeader>;
}

export interface RandomAccessReader {
  read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: null, count: number) => void,
  ): void;
}

interface Yauzl {
  readonly RandomAccessReader: new () => RandomAccessReader;
  fromRandomAccessReaderPromise(reader: RandomAccessReader, size: number, options: object): Promise<ZipFile>;
  getFileNameLowLevel(
    flags: number,
    name: Buffer,
    extraFields: ZipRecord["extraFields"],
    keepsBackslashes: boolean,
  ): string;
}

export const yauzl = untyped as unknown as Yauzl;
