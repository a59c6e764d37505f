// Collects all that a job finds, passes it to the caller's callbacks, and makes the result.
import {
  differs,
  type EntryChange,
  ErrorCollector,
  fileError,
  join,
  type Steps,
  sortInSlices,
  type WalkFailure,
} from "../fs/index.ts";
import { ModebitsError } from "../internal/error.ts";
import type { Job } from "./job.ts";
import type { AuditResult, Difference, Problem } from "./result.ts";
import type { ListedEntry, Target } from "./target.ts";
import type { Warning } from "./warnings/warning.ts";

/** Whether a rule selects the entry, even if its mode is already right, or a check wants to change it. */
export function isSelected({ rules, check }: Difference): boolean {
  return rules.length > 0 || check !== undefined;
}

/** A finding is an entry that has been judged. It is right if its `after` is the same as its `before`, and it has no `owners`. */
export class Report<Found extends EntryChange = Difference> {
  readonly warnings: Warning[] = [];
  /** Says where an entry comes from. The pipeline sets it for each target in turn. */
  originOf: Target<ListedEntry>["originOf"];
  readonly #job: Job<Found>;
  readonly #failures: ErrorCollector;
  readonly #differences: Found[] = [];
  readonly #problems: Problem[] = [];
  readonly #counts = { differences: 0, failures: 0, excluded: 0, passedOver: 0, doubtful: 0 };
  #checked = 0;
  #progress = 0;

  constructor(job: Job<Found>) {
    this.#job = job;
    this.#failures = new ErrorCollector(job.options.onError);
  }

  get hasFailures(): boolean {
    return this.#failures.count > 0;
  }

  /** Takes an entry that is right; or one that differs, once that is certain or is mended. */
  add(finding: Found): void {
    this.#checked++;
    if (differs(finding)) this.addDifference(finding);
  }

  /** Takes a difference of an entry that has been counted already. */
  addDifference(finding: Found): void {
    const { onDifference } = this.#job.options;
    this.#counts.differences++;
    if (onDifference) onDifference(this.withOrigin(finding));
    else this.#differences.push(this.withOrigin(finding));
  }

  addProblem(problem: Problem): void {
    this.#problems.push(this.withOrigin(problem));
  }

  addDoubtful(count: number): void {
    this.#counts.doubtful += count;
  }

  skip(reason: "excluded" | "passedOver"): void {
    this.#counts[reason]++;
  }

  readonly warn = (warning: Warning): void => {
    this.warnings.push(warning);
    this.#job.options.onWarning?.(warning);
  };

  /** `action` completes "Cannot …", and `path` is relative to the root. */
  fail(action: string, path: string, cause: unknown, advice?: string): void {
    this.#failures.addError(fileError(action, join(this.#job.root, path), cause, advice), path);
  }

  failInWalk(failure: WalkFailure): void {
    this.#failures.add(failure);
  }

  /** A target may go through its entries more than once, so only a count that is higher than the last is passed on. */
  readonly progress = (count: number): void => {
    if (count <= this.#progress) return;
    this.#progress = count;
    this.#job.options.onProgress?.(count);
  };

  /** Under `strict`, throws if there has been a warning about the rules. `rest` has the result's other keys. */
  stopIfStrict(rest: object): void {
    const warning = this.#job.options.strict && this.warnings.find(({ kind }) => kind === "rules");
    if (!warning) return;
    const message = `Nothing was changed, since strict stops at a warning about the rules: ${warning.message}`;
    throw Object.assign(new ModebitsError("STOPPED_BY_WARNING", message, warning), this.#toResult([], [], rest));
  }

  /** Gives the result, or throws the failures that no `onError` has taken. */
  *finish<Rest extends object>(rest: Rest): Steps<AuditResult<Found> & Rest> {
    const differences = yield* sortInSlices(this.#differences, ({ path }) => path);
    const problems = yield* sortInSlices(this.#problems, ({ path }) => path);
    return this.#failures.settle(this.#toResult(differences, problems, rest));
  }

  withOrigin<Finding extends { readonly path: string; readonly reason?: string }>(finding: Finding): Finding {
    const origin = this.originOf?.(finding.path);
    return origin ? { ...finding, reason: finding.reason ? `${finding.reason} (${origin})` : origin } : finding;
  }

  #toResult<Rest>(differences: Found[], problems: Problem[], rest: Rest): AuditResult<Found> & Rest {
    const counts = { ...this.#counts, failures: this.#failures.count };
    return { checked: this.#checked, differences, ...rest, problems, warnings: this.warnings, counts };
  }
}
