// What a check, a fix or a restore is asked to do.
import {
  type Action,
  type Adapter,
  BOOLEAN,
  FUNCTION,
  type OptionKind,
  SIGNAL,
  type WalkOptions,
} from "../fs/index.ts";
import type { RulesConfig } from "../rules/index.ts";
import type { Difference } from "./result.ts";
import type { Warning } from "./warnings/warning.ts";

/** The options of every check, fix and restore. */
export interface AuditOptions<Found> extends Pick<WalkOptions, "onError" | "signal"> {
  /** Takes each difference as it is found, in place of the list in the result. */
  readonly onDifference?: ((difference: Found) => void) | undefined;
  /** Takes each warning as it is found. */
  readonly onWarning?: ((warning: Warning) => void) | undefined;
  /** Takes the count of entries so far, each time that it grows. */
  readonly onProgress?: ((count: number) => void) | undefined;
  /** Makes a warning of the kind `"rules"` throw `STOPPED_BY_WARNING`, before anything is written. */
  readonly strict?: boolean | undefined;
}

/** The options of every check and fix. */
export interface JudgeOptions extends AuditOptions<Difference> {
  /** Gives each difference from the rules a `reason`, as the command prints it. */
  readonly explain?: boolean | undefined;
  /** Makes the built-in checks list and repair their doubtful findings, and the problems that have a remedy. */
  readonly unsafe?: boolean | undefined;
}

export const AUDIT_OPTIONS: Record<string, OptionKind> = {
  onError: FUNCTION,
  signal: SIGNAL,
  onDifference: FUNCTION,
  onWarning: FUNCTION,
  onProgress: FUNCTION,
  strict: BOOLEAN,
};

export const JUDGE_OPTIONS: Record<string, OptionKind> = { ...AUDIT_OPTIONS, explain: BOOLEAN, unsafe: BOOLEAN };

export function chooseAction(writes: boolean, { dryRun }: { readonly dryRun?: boolean | undefined }): Action {
  return writes ? (dryRun ? "dry-run" : "fix") : "check";
}

export interface Job<Found> {
  /** The tree or the archive. A failure's path is this, with the entry's path appended. */
  readonly root: string;
  readonly options: AuditOptions<Found>;
  readonly action: Action;
}

export interface RulesJob extends Job<Difference> {
  readonly options: JudgeOptions;
  /** As the caller gave it. Without one, the built-in checks apply. */
  readonly config: RulesConfig | undefined;
  /** True for rules that were written for git and are used on an archive, where a repair by them may do harm. */
  readonly isBorrowed?: boolean;
  /** The names that the checks do not look at or below, on this target. */
  readonly unchecked?: readonly string[];
  /** The entries that the job is limited to, with all below them; relative to the root. */
  readonly paths?: readonly string[] | undefined;
  /** Whether the target lists only some of its entries for a reason of its own, as git does for what is staged. */
  readonly isPartial?: boolean | undefined;
  /** For a target that keeps only a part of a mode: the mode that it would give back. */
  readonly asStored?: (mode: number) => number;
  /** For a target whose entries are files below the root too: the way to read other rules there. */
  readonly adapter?: Adapter;
}
