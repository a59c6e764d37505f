// What a user should know about a job, though nothing has failed.
import { quote, quoteIfNeeded } from "../../fs/index.ts";
import type { RulePattern, RulesConfig } from "../../rules/index.ts";

/** A sign that a check or a fix may not have covered what you meant it to. */
export interface Warning {
  /**
   * What it is about. Later releases may add kinds.
   *
   * - `"link"`: a path or a pattern with no wildcard names a link, which was passed over.
   * - `"archive"`: a path is an archive, and the modes inside it were not looked at.
   * - `"rules"`: some rules are not used, or cannot do what they seem to.
   * - `"unused"`: a `match` pattern matched nothing.
   * - `"acl"`: a change of mode also changes what an ACL gives.
   * - `"owners"`: a manifest has owners, which are not compared.
   * - `"guarantee"`: a write is about to run without the symlink guarantee, though the system could have it.
   */
  readonly kind: "link" | "archive" | "rules" | "unused" | "acl" | "owners" | "guarantee";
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
