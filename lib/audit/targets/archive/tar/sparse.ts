// Where an entry's stored bytes belong in its file. A sparse file is stored without its holes, and with a map of the rest.
// GNU tar's manual describes the four forms of that map, under "Storing Sparse Files".
import type { Buffer } from "node:buffer";
import type { ByteRange } from "../../../../rules/index.ts";
import { damaged } from "../faults.ts";
import { checkLimit } from "../limits.ts";
import { BLOCK, type Field, readNumber, readText } from "./header.ts";
import { type PaxFields, readDecimal } from "./pax.ts";
import type { StreamReader } from "./stream-reader.ts";

export interface Layout {
  /** The size of the file once it is unpacked. */
  readonly size: number;
  /** The ranges of the file that come next in the tar, one after another. */
  readonly ranges: readonly ByteRange[];
}

/**
 * For the old GNU form: where the map starts in a block, and where the flag is that says whether another block follows.
 */
const IN_HEADER = { start: 386, flag: 482 };
const IN_EXTENSION = { start: 0, flag: 504 };
const NUMBER_LENGTH = 12;
const REAL_SIZE: Field = [483, NUMBER_LENGTH];

const BAD_MAP = "a sparse file's map is not valid";

/** `numbers` has a position and a length for each range. The lengths must add up to `stored`. */
function toLayout(numbers: readonly number[], size: number, stored: number): Layout {
  const ranges: ByteRange[] = [];
  let [end, total] = [0, 0];
  for (let at = 0; at < numbers.length; at += 2) {
    const [position, length] = [numbers[at] as number, numbers[at + 1] ?? Number.NaN];
    if (!(position >= end)) throw damaged(BAD_MAP);
    ranges.push({ position, length });
    end = position + length;
    total += length;
  }
  if (!(end <= size && total === stored)) throw damaged(BAD_MAP);
  return { size, ranges };
}

/** The old GNU form. The map starts in the header, and goes on in blocks that the entry's size does not count. */
export async function readGnuLayout(reader: StreamReader, header: Buffer, stored: number): Promise<Layout> {
  const numbers: number[] = [];
  const mapStart = reader.position;
  for (let [block, { start, flag }] = [header, IN_HEADER]; ; ) {
    for (let at = start; at < flag && readText(block, [at, NUMBER_LENGTH]) !== ""; at += NUMBER_LENGTH) {
      numbers.push(readNumber(block, [at, NUMBER_LENGTH]));
    }
    if (block[flag] === 0) return toLayout(numbers, readNumber(header, REAL_SIZE), stored);
    checkLimit("extendedHeader", reader.position - mapStart);
    block = await reader.take(BLOCK);
    ({ start, flag } = IN_EXTENSION);
  }
}

/** Version 1.0 starts the entry's data with lines that fill whole blocks: the count of ranges, and then their numbers. */
async function readMapInData(reader: StreamReader): Promise<number[]> {
  const numbers: number[] = [];
  const mapStart = reader.position;
  let unfinishedLine = "";
  while (numbers.length < 1 + 2 * (numbers[0] ?? 0)) {
    checkLimit("extendedHeader", reader.position - mapStart);
    if (unfinishedLine.length >= BLOCK) throw damaged(BAD_MAP);
    const lines = (unfinishedLine + (await reader.take(BLOCK)).toString("latin1")).split("\n");
    unfinishedLine = lines.pop() as string;
    numbers.push(...lines.map(readDecimal));
  }
  return numbers.slice(1);
}

/** For any entry but one in the old GNU form. `stored` is its size in the tar. */
export async function readLayout(reader: StreamReader, pax: PaxFields, stored: number): Promise<Layout> {
  const realSize = pax["GNU.sparse.realsize"] ?? pax["GNU.sparse.size"];
  if (realSize === undefined) return { size: stored, ranges: [{ position: 0, length: stored }] };
  const dataStart = reader.position;
  const numbers =
    pax["GNU.sparse.major"] === "1"
      ? await readMapInData(reader)
      : (pax["GNU.sparse.map"]?.split(",") ?? []).map(readDecimal);
  return toLayout(numbers, readDecimal(realSize), stored - (reader.position - dataStart));
}
