// How mtree spells file names and types.
import { Buffer } from "node:buffer";
import { fromSystem, toBytes } from "../../../fs/index.ts";
import type { FileType } from "../../../mode/index.ts";

export const MTREE_TYPES: Readonly<Record<string, FileType>> = {
  file: "file",
  dir: "directory",
  link: "symlink",
  fifo: "fifo",
  socket: "socket",
  block: "block-device",
  char: "character-device",
};

/** Every byte that is not plain ASCII, or that means something to a reader of mtree, as three octal digits. */
export function escapeName(name: string): string {
  return name.replace(/[^!-~]+|[#\\=*?[\]]/g, (text) =>
    Array.from(toBytes(text), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(""),
  );
}

/** What may follow a backslash: bsdtar's octal, and the forms of BSD's vis(3). */
export const ESCAPE: RegExp = /\\(?:[0-7]{1,3}|M-[!-~]|M\^[?-_]|\^[?-_]|[!-~])/g;

const LETTERS: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  s: " ",
  t: "\t",
  v: "\v",
};
const META_BIT = 0x80;
const CONTROL_BIT = 0x40;

/** The byte that an escape stands for, or NaN. */
function decodeEscape(sequence: string): number {
  const last = sequence.charCodeAt(sequence.length - 1);
  if (/^\\[0-7]/.test(sequence)) return Number.parseInt(sequence.slice(1), 8);
  if (sequence.startsWith("\\M-")) return last | META_BIT;
  if (sequence.startsWith("\\M^")) return (last ^ CONTROL_BIT) | META_BIT;
  if (sequence.length === 3) return last ^ CONTROL_BIT;
  const letter = sequence.charAt(1);
  return /\w/.test(letter) ? (LETTERS[letter] ?? "").charCodeAt(0) : last;
}

/** The name that a word spells, or `undefined` if an escape is damaged or stands for a NUL or a slash. */
export function unescapeName(word: string): string | undefined {
  if (word.replace(ESCAPE, "").match(/[\\\0]/)) return undefined;
  if (!word.includes("\\")) return word;
  let isSound = true;
  const bytes = Buffer.from(toBytes(word))
    .toString("latin1")
    .replace(ESCAPE, (sequence) => {
      const byte = decodeEscape(sequence);
      isSound &&= byte > 0 && byte <= 0xff && String.fromCharCode(byte) !== "/";
      return String.fromCharCode(byte);
    });
  return isSound ? fromSystem(Buffer.from(bytes, "latin1")) : undefined;
}
