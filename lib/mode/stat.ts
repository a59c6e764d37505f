import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import { MODE_BITS, TYPE_BITS } from "./bits.ts";
import { formatListing } from "./notation/listing.ts";

/** A whole `st_mode`, or anything that has one: Node's `Stats` and `BigIntStats`, `Deno.FileInfo`, a tar header. */
export type StatLike = number | bigint | { readonly mode?: number | bigint | null | undefined };

/** The kind of file that an `st_mode` describes. It is `"unknown"` without type bits, as in most tar headers. */
export type FileType =
  "file" | "directory" | "symlink" | "fifo" | "socket" | "block-device" | "character-device" | "unknown";

/** Each type's bits in an `st_mode`, and its letter in a listing. */
const TYPES: readonly { bits: number; type: FileType; letter: string }[] = [
  { bits: 0o100000, type: "file", letter: "-" },
  { bits: 0o040000, type: "directory", letter: "d" },
  { bits: 0o120000, type: "symlink", letter: "l" },
  { bits: 0o010000, type: "fifo", letter: "p" },
  { bits: 0o140000, type: "socket", letter: "s" },
  { bits: 0o060000, type: "block-device", letter: "b" },
  { bits: 0o020000, type: "character-device", letter: "c" },
];

function typeOf(mode: number): (typeof TYPES)[number] | undefined {
  return TYPES.find(({ bits }) => bits === (mode & TYPE_BITS));
}

/** The type that a listing's first letter stands for. */
export function typeOfLetter(letter: string): FileType {
  return TYPES.find((known) => known.letter === letter)?.type ?? "unknown";
}

function wholeMode(stat: StatLike): number {
  const mode = typeof stat === "object" ? stat?.mode : stat;
  const bits = typeof mode === "bigint" ? Number(mode) : mode;
  return typeof bits === "number" && (bits & 0xffff) === bits
    ? bits
    : fail("INVALID_BITS", `Expected a 16-bit st_mode, or an object with one as its mode, not ${show(mode)}`, stat);
}

export function fromStat(stat: StatLike): number {
  return wholeMode(stat) & MODE_BITS;
}

export function fileType(stat: StatLike): FileType {
  return typeOf(wholeMode(stat))?.type ?? "unknown";
}

export function formatStat(stat: StatLike): string {
  const mode = wholeMode(stat);
  return (typeOf(mode)?.letter ?? "?") + formatListing(mode);
}

/** The bits of `st_mode` that stand for a type. */
export function bitsOfType(type: FileType): number {
  return TYPES.find((each) => each.type === type)?.bits ?? 0;
}
