// The notation of `ls -l`: `rwsr-xr-x`.
import { type SyntaxIssue, syntaxIssue } from "../../internal/issues.ts";
import { lazy } from "../../internal/memo.ts";
import { MODE_BITS } from "../bits.ts";

/** For each of the nine places, the letters that may stand there and the bits that each means. */
const PLACES: readonly Readonly<Record<string, number>>[] = [
  { "-": 0, r: 0o400 },
  { "-": 0, w: 0o200 },
  { "-": 0, x: 0o100, S: 0o4000, s: 0o4100 },
  { "-": 0, r: 0o040 },
  { "-": 0, w: 0o020 },
  // Solaris writes `l` or `L` for `S`.
  { "-": 0, x: 0o010, S: 0o2000, s: 0o2010, l: 0o2000, L: 0o2000 },
  { "-": 0, r: 0o004 },
  { "-": 0, w: 0o002 },
  { "-": 0, x: 0o001, T: 0o1000, t: 0o1001 },
];

/** What may stand before the nine places, for the file's type, and after them, for an ACL or other attributes. */
const TYPE_LETTERS = "-bcCdDlMnpPs?";
const TRAILING_MARKS = ".+@?";

function spell(mode: number): string {
  const letters = PLACES.map((place) => {
    const bits = mode & Math.max(...Object.values(place));
    return Object.keys(place).find((letter) => place[letter] === bits);
  });
  return letters.join("");
}

/** Each mode's listing, once it has been asked for. */
const listings = /* @__PURE__ */ new Array<string | undefined>(MODE_BITS + 1);

export function formatListing(wholeMode: number): string {
  const mode = wholeMode & MODE_BITS;
  listings[mode] ??= spell(mode);
  return listings[mode];
}

const ASCII = 128;
const NO_MEANING = -1;

/** `PLACES` by place and character code, which is many times faster to look up. */
const meanings = /* @__PURE__ */ lazy(() => {
  const table = new Int16Array(PLACES.length * ASCII).fill(NO_MEANING);
  for (const [index, place] of PLACES.entries()) {
    for (const [letter, bits] of Object.entries(place)) table[index * ASCII + letter.charCodeAt(0)] = bits;
  }
  return table;
});

function lengthWithoutMark(text: string): number {
  const hasMark = text.length > PLACES.length && TRAILING_MARKS.includes(text.charAt(text.length - 1));
  return hasMark ? text.length - 1 : text.length;
}

/** The letter for the file's type with which a listing starts, or "". */
export function typeLetterOf(text: string): string {
  return lengthWithoutMark(text) > PLACES.length && TYPE_LETTERS.includes(text.charAt(0)) ? text.charAt(0) : "";
}

/** Reads `rw-r--r--` or `drwxr-sr-x+`, without surrounding white space. */
export function readListing(text: string): number | SyntaxIssue {
  const table = meanings();
  const start = typeLetterOf(text).length;
  let mode = 0;
  for (let index = 0; index < PLACES.length; index++) {
    const code = text.charCodeAt(start + index);
    const bits = code < ASCII ? (table[index * ASCII + code] as number) : NO_MEANING;
    if (bits === NO_MEANING) return syntaxIssue(start + index, `one of ${Object.keys(PLACES[index] ?? {}).join("")}`);
    mode |= bits;
  }
  const end = start + PLACES.length;
  return lengthWithoutMark(text) > end ? syntaxIssue(end, "the end") : mode;
}

/** A listing as people type it, `rwx r-x r-x` or `RW-R--R--`, as `ls` would write it. */
export function tidyListing(text: string): string {
  const joined = /^(\S\s*)?\S{3}\s+\S{3}\s+\S{3,4}$/.test(text) ? text.replace(/\s+/g, "") : text;
  // S, T and L mean something else in lower case. So a listing that has one of them is not lowered.
  return /[STL]/.test(joined.slice(typeLetterOf(joined).length)) ? joined : joined.toLowerCase();
}
