// The ways in which a tar lies in its file: plain, gzipped, or compressed by a program.
import type { Listing } from "../entries.ts";
import { damaged } from "../faults.ts";
import { checkLimit } from "../limits.ts";
import { type Compressor, compressWith, decompressWith, findCompressor } from "../read/compressors.ts";
import { type Chunks, isSeekable, openStream, type Seekable, type Source } from "../read/source.ts";
import { gunzip, gzip } from "../read/zlib.ts";
import { BLOCK, isHeader } from "./header.ts";
import { rewriteTar } from "./rewrite.ts";

export interface Packing {
  /** The tar's own bytes. */
  open(): Chunks;
  readonly isCompressed: boolean;
  /** How a fix would write the file again. It is for after those bytes have been read. */
  planRewrite(): Promise<Pick<Listing, "obstacle" | "rewrite">>;
}

export function plain(source: Source): Packing {
  return {
    open: () => source.chunks(),
    isCompressed: false,
    planRewrite: async () => ({ rewrite: (changes) => rewriteTar(source.chunks(), changes) }),
  };
}

const MAY_BE_SIGNATURE = "bytes follow its compressed data, and may be a signature of it";

export const GZIP_START = "\x1f\x8b";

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

export function gzipped(source: Source): Packing {
  let end = 0;
  const onEnd = (length: number): void => {
    end = length;
  };
  return {
    open: () => gunzip(source.chunks(), onEnd),
    isCompressed: true,
    async planRewrite() {
      // A fix is always given a file, and only a fix could lose those bytes.
      const file = source as Seekable;
      const hasMore = isSeekable(source) && !(await isPadding(file, end));
      return {
        obstacle: hasMore ? `${file.size - end} ${MAY_BE_SIGNATURE}` : undefined,
        async *rewrite(changes) {
          yield* gzip(rewriteTar(gunzip(file.chunks(0, end)), changes));
          yield* file.chunks(end);
        },
      };
    },
  };
}

export function compressed(source: Source, compressor: Compressor): Packing {
  let obstacle: string | undefined;
  const open = (): Chunks =>
    decompressWith(compressor, source.chunks(), () => {
      obstacle = `other ${MAY_BE_SIGNATURE}`;
    });
  return {
    open,
    isCompressed: true,
    planRewrite: async () => ({
      obstacle,
      rewrite: (changes) => compressWith(compressor, rewriteTar(open(), changes)),
    }),
  };
}

/** The bytes of a tar that lies inside another archive, and may be compressed in any of those ways. */
export async function* openInnerTar(chunks: Chunks): Chunks {
  const source = await openStream(chunks);
  const start = source.start();
  const compressor = findCompressor(start);
  // A tar starts with a name, which could look like the start of compressed data.
  if (isHeader(start.subarray(0, BLOCK))) yield* source.chunks();
  else if (compressor) yield* decompressWith(compressor, source.chunks());
  else if (start.toString("latin1", 0, GZIP_START.length) === GZIP_START) yield* gunzip(source.chunks());
  else yield* source.chunks();
}
