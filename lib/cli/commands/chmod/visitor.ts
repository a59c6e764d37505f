// What `modebits chmod` does with each entry, and the lines that GNU prints for it.
import { posix } from "node:path";
import {
  type CheckedChange,
  isSymlink,
  keepingRawBytes,
  modeAfter,
  quote,
  quoteIfNeeded,
  type WalkEntry,
} from "../../../fs/index.ts";
import { formatListing, formatOctal, ignoresModeOfFiles, RIGHTS_BITS } from "../../../mode/index.ts";
import { compilePatterns } from "../../../rules/index.ts";
import type { Output } from "../../io/output.ts";
import type { ChmodArguments } from "./arguments.ts";

export interface CommandTask
  extends Pick<ChmodArguments, "verbosity" | "dryRun" | "enter" | "dereference" | "exclude"> {
  readonly change: CheckedChange;
  /** For a mode such as `-w`: what it would do with no umask, which is what its user most likely meant. */
  readonly naiveChange: CheckedChange | undefined;
}

export function describeMode(mode: number): string {
  return `${formatOctal(mode)} (${formatListing(mode)})`;
}

export function linkLeftAlone(path: string): string {
  return `neither symbolic link ${quote(path)} nor referent has been changed`;
}

export function entersLinksAt({ enter }: CommandTask, depth: number): boolean {
  return enter === "all" || (enter === "given" && depth === 0);
}

export function changesTargetsAt(task: CommandTask, depth: number): boolean {
  return task.dereference ?? entersLinksAt(task, depth);
}

/** Whether a regular file's present mode makes no difference to what is written or printed. */
export function needsNoStatOfFiles({ change, naiveChange, verbosity }: CommandTask): boolean {
  const isFixed = typeof change === "number" || ignoresModeOfFiles(change.actions);
  return isFixed && verbosity === "none" && naiveChange === undefined;
}

/** A pattern may be written from the operand down, or as the path is printed. */
function compileExclusions(patterns: readonly string[]): (entry: WalkEntry) => boolean {
  if (patterns.length === 0) return () => false;
  const matches = compilePatterns(patterns);
  return (entry) => {
    const printed = keepingRawBytes(posix.normalize, entry.path).replace(/\/$|^\.\/?$/, "");
    const asPrinted = { relativePath: printed, isDirectory: entry.isDirectory };
    return matches(asPrinted) || (entry.depth > 0 && matches(entry));
  };
}

export function commandVisitor(task: CommandTask, output: Output): (entry: WalkEntry) => void {
  const { change, naiveChange, verbosity, dryRun } = task;
  const isExcluded = compileExclusions(task.exclude);

  function reportChange(entry: WalkEntry, before: number, wanted: number): void {
    const after = dryRun ? wanted : entry.mode;
    // As GNU does, a line gives the mode that was asked for even if the system dropped a setgid bit from it. But it
    // claims no rights that the system ignored.
    const shown = describeMode((after ^ wanted) & RIGHTS_BITS ? after : wanted);
    const verb = dryRun ? "would change" : "changed";
    if (after !== before) output.line(`mode of ${quote(entry.path)} ${verb} from ${describeMode(before)} to ${shown}`);
    else if (verbosity === "all") output.line(`mode of ${quote(entry.path)} retained as ${shown}`);
  }

  function reportSurprise(
    { path, isDirectory }: WalkEntry,
    before: number,
    wanted: number,
    naive: CheckedChange,
  ): void {
    const expected = modeAfter(naive, before, isDirectory);
    if (!(wanted & ~expected)) return;
    output.error(
      `${quoteIfNeeded(path)}: new permissions are ${formatListing(wanted)}, not ${formatListing(expected)}`,
    );
  }

  function changeMode(entry: WalkEntry): void {
    const before = entry.mode;
    const wanted = modeAfter(change, before, entry.isDirectory);
    const report = (): void => {
      if (verbosity !== "none") reportChange(entry, before, wanted);
      if (naiveChange !== undefined) reportSurprise(entry, before, wanted, naiveChange);
    };
    if (dryRun) report();
    else entry.setMode(wanted, report);
  }

  return (entry) => {
    const isLinkToLeave = isSymlink(entry.stat.mode) || (entry.isLink && !changesTargetsAt(task, entry.depth));
    if (isExcluded(entry)) entry.prune();
    else if (!isLinkToLeave) changeMode(entry);
    else if (verbosity === "all") output.line(linkLeftAlone(entry.path));
  };
}
