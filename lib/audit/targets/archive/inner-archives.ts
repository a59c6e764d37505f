// Telling that a file inside an archive is an archive too, without reading it as one.
import type { Buffer } from "node:buffer";
import { nameOf } from "../../../internal/relative-paths.ts";
import { hasArchiveName } from "../../../rules/index.ts";
import { hasMagic } from "./tar/header.ts";

/** The formats that cannot be checked. */
const OTHER_NAME = /\.(tar\.(lz4?|lzma|z)|ipk|apk|rpm|cpio|7z|rar|squashfs|snap)$/i;

/** How a zip, a Debian package, and the output of gzip, xz, zstd and bzip2 start. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are bytes of the formats.
const OTHER_START = /^(PK\x03\x04|!<arch>\ndebian-binary|\x1f\x8b\x08|\xfd7zXZ|\x28\xb5\x2f\xfd|BZh\d1AY)/;

/**
 * Whether a file inside an archive holds modes of its own. Java reads a jar without unpacking it, so those there mean
 * nothing. The same goes for most other files that start as a zip or as gzip does, such as a .docx or a manual page. So
 * that start counts only if the name has no extension, as with the layers of an image.
 */
export function isInnerArchive(path: string, start: Buffer): boolean {
  if (hasArchiveName(path) || OTHER_NAME.test(path)) return !/\.jar$/i.test(path) && start.length > 0;
  return hasMagic(start) || (!nameOf(path).includes(".") && OTHER_START.test(start.toString("latin1", 0, 32)));
}
