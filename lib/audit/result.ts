// The result of a check or a fix, which is the same on disk, in git and in an archive.
import { FUNCTION, type OptionKind } from "../fs/index.ts";
import type { Mode } from "../mode/index.ts";
import type { RulePattern, VerdictOptions } from "../rules/index.ts";
import type { WarningOptions } from "./warnings/warning.ts";

/** An entry whose mode is not the one that it should have. */
export interface Difference {
  /** Relative to the root, with `/` between names; `""` for the root. */
  readonly path: string;
  /** The mode that it was found with. */
  readonly before: Mode;
  /** The mode that it should have. */
  readonly after: Mode;
  /** The indexes of the rules that selected it. */
  readonly rules: readonly number[];
}

/** What a check or a fix gives. If anything fails, the error that they throw has the same properties. */
export interface RulesResult {
  /** How many entries were compared with the rules. Links, excluded entries and failures do not count. */
  readonly checked: number;
  /** What differs, or what was fixed; sorted by path. */
  readonly differences: Difference[];
  /** The `match` patterns that matched nothing. */
  readonly unused: RulePattern[];
}

/** The callbacks that every check and fix takes. */
export interface ReportOptions extends WarningOptions {
  /** Takes each difference as it is found, in place of the list in the result. */
  readonly onDifference?: ((difference: Difference) => void) | undefined;
}

export const REPORT_OPTIONS: Record<string, OptionKind> = { onDifference: FUNCTION, onWarning: FUNCTION };

/** Why an entry was not judged: `exclude` names it, or it has nothing for the rules to judge, as a link has not. */
export type SkipReason = "excluded" | "passed over";

/** The settings that only the command passes to a check or a fix. */
export interface RulesJob extends VerdictOptions {
  readonly writes: boolean;
  readonly onProgress?: () => void;
  readonly onSkip?: (reason: SkipReason) => void;
}
