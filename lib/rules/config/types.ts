import type { CheckName } from "../checks/check.ts";
import type { ContentKind } from "../content/kinds.ts";

/** A change, for the entries that all of its selectors hold for. With no selector, it is for every entry. */
export interface Rule {
  /**
   * A chmod expression such as `"go-w"` or `"D755,F644"`. In code, also a mode to set exactly. A rule with an `owner` or a
   * `group` needs none.
   */
  readonly mode?: string | number | undefined;
  /** The user that the entries should belong to: a name or a number. */
  readonly owner?: string | number | undefined;
  /** The group that they should have: a name or a number. */
  readonly group?: string | number | undefined;
  /** Globs, of which one must match. */
  readonly match?: string | readonly string[] | undefined;
  /** Globs, of which none may match. */
  readonly except?: string | readonly string[] | undefined;
  /** Only regular files, or only directories. */
  readonly type?: "file" | "directory" | undefined;
  /** Only regular files that start with `#!`, or only those that do not. Rust's `#![` does not count. */
  readonly shebang?: boolean | undefined;
  /** Only regular files that hold this kind of content, or one of these kinds. */
  readonly content?: ContentKind | readonly ContentKind[] | undefined;
  /** True says that its patterns may match nothing, as those of a guard for `*.key` may. */
  readonly optional?: boolean | undefined;
  /** What the command's output calls this rule, in place of its selectors. */
  readonly name?: string | undefined;
}

/** For each built-in check: false to turn it off, or globs for the entries that it passes over. The others stay on. */
export type CheckChoices = {
  readonly [Name in CheckName]?: boolean | { readonly except?: string | readonly string[] | undefined } | undefined;
};

/** What a rules file holds. */
export interface RulesConfig {
  /** For editors. */
  readonly $schema?: string | undefined;
  /** True says that these rules are for git, which makes `--git` the command's default. */
  readonly git?: boolean | undefined;
  /** Globs for entries to skip, with all below them. */
  readonly exclude?: string | readonly string[] | undefined;
  /** Turns the built-in checks on. They judge the mode that the rules leave. */
  readonly checks?: boolean | CheckChoices | undefined;
  /** Each that selects an entry applies to the result of the last. With `checks`, there need be none. */
  readonly rules?: readonly Rule[] | undefined;
}
