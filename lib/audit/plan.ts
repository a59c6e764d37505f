// From what each entry of a list should be to the changes that a fix must make.
import { type Action, describeMode, differs, findConflict, quoteIfNeeded, systemError } from "../fs/index.ts";
import type { OwnersChange } from "../internal/owners.ts";
import { formatOctal, type Mode } from "../mode/index.ts";
import type { CheckName } from "../rules/index.ts";
import type { Judged } from "./judge.ts";
import { withOwners } from "./owners/difference.ts";
import { isSelected, type Report } from "./report.ts";
import type { Difference } from "./result.ts";
import type { Change, ListedEntry, NewOwners } from "./target.ts";

const firstCopy = <Listed extends ListedEntry>(entry: Listed): Listed => entry.copies?.[0] ?? entry;

/** Reports the entries that are right, and those that fail. It keeps the others, to be reported once they are mended. */
export class Plan<Listed extends ListedEntry> {
  /** The differences whose entries have been counted already, when their modes turned out to be right. */
  readonly counted: Set<Difference> = new Set();
  /** Entries of one name have one difference, which is kept under the first. */
  readonly #differences = new Map<Listed, Difference>();
  readonly #changes = new Map<Listed, Change<Listed>>();
  readonly #report: Report;
  readonly #isForFix: boolean;
  /** The entries that must agree with others, and so wait until all have been judged. */
  readonly #waiting = new Map<Listed, Difference>();

  constructor(report: Report, action: Action) {
    this.#report = report;
    this.#isForFix = action !== "check";
  }

  get differences(): Difference[] {
    return [...this.#differences.values()];
  }

  /** These include the hard links of a file that differs, even those that no rule selects. */
  get changes(): Change<Listed>[] {
    return [...this.#changes.values()];
  }

  add(entry: Listed, finding: Judged): void {
    const obstacle = finding.unsettled ?? (this.#isForFix && differs(finding) && entry.unfixable);
    if (obstacle) this.#fail(finding, obstacle);
    else if (entry.names || entry.copies) this.#waiting.set(entry, finding);
    else this.#accept(entry, finding);
    if (differs(finding) && !entry.names) this.#changes.set(entry, { entry, mode: finding.after });
  }

  finish(): void {
    const groupsBy = (key: "names" | "copies"): Set<readonly Listed[]> =>
      new Set([...this.#waiting.keys()].flatMap((entry) => (entry[key] ? [entry[key]] : [])));
    for (const names of groupsBy("names")) this.#settleHardLinks(names);
    for (const copies of groupsBy("copies")) this.#settleCopies(copies);
    for (const [entry, finding] of this.#waiting) this.#accept(entry, finding);
  }

  modeAfter(entry: Listed): Mode {
    return this.#changes.get(entry)?.mode ?? (entry.mode as Mode);
  }

  /** What a fix is to write. Owners are added only after `finish`. */
  addOwnersChange(entry: Listed, owners: NewOwners): void {
    this.#changes.set(entry, { entry, mode: this.modeAfter(entry), owners });
  }

  /** What is to be reported. It joins any difference in the entry's mode. */
  addOwnersDifference(
    entry: Listed,
    rules: readonly number[],
    owners: OwnersChange,
    reasons: readonly string[],
    check?: CheckName,
  ): void {
    const [{ path }, mode, known] = [entry, entry.mode as Mode, this.#differences.get(firstCopy(entry))];
    const finding = known ?? { path, before: mode, after: mode, rules };
    const difference = withOwners(check && !finding.check ? { ...finding, check } : finding, owners, reasons);
    if (!known || this.counted.delete(known)) this.counted.add(difference);
    this.#differences.set(firstCopy(entry), difference);
  }

  #findingsOf(entries: readonly Listed[]): Difference[] {
    return entries.flatMap((entry) => this.#waiting.get(entry) ?? []);
  }

  #settleHardLinks(names: readonly Listed[]): void {
    const wishes = this.#findingsOf(names).filter(isSelected);
    const conflict = findConflict(wishes, describeMode);
    const mode = wishes.find(differs)?.after;
    for (const entry of names) {
      const finding = this.#waiting.get(entry);
      if (!conflict && mode !== undefined && entry.mode !== mode) this.#changes.set(entry, { entry, mode });
      if (!conflict || !finding || !isSelected(finding)) continue;
      this.#waiting.delete(entry);
      this.#fail(finding, conflict(finding));
    }
  }

  /** Unpackers do not agree on which entry of a name wins, so all must want the same mode. They count as one. */
  #settleCopies(copies: readonly Listed[]): void {
    const findings = this.#findingsOf(copies);
    const [one, another] = new Set(findings.filter(isSelected).map(({ after }) => formatOctal(after)));
    const shown = findings.findLast(differs) ?? findings.at(-1);
    for (const entry of copies) if (another || this.#waiting.get(entry) !== shown) this.#waiting.delete(entry);
    if (!shown || !another) return;
    this.#fail(
      shown,
      `it is in the archive more than once, and should be ${one} in one place but ${another} in another`,
    );
  }

  #accept(entry: Listed, finding: Difference): void {
    if (differs(finding)) this.#differences.set(firstCopy(entry), finding);
    else this.#report.add(finding);
    if (!entry.hasAcl || !differs(finding)) return;
    const { path } = finding;
    const message = `${quoteIfNeeded(path || ".")} has an ACL in the archive, which stays: an unpacker that restores it may undo the fix`;
    this.#report.warn({ kind: "acl", path, message });
  }

  #fail({ path }: Difference, reason: string): void {
    this.#report.fail("change the mode of", path, systemError("EINVAL", reason));
  }
}
