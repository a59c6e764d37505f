// One pass over an archive's bytes, and what all the tars in that archive share meanwhile.
import type { ByteRange } from "../../../rules/index.ts";
import { Tally } from "./limits.ts";
import type { Source } from "./read/source.ts";
import { TextKeeper } from "./texts.ts";

export interface ListOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: (count: number) => void;
  /** True asks for the entries' `text`. */
  readonly keepsTexts?: boolean;
  readonly keepsOwnerNames?: boolean;
}

export interface Reading {
  readonly options: ListOptions;
  readonly tally: Tally;
  readonly texts: TextKeeper | undefined;
  /** The bytes that were needed to tell a program's kind, but had already gone by. The key names the file. */
  readonly missed: Map<string, ByteRange>;
}

export function startReading(options: ListOptions, missed: Reading["missed"] = new Map()): Reading {
  return { options, tally: new Tally(), texts: options.keepsTexts ? new TextKeeper() : undefined, missed };
}

/** `read` is called a second time only for a rare kind of program, and only if the source allows it. */
export async function readAgainIfMissed<Result>(
  source: Source,
  options: ListOptions,
  read: (reading: Reading) => Promise<Result>,
): Promise<Result> {
  const missed: Reading["missed"] = new Map();
  const result = await read(startReading(options, missed));
  return missed.size > 0 && source.canRepeat ? read(startReading(options, missed)) : result;
}
