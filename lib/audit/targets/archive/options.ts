// The options of the functions for archives.
import { FUNCTION, type OptionKind, type PathInput, type ScanOptions } from "../../../fs/index.ts";
import type { JudgeOptions } from "../../job.ts";

/** The options that say which folders are taken off each name. */
export interface StripOptions {
  /**
   * How many folders to take off the start of each name. The default is 1 if everything lies in one folder that has a
   * `package.json`, as in an npm package, and otherwise 0.
   */
  readonly strip?: number | undefined;
  /** Takes the name of the folder that is stripped by default, if one is. */
  readonly onStrip?: ((folder: string) => void) | undefined;
}

export const STRIP_OPTIONS: Record<string, OptionKind> = {
  strip: ["a whole number from 0 up", (value) => Number.isInteger(value) && (value as number) >= 0],
  onStrip: FUNCTION,
};

/** The options of `scanArchive`. */
export interface ScanArchiveOptions extends StripOptions, Pick<ScanOptions, "filter" | "signal"> {}

/** The options of `checkArchive`. */
export interface ArchiveOptions extends StripOptions, JudgeOptions {}

/** The options of `fixArchive`. */
export interface FixArchiveOptions extends ArchiveOptions {
  /** Writes the fixed archive to this file, even if nothing differs, and leaves the original alone. */
  readonly output?: PathInput | undefined;
  /** Reports what would be fixed, and writes nothing. */
  readonly dryRun?: boolean | undefined;
}
