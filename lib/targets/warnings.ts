// What a user should know about a job, though nothing has failed.
import { quote, quoteIfNeeded } from "../fs/index.ts";
import type { RulePattern, RulesConfig } from "../rules/index.ts";

/** A sign that a check or a fix may not have covered what you meant it to. */
export interface Warning {
  /**
   * `"unused"` is for a `match` pattern that matched nothing. `"archive"` is for one of the `paths` on disk that is an
   * archive, since the modes inside it were not looked at. Later releases may add kinds.
   */
  readonly kind: "unused" | "archive";
  /** The entry that it is about, relative to the root; `""` if it is about no one entry. */
  readonly path: string;
  /** What to tell the user. */
  readonly message: string;
}

/** The option that every check, fix and restore takes. */
export interface WarningOptions {
  /** Takes each warning. Without it, warnings are dropped. */
  readonly onWarning?: ((warning: Warning) => void) | undefined;
}

export function warnOfUnused(unused: readonly RulePattern[], config: RulesConfig, options: WarningOptions): void {
  for (const { rule, pattern } of unused) {
    const name = config.rules[rule]?.name;
    const owner = name ? `the rule ${quote(name)}` : `rules[${rule}]`;
    options.onWarning?.({
      kind: "unused",
      path: "",
      message: `the pattern ${quote(pattern)} of ${owner} matched nothing`,
    });
  }
}

/** For files on disk that were asked for by name. It is only advice, so their names are enough to go by. */
export function warnOfArchives(files: readonly string[], options: WarningOptions): void {
  for (const path of files.filter((file) => /\.(tar|tar\.gz|tgz|zip|jar|whl)$/i.test(file))) {
    const message = `${quoteIfNeeded(path)} is an archive, and only its own mode is checked; --archive looks inside it`;
    options.onWarning?.({ kind: "archive", path, message });
  }
}
