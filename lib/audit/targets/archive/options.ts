// The options and the results of the functions for archives.
import {
  type ActionExplanation,
  FUNCTION,
  type OptionKind,
  type PathInput,
  type ScanOptions,
} from "../../../fs/index.ts";
import type { JudgeOptions } from "../../job.ts";
import type { RulesResult } from "../../result.ts";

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
export interface ArchiveOptions extends StripOptions, JudgeOptions {
  /** For an image: the user that `cannot-start` tries in place of its own. It is a name, a number, or `user:group`. */
  readonly user?: string | undefined;
}

/** The options of `fixArchive`. */
export interface FixArchiveOptions extends StripOptions, JudgeOptions {
  /** Writes the fixed archive to this file, even if nothing differs, and leaves the original alone. */
  readonly output?: PathInput | undefined;
  /** Reports what would be fixed, and writes nothing. */
  readonly dryRun?: boolean | undefined;
}

/** What `checkArchive` gives. */
export interface ArchiveResult extends RulesResult {
  /** It is there only for these three kinds of archive, which cannot be fixed. */
  readonly kind?: "deb" | "conda" | "image";
}

/** The options of `explainInArchive`. */
export interface ExplainArchiveOptions extends Pick<ScanOptions, "signal"> {
  /** A name, a number, or `user:group`, as the archive's own `etc/passwd` and `etc/group` have them. The default is an image's user. */
  readonly user?: string | undefined;
}

/** What `explainInArchive` gives. */
export interface ArchiveExplanation extends Omit<ActionExplanation, "allowed" | "aclsRead"> {
  /** It is `null` if that depends on something which is not in the archive, such as a volume. */
  readonly allowed: boolean | null;
}
