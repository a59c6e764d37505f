// The one pipeline: list, judge, plan, apply, report.
//
// Git and archives take each step for all entries at once, so that a fix changes everything or nothing. A tree on disk may
// be too large for that, so it takes the steps for one entry at a time. Both use the same `Judge` and `Report`.
import {
  type Action,
  describeAction,
  differs,
  type EntryChange,
  forEachInSlices,
  run,
  type Steps,
  sortInSlices,
  systemError,
} from "../fs/index.ts";
import type { Mode } from "../mode/index.ts";
import type { FileContent, Selection } from "../rules/index.ts";
import type { Job, RulesJob } from "./job.ts";
import { Judge, type Judged } from "./judge.ts";
import type { NamingAccounts } from "./owners/accounts.ts";
import { OwnerPlan } from "./owners/owner-plan.ts";
import { Plan } from "./plan.ts";
import { isSelected, Report } from "./report.ts";
import type { AuditResult, Difference, RulesResult } from "./result.ts";
import { Survey } from "./survey.ts";
import type { Change, ListedEntry, Refusal, Target } from "./target.ts";
import { ownersWarning } from "./warnings/about-rules.ts";

const OTHERS_FAILED = "a fix changes nothing here once something has failed";

/** A job on a target that lists its entries. */
export class ListAudit {
  readonly report: Report;
  readonly #job: RulesJob;
  readonly #judge: Judge;

  constructor(job: RulesJob) {
    job.options.signal?.throwIfAborted();
    this.report = new Report(job);
    this.#job = job;
    this.#judge = new Judge(job, this.report);
  }

