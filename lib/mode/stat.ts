import { fail, show } from "../internal/quote.ts";
import { formatListing } from "./notation/listing.ts";

/** A whole `st_mode`, or anything that has one: Node's `Stats` and `BigIntStats`, `Deno.FileInfo`, a tar header. */
export type StatLike = number | bigint | { readonly mode?: number | bigint | null | undefined };

/** The kind of file that an `st_mode` describes. It is `"unknown"` without type bits, as in most tar headers. */
export type FileType =
  "file" | "directory" | "symlink" | "fifo" | "socket" | "block-device" | "character-device" | "unknown";

/** By the top four bits of an `st_mode`: the type, and its letter in a listing. */
const TYPES: Record<number, [FileType, string]> = {
  1: ["fifo", "p"],
  2: ["character-device", "c"],
  4: ["directory", "d"],
  6: ["block-device", "b"],
  8: ["file", "-"],
  10: ["symlink", "l"],
  12: ["socket", "s"],
};

function wholeMode(stat: StatLike): number {
  const mode = typeof stat === "object" ? stat?.mode : stat;
  const bits = typeof mode === "bigint" ? Number(mode) : mode;
  return typeof bits === "number" && (bits & 0xffff) === bits
    ? bits
    : fail("INVALID_BITS", `Expected a 16-bit st_mode, or an object with one as its mode, not ${show(mode)}`, stat);
}

export function fromStat(stat: StatLike): number {
  return wholeMode(stat) & 0o7777;
}

export function fileType(stat: StatLike): FileType {
  return TYPES[wholeMode(stat) >> 12]?.[0] ?? "unknown";
}

export function formatStat(stat: StatLike): string {
  const mode = wholeMode(stat);
  return (TYPES[mode >> 12]?.[1] ?? "?") + formatListing(mode);
}
