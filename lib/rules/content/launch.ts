// How Linux starts a file, by its first bytes.
import { START_LENGTH } from "./detect.ts";
import { ELF_MAGIC, findLoader } from "./elf.ts";
import { type ReadBytes, readFields } from "./fields.ts";

export type Launch =
  /** All that follows the interpreter on a `#!` line is one argument. */
  | { readonly interpreter: string; readonly argument: string | undefined }
  /** A program has no loader if it is linked statically. */
  | { readonly interpreter?: undefined; readonly loader: string | undefined };

const SHEBANG = /^#![ \t]*([^ \t\n\0]+)[ \t]*([^\n\0]*?)[ \t]*(?:[\n\0]|$)/;

const decoder = new TextDecoder();

/** It gives `undefined` for a file that the kernel cannot start. A loader that is named beyond `start` is not found. */
export function findLaunch(start: Uint8Array): Launch | undefined {
  const read: ReadBytes = (position, length) => start.subarray(position, position + length);
  if (start[0] === "#".charCodeAt(0)) {
    const [, interpreter, argument] = SHEBANG.exec(decoder.decode(read(0, START_LENGTH - 1))) ?? [];
    return interpreter === undefined ? undefined : { interpreter, argument: argument || undefined };
  }
  if (start[0] !== ELF_MAGIC >>> 24) return undefined;
  const header = readFields(read, 0, 64);
  if (header.getUint32(0) !== ELF_MAGIC) return undefined;
  return { loader: /^([^\0]+)\0/.exec(decoder.decode(findLoader(header, read)))?.[1] };
}