  /** Also true for borrowed rules with the checks off, since their repairs must still keep the checks' promises. */
  get hasChecks(): boolean {
    return Boolean(this.#judge.config.checks || this.#job.isBorrowed);
  }

  get hasOwners(): boolean {
    return this.#judge.hasOwners;
  }

  /** Each target is judged by itself, and all of them share one result. */
  async run<Listed extends ListedEntry>(targets: readonly Target<Listed>[]): Promise<RulesResult> {
    const planned = [];
    for (const target of targets) {
      const entries = await target.list();
      planned.push({ target, entries, plan: await this.#makePlan(target, entries) });
    }
    const rest = this.#judge.finish();
    this.report.stopIfStrict(rest);
    for (const { target, entries, plan } of planned) await this.#carryOut(target, entries, plan);
    return run(this.report.finish(rest));
  }

  /** Makes the changes, if the job is a fix, and reports the differences. */
  async #carryOut<Listed extends ListedEntry>(
    target: Target<Listed>,
    entries: readonly Listed[],
    plan: Plan<Listed>,
  ): Promise<void> {
    const { report } = this;
    const leftOver = await this.#planUnfinished(target, entries, plan.changes);
    const differences = await run(sortInSlices([...plan.differences, ...leftOver.differences], ({ path }) => path));
    const refusal = await this.#apply(target, [...plan.changes, ...leftOver.changes]);
    const counted = new Set([...plan.counted, ...leftOver.differences]);
    report.originOf = target.originOf;
    for (const difference of refusal ? this.#refuse(differences, refusal) : differences) {
      if (counted.has(difference)) report.addDifference(difference);
      else report.add(difference);
    }
  }

  /** What is left of an interrupted fix. The rules judge it as any other entry, in a job of its own that reports nothing. */
  async #planUnfinished<Listed extends ListedEntry>(
    target: Target<Listed>,
    entries: readonly Listed[],
    changes: readonly Change<Listed>[],
  ): Promise<Pick<Plan<Listed>, "differences" | "changes">> {
    const mayWrite = this.#job.action !== "check" && !this.report.hasFailures;
    const unfinished = (mayWrite && (await target.listUnfinished?.())) || [];
    if (unfinished.length === 0) return { differences: [], changes: [] };
    const settled = new Set(entries.map(({ path }) => path));
    for (const { entry } of changes) settled.delete(entry.path);
    const { signal, explain, unsafe } = this.#job.options;
    const quiet = new ListAudit({ ...this.#job, options: { signal, explain, unsafe } });
    return quiet.#makePlan(
      target,
      unfinished.filter(({ path }) => settled.has(path)),
    );
  }

  async #makePlan<Listed extends ListedEntry>(
    target: Target<Listed>,
    entries: readonly Listed[],
  ): Promise<Plan<Listed>> {
    this.report.originOf = target.originOf;
    const plan = new Plan<Listed>(this.report, this.#job.action);
    const inSlices = <Item>(items: Iterable<Item>, visit: (item: Item) => void): Promise<void> =>
      run(forEachInSlices(items, this.#job.options.signal, visit));
    const toPlan = (entry: Listed, finding: Judged): void => plan.add(entry, finding);
    const owners = this.#openOwnerPlan(target.accounts(entries), plan);
    const context = this.hasChecks ? await target.context(entries) : undefined;
    const survey = context && new Survey(this.#job, this.#judge, this.report, context, entries, toPlan);
    const judge = (entry: Listed, selection: Selection, content?: FileContent): void => {
      const finding = this.#judgeEntry(entry, selection, content);
      owners?.add(entry, selection.judge(entry.mode, content));
      if (survey) survey.add(entry, selection, content, finding);
      else plan.add(entry, finding);
    };
    const needsContent = ({ type, mode }: Listed, selection: Selection): boolean =>
      type === "file" && (survey?.inspector.readsContent(mode, selection) ?? selection.detect !== undefined);

    const [files, selections] = [[] as Listed[], [] as Selection[]];
    await inSlices(entries, (entry) => {
      const isExcluded = this.#judge.excludes(entry);
      const selection = isExcluded ? undefined : this.#judge.select(entry);
      if (selection && entry.failure) this.report.fail("check", entry.path, entry.failure);
      else if (selection && needsContent(entry, selection)) selections[files.push(entry) - 1] = selection;
      else if (selection) judge(entry, selection);
      else if (!isExcluded) owners?.add(entry, this.#judge.judgeLink(entry));
    });
    await inSlices((await target.read(files)).entries(), ([index, content]) => {
      const [file, selection] = [files[index] as Listed, selections[index] as Selection];
      if (content === "placeholder") {
        this.report.skip("passedOver");
        // A rule that does not ask about content still applies.
        const finding = this.#judgeEntry(file, selection, undefined);
        if (isSelected(finding)) plan.add(file, finding);
      } else if (content) judge(file, selection, content);
    });
    await survey?.finish();
    this.report.progress(entries.length);
    plan.finish();
    if (owners) await run(owners.finish(entries, context));
    return plan;
  }

  #openOwnerPlan<Listed extends ListedEntry>(
    accounts: NamingAccounts | string,
    plan: Plan<Listed>,
  ): OwnerPlan<Listed> | undefined {
    if (typeof accounts === "string") {
      if (this.hasOwners) this.report.warn(ownersWarning(this.#judge.config, accounts));
      return undefined;
    }
    this.#judge.useAccounts(accounts);
    return new OwnerPlan(this.#job, this.#judge, this.report, plan, accounts);
  }

  /**
   * A hard link has the mode of its file. But its own entry holds a mode too, which GNU tar ignores and Python applies. So
   * that has to be right as well.
   */
  #judgeEntry({ path, mode, names }: ListedEntry, selection: Selection, kind: FileContent | undefined): Judged {
    const finding = this.#judge.judge(path, names?.[0]?.mode ?? mode, selection, kind);
    const isOwnModeWrong = !differs(finding) && isSelected(finding) && finding.after !== mode;
    return isOwnModeWrong ? { ...finding, before: mode as Mode } : finding;
  }

  async #apply<Listed extends ListedEntry>(
    target: Target<Listed>,
    changes: readonly Change<Listed>[],
  ): Promise<Refusal | undefined> {
    const { action, options } = this.#job;
    options.signal?.throwIfAborted();
    if (action === "check") return undefined;
    if (this.report.hasFailures) return { cause: systemError("ECANCELED", OTHERS_FAILED) };
    return (await target.prepare?.(changes)) ?? (action === "fix" ? target.apply?.(changes) : undefined);
  }

  /** Reports what was not mended as one failure, since it all has one cause. Gives what was mended. */
  #refuse(differences: readonly Difference[], { cause, changed = [] }: Refusal): Difference[] {
    const mended = new Set(changed.map(({ path }) => path));
    const left = differences.filter(({ path }) => !mended.has(path));
    const advice = left.length > 1 ? `; the same goes for ${left.length - 1} more` : "";
    if (left[0]) this.report.fail(describeAction(left[0]), left[0].path, cause, advice);
    return differences.filter(({ path }) => mended.has(path));
  }
}

/** A job on a tree on disk. `walk` goes through the tree, and gives the result's other keys. */
export function* auditWalk<Found extends EntryChange, Rest extends object>(
  job: Job<Found>,
  walk: (report: Report<Found>, action: Action) => Steps<Rest>,
): Steps<AuditResult<Found> & Rest> {
  const report = new Report(job);
  if (job.options.strict) {
    // Some warnings about the rules are found only in the tree. So a first walk looks for them, and writes nothing.
    const trial = new Report<Found>({
      ...job,
      options: { onProgress: report.progress, onDifference() {}, onError() {} },
    });
    const rest = yield* walk(trial, "check");
    trial.warnings.filter(({ kind }) => kind === "rules").forEach(report.warn);
    report.stopIfStrict(rest);
  }
  return yield* report.finish(yield* walk(report, job.action));
}
