import { checkOptions } from "../internal/arguments.ts";
import { fail, show } from "../internal/quote.ts";
import type { Adapter } from "./adapter.ts";
import { defaultAdapter } from "./adapters/runtime.ts";

/** The option that every file function takes. */
export interface AdapterOptions {
  /** The system calls to use in place of the runtime's own. */
  readonly adapter?: Adapter | undefined;
}

/** The options of `readMode`. */
export interface ReadModeOptions extends AdapterOptions {
  /** False reads a symlink itself. The default is true. */
  readonly followSymlinks?: boolean | undefined;
}

/** The options of `chmod`. */
export interface ChmodOptions extends AdapterOptions {
  /** The umask for an expression with no `ugoa`. The default is the process's. */
  readonly umask?: number | undefined;
}

/**
 * Checks options against the `typeof` that each must have, and gives the adapter to use. A misspelt `dryRun`, or
 * `"false"` for it, must not reach the files.
 */
export function adapterFrom(options: AdapterOptions, types: Record<string, string> = {}): Adapter {
  const expected: Record<string, string> = { ...types, adapter: "object" };
  checkOptions(options, Object.keys(expected));
  for (const [key, value] of Object.entries(options)) {
    const type: string = typeof value;
    if (value !== undefined && type !== expected[key]) {
      fail("INVALID_OPTION", `Expected ${key} to be of type ${expected[key]}, not ${show(value)}`, value);
    }
  }
  return options.adapter ?? defaultAdapter;
}
