import { checkOptions } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import { checkUmask } from "../mode/index.ts";
import type { Adapter } from "./adapter.ts";
import { findRuntimeRefusal } from "./adapters/versions.ts";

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
  /** False refuses a symlink with `ELOOP`, and leaves its target alone. The default is true. */
  readonly followSymlinks?: boolean | undefined;
}

/** What an option's value must be, in words and as a test. */
export type OptionKind = readonly [description: string, fits: (value: unknown) => boolean];

export const BOOLEAN: OptionKind = ["true or false", (value) => typeof value === "boolean"];
export const FUNCTION: OptionKind = ["a function", (value) => typeof value === "function"];
export const LIST: OptionKind = ["a list", Array.isArray];
export const SIGNAL: OptionKind = [
  "an AbortSignal, such as a controller's signal",
  (value) => typeof (value as AbortSignal | null)?.throwIfAborted === "function",
];
export const UMASK: OptionKind = ["a umask", (value) => checkUmask(value) === value];

/**
 * Checks the name and the type of each option. A misspelt `dryRun`, or the text `"false"` for it, must be refused
 * before any file changes.
 */
export function checkFileOptions(options: object, kinds: Record<string, OptionKind> = {}): void {
  // Every function that changes a file starts here.
  const refusal = findRuntimeRefusal();
  if (refusal) fail("UNSUPPORTED", refusal, undefined);
  const expected: Record<string, OptionKind> = {
    ...kinds,
    adapter: ["an object", (value) => typeof value === "object"],
  };
  checkOptions(options, Object.keys(expected));
  for (const [key, value] of Object.entries(options)) {
    const [description, fits] = expected[key] as OptionKind;
    if (value !== undefined && !fits(value)) {
      fail("INVALID_OPTION", `Expected ${key} to be ${description}, not ${show(value)}`, value);
    }
  }
}
