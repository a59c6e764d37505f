// A gzipped tar, and the bytes that may follow its compressed data.
import type { Listing, ListOptions } from "../entries.ts";
import { damaged } from "../faults.ts";
import { checkLimit } from "../limits.ts";
import { isSeekable, type Seekable, type Source } from "../read/source.ts";
import { gunzip, gzip } from "../read/zlib.ts";
import { listTar } from "./list.ts";
import { rewriteTar } from "./rewrite.ts";

const GZIP_START = "\x1f\x8b";

/** Whether all from `start` on is zeros, which some writers add to fill a block. */
async function isPadding(file: Seekable, start: number): Promise<boolean> {
  checkLimit("trailer", file.size - start);
  let position = start;
  for await (const chunk of file.chunks(start)) {
    const at = chunk.findIndex((byte) => byte !== 0);
    if (at === -1) position += chunk.length;
    else if (file.read(position + at, GZIP_START.length).toString("latin1") !== GZIP_START) return false;
    else throw damaged(`more follows its compressed data at byte ${start}, as when two tars are joined`);
  }
  return true;
}

export async function listGzippedTar(source: Source, options: ListOptions): Promise<Listing> {
  let end = 0;
  const onEnd = (length: number): void => {
    end = length;
  };
  const entries = await listTar(() => gunzip(source.chunks(), onEnd), source.canRepeat, options);
  // A fix is always given a file, and only a fix could lose those bytes.
  const file = source as Seekable;
  const hasMore = isSeekable(source) && !(await isPadding(file, end));
  return {
    entries,
    obstacle: hasMore ? `${file.size - end} bytes follow its compressed data, and may be a signature of it` : undefined,
    async *rewrite(changes) {
      yield* gzip(rewriteTar(gunzip(file.chunks(0, end)), changes));
      yield* file.chunks(end);
    },
  };
}
