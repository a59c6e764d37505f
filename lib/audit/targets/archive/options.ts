import type { PathInput, WalkOptions } from "../../../fs/index.ts";
import type { ReportOptions } from "../../result.ts";

/** The options of `checkArchive`. */
export interface ArchiveOptions extends Pick<WalkOptions, "onError" | "signal">, ReportOptions {
  /**
   * How many folders to take off the start of each name before the rules see it. The default is 1 if everything lies in one
   * folder that has a `package.json`, as in an npm package, and otherwise 0.
   */
  readonly strip?: number | undefined;
}

/** The options of `fixArchive`. */
export interface FixArchiveOptions extends ArchiveOptions {
  /** Writes the fixed archive to this file, even if nothing differs, and leaves the original alone. */
  readonly output?: PathInput | undefined;
  /** Reports what would be fixed, and writes nothing. */
  readonly dryRun?: boolean | undefined;
}
