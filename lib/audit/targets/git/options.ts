import type { PathInput } from "../../../fs/index.ts";
import type { RulesOptions } from "../disk/check.ts";

/** The options of `checkGit` and `fixGit`. */
export interface GitOptions extends Omit<RulesOptions, "preserveRoot"> {
  /** Limits the job to these tracked files and folders. They are absolute, or relative to the root. */
  readonly paths?: readonly PathInput[] | undefined;
  /** Limits the job to the entries that differ from `HEAD`, which are those that the next commit changes. */
  readonly staged?: boolean | undefined;
}
