// What a check or a fix looks at, and by which rules.

import type { ReportOptions, RulesJob, RulesResult, Warning } from "../../../audit/index.ts";
import type { Adapter, FileError, Steps } from "../../../fs/index.ts";
import type { RulesConfig } from "../../../rules/index.ts";

export interface CompareOptions extends ReportOptions {
  readonly adapter: Adapter | undefined;
  readonly onError: (error: FileError) => void;
  readonly onWarning: (warning: Warning) => void;
  /** Only for a fix. */
  readonly dryRun?: boolean;
}

export interface Comparison {
  readonly result: RulesResult;
  /** For the summary: where the modes are, such as `on disk`. */
  readonly place: string;
}

export interface Target {
  readonly kind: "disk" | "git" | "archive";
  /** The tree or the archive. The paths of errors start with it. */
  readonly root: string;
  readonly config: RulesConfig;
  /** The path of the rules file, or `undefined` for the built-in rules. */
  readonly rulesFile: string | undefined;
  compare(options: CompareOptions, job: RulesJob): Steps<Comparison>;
  /**
   * A trial run for --strict. It changes nothing, and gives every warning about the rules that `compare` would give.
   */
  rehearse(options: CompareOptions): Steps<unknown>;
}
