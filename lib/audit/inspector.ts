// What the built-in checks want of each entry, once the rules have had their say.
import { differs } from "../fs/index.ts";
import type { FileType, Mode } from "../mode/index.ts";
import {
  CANNOT_START,
  CheckSet,
  findHarm,
  type Inspection,
  type RulesConfig,
  type Selection,
  type Subject,
  type Surroundings,
} from "../rules/index.ts";
import type { RulesJob } from "./job.ts";
import type { Judged } from "./judge.ts";
import { isSelected, type Report } from "./report.ts";
import type { StartFault } from "./target.ts";

/** An entry that the rules have judged. */
export interface Ruled {
  readonly subject: Subject;
  readonly selection: Selection;
  readonly finding: Judged;
}

export class Inspector {
  readonly #job: RulesJob;
  readonly #report: Report;
  readonly #checks: CheckSet;
  readonly #surroundings: Surroundings;

  constructor(job: RulesJob, checks: RulesConfig["checks"], report: Report, surroundings: Surroundings) {
    this.#job = job;
    this.#report = report;
    this.#checks = new CheckSet(checks, surroundings.setting, job.options.unsafe ?? false);
    this.#surroundings = surroundings;
  }

  /** Whether a regular file must be read in full detail, for the checks' sake. */
  readsContent(mode: number, selection: Selection): boolean {
    if (selection.detect || this.#job.isBorrowed) return true;
    return this.#checks.readsContent(selection.judge(mode, undefined).wanted);
  }

  /** Whether `inspect` may ask for the entry's purpose. */
  asksPurpose({ subject, finding }: Ruled): boolean {
    return (this.#job.isBorrowed && differs(finding)) || this.#checks.asksPurpose(finding.path, subject, finding.after);
  }

  /** As `inspect`, for a file with one name. */
  inspectOne(ruled: Ruled): Judged {
    const { subject, finding } = ruled;
    const isSound = !this.#job.isBorrowed && this.#checks.findsNothing(subject, finding.after, this.#surroundings);
    return isSound ? finding : (this.inspect([ruled])[0] as Judged);
  }

  /**
   * Reports the problems of one file, and gives a finding for each of its names. A hard link's remedy changes all of them.
   * `isFrozen` turns every repair into a problem.
   */
  inspect(names: readonly Ruled[], isFrozen = false): Judged[] {
    const inspections = this.#runChecks(names, isFrozen);
    const findings = this.#toFindings(names, inspections);
    const harms = this.#job.isBorrowed
      ? findings.map((finding, index) => this.#findHarm(names[index] as Ruled, finding))
      : [];
    if (!harms.some(Boolean)) {
      this.#reportAll(names, inspections);
      return findings;
    }
    const untouched = names.map((name) => ({
      ...name,
      finding: { ...name.finding, after: name.finding.before, rules: [] },
    }));
    for (const [index, { finding }] of untouched.entries()) {
      if (harms[index]) this.#report.addProblem({ check: "rules", path: finding.path, reason: harms[index] });
    }
    this.#reportAll(untouched, this.#runChecks(untouched, true));
    return untouched.map(({ finding }) => finding);
  }

  /** The check `cannot-start`. What it cannot be sure of is only a warning. */
  inspectStart(faults: readonly StartFault[]): void {
    for (const { path, type, reason, doubt } of faults) {
      if (!this.#checks.covers(CANNOT_START, { path, type: type as FileType })) continue;
      if (doubt === undefined) this.#report.addProblem({ check: CANNOT_START.name, path, reason });
      else
        this.#report.warn({
          kind: "start",
          path,
          message: `${this.#report.withOrigin({ path, reason }).reason}; ${doubt}`,
        });
    }
  }

  #runChecks(names: readonly Ruled[], isFrozen: boolean): Inspection[] {
    const byRules = (start: number): number =>
      names.reduce((mode, { subject, selection }) => selection.judge(mode, subject.content).wanted, start);
    const { finding } = names.find(({ finding }) => isSelected(finding)) ?? (names[0] as Ruled);
    let mode: number = finding.after;
    return names.map(({ subject, finding: { path } }) => {
      const inspection = this.#checks.inspect({ path, subject, mode, byRules, isFrozen }, this.#surroundings);
      mode = inspection.mode;
      return inspection;
    });
  }

  #toFindings(names: readonly Ruled[], inspections: readonly Inspection[]): Judged[] {
    const repairs = inspections.flatMap(({ repairs }) => repairs);
    if (!repairs[0]) return names.map(({ finding }) => finding);
    const [{ check }, after] = [repairs[0], inspections.at(-1)?.mode as Mode];
    return names.map(({ finding }) => {
      const byRules = differs(finding) && finding.reason;
      const reason = [...(byRules ? [byRules] : []), ...repairs.map(({ reason }) => reason)].join("; ");
      return { ...finding, after, check, reason };
    });
  }

  #findHarm({ subject }: Ruled, finding: Judged): string | undefined {
    if (finding.rules.length === 0) return undefined;
    const harm = findHarm(subject, finding, this.#surroundings, this.#job.options.unsafe ?? false);
    return harm && `the rules for git would make it ${finding.after.toString(8)}, and so ${harm}`;
  }

  #reportAll(names: readonly Ruled[], inspections: readonly Inspection[]): void {
    for (const [index, { problems, doubtful }] of inspections.entries()) {
      const { path } = (names[index] as Ruled).finding;
      for (const { check, reason } of problems) this.#report.addProblem({ check, path, reason });
      this.#report.addDoubtful(doubtful);
    }
  }
}
