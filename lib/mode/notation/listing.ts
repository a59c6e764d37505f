import type { Mismatch } from "../../flags/text/glyphs.ts";

/** What may stand in each of the nine places, in the order: clear, set, special without execute, special with it. */
const PLACES = ["-r", "-w", "-xSs", "-r", "-w", "-xSslL", "-r", "-w", "-xTt"];

/** Each mode's listing once it has been asked for: at most 4,096 strings. */
let listings: (string | undefined)[] | undefined;

function spell(mode: number): string {
  return PLACES.map((letters, place) => {
    const special = place % 3 === 2 && mode & (0o4000 >> (place / 3));
    return letters[(mode & (0o400 >> place) ? 1 : 0) + (special ? 2 : 0)];
  }).join("");
}

/** A mode as `rwsr-xr-x`. */
export function formatListing(mode: number): string {
  listings ??= new Array(0o10000);
  listings[mode & 0o7777] ??= spell(mode);
  return listings[mode & 0o7777] as string;
}

/** The bits that each ASCII character means in each place, or -1 where it cannot stand. */
let meanings: Int16Array | undefined;

function tabulate(): Int16Array {
  const table = new Int16Array(9 * 128).fill(-1);
  PLACES.forEach((letters, place) => {
    [...letters].forEach((letter, index) => {
      // Solaris's `l` and `L`, past the usual four, both read as `S`.
      const plain = index === 1 || index === 3 ? 0o400 >> place : 0;
      table[place * 128 + letter.charCodeAt(0)] = plain | (index > 1 ? 0o4000 >> (place / 3) : 0);
    });
  });
  return table;
}

/** Reads `rw-r--r--` or `drwxr-sr-x+`, without surrounding white space. */
export function readListing(text: string): number | Mismatch {
  meanings ??= tabulate();
  const length = text.length > 9 && ".+@?".includes(text.charAt(text.length - 1)) ? text.length - 1 : text.length;
  const start = length > 9 && "-bcCdDlMnpPs?".includes(text.charAt(0)) ? 1 : 0;
  let mode = 0;
  for (let place = 0; place < 9; place++) {
    const code = text.charCodeAt(start + place);
    const bits = code < 128 ? (meanings[place * 128 + code] as number) : -1;
    if (bits < 0) return [start + place, `one of ${PLACES[place]}`];
    mode |= bits;
  }
  return length > start + 9 ? [start + 9, "the end"] : mode;
}
