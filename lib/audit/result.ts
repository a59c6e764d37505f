// What a check, a fix or a restore gives. It is the same on disk, in git and in an archive.
import type { OwnersChange } from "../internal/owners.ts";
import type { Mode } from "../mode/index.ts";
import type { CheckName, RulePattern } from "../rules/index.ts";
import type { Warning } from "./warnings/warning.ts";

/** An entry whose mode or owners are not those that it should have. */
export interface Difference {
  /** Relative to the root, with `/` between names; `""` for the root. */
  readonly path: string;
  /** The mode that it was found with. */
  readonly before: Mode;
  /** The mode that it should have. */
  readonly after: Mode;
  /** It is there only if the owner or the group differs. The mode may then be right. */
  readonly owners?: OwnersChange;
  /** The indexes of the rules that selected it. */
  readonly rules: readonly number[];
  /** The built-in check that asks for the change, if one does. Of several, it is the first. */
  readonly check?: CheckName;
  /** Why a check asks for it, in a few words. With the option `explain`, also the rules that ask for the change. */
  readonly reason?: string;
}

/** Something that is wrong and has no safe repair, so that a fix leaves it as it is. */
export interface Problem {
  /** The name of the built-in check that found it; or `"rules"`, for a repair by rules that would do harm. */
  readonly check: string;
  /** Relative to the root. */
  readonly path: string;
  /** What is wrong, in a few words. */
  readonly reason: string;
}

/** The totals of a job. They stay true when a callback takes the differences or the failures. */
export interface Counts {
  /** The entries that differ, or were fixed. */
  readonly differences: number;
  /** The failures. Unless this is 0, the result does not cover everything. */
  readonly failures: number;
  /** The entries that were left out on request. On disk a directory counts once, with all below it. */
  readonly excluded: number;
  /** The entries with nothing to check, such as links. */
  readonly passedOver: number;
  /** The findings that are too doubtful to list without the option `unsafe`. */
  readonly doubtful: number;
}

/** What every check, fix and restore gives. If anything fails, the error that they throw has the same properties. */
export interface AuditResult<Found> {
  /** How many entries were compared. Links, excluded entries and failures do not count. */
  readonly checked: number;
  /** What differs, or what was fixed; sorted by path. */
  readonly differences: Found[];
  /** Sorted by path. */
  readonly problems: Problem[];
  /** Every warning, whether or not `onWarning` has had it too. */
  readonly warnings: Warning[];
  /** The totals. */
  readonly counts: Counts;
}

/** What a check or a fix gives. */
export interface RulesResult extends AuditResult<Difference> {
  /** The `match` patterns that matched nothing. It is empty unless the job has seen every name. */
  readonly unused: RulePattern[];
}
