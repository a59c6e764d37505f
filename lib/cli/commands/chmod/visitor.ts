// What `modebits chmod` does with each entry, and the lines that GNU prints for it.
import { posix } from "node:path";
import {
  type CheckedChange,
  ENTER,
  isSymlink,
  type Log,
  modeAfter,
  type Steps,
  type Visitor,
  type WalkEntry,
} from "../../../fs/index.ts";
import { formatListing, formatOctal, RIGHTS_BITS } from "../../../mode/index.ts";
import { compilePatterns } from "../../../rules/index.ts";
import { quote, quoteIfNeeded } from "../../io/quote.ts";
import type { ChmodArguments } from "./arguments.ts";

/** Plain data. */
export interface CommandTask
  extends Pick<ChmodArguments, "verbosity" | "dryRun" | "enter" | "dereference" | "exclude"> {
  readonly change: CheckedChange;
  /** For a mode such as `-w`: what it would do with no umask, which is what its user most likely meant. */
  readonly naiveChange: CheckedChange | undefined;
}

/** A line of output, or an error. */
export type Message = { readonly line: string } | { readonly error: string };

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

/** A pattern may be written from the operand down, or as the path is printed. */
function compileExclusions(patterns: readonly string[]): (entry: WalkEntry) => boolean {
  if (patterns.length === 0) return () => false;
  const matches = compilePatterns(patterns);
  return (entry) => {
    const printed = posix.normalize(entry.path).replace(/\/$|^\.\/?$/, "");
    const asPrinted = { relativePath: printed, isDirectory: entry.isDirectory };
    return matches(asPrinted) || (entry.depth > 0 && matches(entry));
  };
}

export function commandVisitor(task: CommandTask, log: Log<Message>): Visitor {
  const { change, naiveChange, verbosity, dryRun } = task;
  const isExcluded = compileExclusions(task.exclude);

  function reportChange(entry: WalkEntry, before: number, wanted: number): void {
    const after = dryRun ? wanted : entry.mode;
    // As GNU does, a line gives the mode that was asked for even if the system dropped a setgid bit from it. But it
    // claims no rights that the system ignored.
    const shown = describeMode((after ^ wanted) & RIGHTS_BITS ? after : wanted);
    const verb = dryRun ? "would change" : "changed";
    if (after !== before)
      log.report({ line: `mode of ${quote(entry.path)} ${verb} from ${describeMode(before)} to ${shown}` });
    else if (verbosity === "all") log.report({ line: `mode of ${quote(entry.path)} retained as ${shown}` });
  }

  function reportSurprise(
    { path, isDirectory }: WalkEntry,
    before: number,
    wanted: number,
    naive: CheckedChange,
  ): void {
    const expected = modeAfter(naive, before, isDirectory);
    if (!(wanted & ~expected)) return;
    log.report({
      error: `${quoteIfNeeded(path)}: new permissions are ${formatListing(wanted)}, not ${formatListing(expected)}`,
    });
  }

  return {
    links: (depth) => (entersLinksAt(task, depth) ? "enter" : changesTargetsAt(task, depth) ? "resolve" : "leave"),
    *visit(entry): Steps<typeof ENTER | undefined> {
      if (isExcluded(entry)) return undefined;
      log.count("changed", 1);
      if (isSymlink(entry.stat.mode) || (entry.isLink && !changesTargetsAt(task, entry.depth))) {
        if (verbosity === "all") log.report({ line: linkLeftAlone(entry.path) });
        return ENTER;
      }
      const before = entry.mode;
      const wanted = modeAfter(change, before, entry.isDirectory);
      try {
        if (!dryRun) yield* entry.setMode(wanted);
      } catch (cause) {
        log.fail({ stage: "write", path: entry.path, depth: entry.depth, cause, change: { before, wanted } });
        return ENTER;
      }
      if (verbosity !== "none") reportChange(entry, before, wanted);
      if (naiveChange !== undefined) reportSurprise(entry, before, wanted, naiveChange);
      return ENTER;
    },
  };
}
