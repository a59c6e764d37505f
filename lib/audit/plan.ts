// From what each entry of a list should be to the changes that a fix must make.
import { type Action, differs, findConflict, quoteIfNeeded, systemError } from "../fs/index.ts";
import { formatOctal } from "../mode/index.ts";
import type { Judged } from "./judge.ts";
import { isSelected, type Report } from "./report.ts";
import type { Difference } from "./result.ts";
import type { Change, ListedEntry } from "./target.ts";

/** Reports the entries that are right, and those that fail. It keeps the others, to be reported once they are mended. */
export class Plan<Listed extends ListedEntry> {
  readonly differences: Difference[] = [];
  /** These include the hard links of a file that differs, even those that no rule selects. */
  readonly changes: Change<Listed>[] = [];
  readonly #report: Report;
  readonly #isForFix: boolean;
  /** The entries that must agree with others, and so wait until all have been judged. */
  readonly #waiting = new Map<Listed, Difference>();

  constructor(report: Report, action: Action) {
    this.#report = report;
    this.#isForFix = action !== "check";
  }

  add(entry: Listed, finding: Judged): void {
    const obstacle = finding.unsettled ?? (this.#isForFix && differs(finding) && entry.unfixable);
    if (obstacle) this.#fail(finding, obstacle);
    else if (entry.names || entry.copies) this.#waiting.set(entry, finding);
    else this.#accept(entry, finding);
    if (this.#isForFix && differs(finding) && !entry.names) this.changes.push({ entry, mode: finding.after });
  }

  finish(): void {
    const groupsBy = (key: "names" | "copies"): Set<readonly Listed[]> =>
      new Set([...this.#waiting.keys()].flatMap((entry) => (entry[key] ? [entry[key]] : [])));
    for (const names of groupsBy("names")) this.#settleHardLinks(names);
    for (const copies of groupsBy("copies")) this.#settleCopies(copies);
    for (const [entry, finding] of this.#waiting) this.#accept(entry, finding);
  }

  #findingsOf(entries: readonly Listed[]): Difference[] {
    return entries.flatMap((entry) => this.#waiting.get(entry) ?? []);
  }

  #settleHardLinks(names: readonly Listed[]): void {
    const wishes = this.#findingsOf(names).filter(isSelected);
    const conflict = findConflict(wishes);
    const mode = wishes.find(differs)?.after;
    for (const entry of names) {
      const finding = this.#waiting.get(entry);
      if (!conflict && mode !== undefined && entry.mode !== mode) this.changes.push({ entry, mode });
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

  #accept({ hasAcl }: Listed, finding: Difference): void {
    if (differs(finding)) this.differences.push(finding);
    else this.#report.add(finding);
    if (!hasAcl || !differs(finding)) return;
    const { path } = finding;
    const message = `${quoteIfNeeded(path || ".")} has an ACL in the archive, which stays: an unpacker that restores it may undo the fix`;
    this.#report.warn({ kind: "acl", path, message });
  }

  #fail({ path }: Difference, reason: string): void {
    this.#report.fail("change the mode of", path, systemError("EINVAL", reason));
  }
}
