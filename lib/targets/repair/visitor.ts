// Bringing entries to the modes that they should have, with nothing exposed on the way.
import {
  formatOctal,
  type Log,
  type Mode,
  STICKY_BIT,
  type Steps,
  systemError,
  type Visitor,
  type WalkEntry,
} from "../../fs/index.ts";
import type { Difference, Postponed } from "./postponed.ts";

/** What is to become of an entry. */
export interface Decision {
  /** The mode that it should have; none if the walk is only passing through. */
  readonly wanted?: number | undefined;
  /** The rules that say so; none if nothing asks for a mode. */
  readonly rules?: readonly number[] | undefined;
  /** For a directory, the only names to visit. */
  readonly names?: readonly string[] | undefined;
}

export interface Repair {
  /** `undefined` skips an entry and all below it. */
  readonly decide: (entry: WalkEntry) => Decision | undefined;
  readonly dryRun: boolean;
  /** Only on the thread that visits directories and files with several names. */
  readonly postponed?: Postponed | undefined;
  /** Whether what was postponed is now being written. */
  readonly isLastPass?: boolean;
}

const OWNER_READ_AND_SEARCH = 0o500;
const GROUP_AND_OTHER_RIGHTS = 0o077;

/** Whether a change lets the group or others do something new. Without the sticky bit they can delete more. */
export function opensUp(before: number, after: number): boolean {
  return (after & ~before & GROUP_AND_OTHER_RIGHTS) !== 0 || (before & ~after & STICKY_BIT) !== 0;
}

/** A directory's mode while its entries are done: it opens up nothing, and its owner can still get in. */
function interimMode(before: number, after: number): number {
  return (after & ~(~before & GROUP_AND_OTHER_RIGHTS)) | (before & (OWNER_READ_AND_SEARCH | STICKY_BIT));
}

export function repairVisitor({ decide, dryRun, postponed, isLastPass }: Repair, log: Log<Difference>): Visitor {
  function failWrite({ path, depth, mode }: WalkEntry, wanted: number, cause: unknown): void {
    log.fail({ stage: "write", path, depth, cause, change: { before: mode, wanted } });
  }

  /** Says whether the entry now has `mode`, or in a dry run would. */
  function* write(entry: WalkEntry, mode: number): Steps<boolean> {
    if (dryRun || entry.mode === mode) return true;
    try {
      yield* entry.setMode(mode);
      if (entry.mode === mode) return true;
      throw systemError("ENOTSUP", `the system made it ${formatOctal(entry.mode)}, not ${formatOctal(mode)}`);
    } catch (cause) {
      failWrite(entry, mode, cause);
      return false;
    }
  }

  function* finish(entry: WalkEntry, difference: Difference): Steps<void> {
    if (!(yield* write(entry, difference.after))) return;
    log.count("changed", 1);
    log.report(difference);
  }

  function* finishDirectory(entry: WalkEntry, difference: Difference): Steps<void> {
    const { path, before, after } = difference;
    if (!isLastPass && postponed?.holdsBack(path)) postponed.directories.push(difference);
    else if (dryRun || !opensUp(before, after) || !postponed?.wouldExpose(path)) yield* finish(entry, difference);
    else failWrite(entry, after, systemError("ECANCELED", "that could expose what has failed below it"));
  }

  return {
    *visit(entry) {
      const decision = decide(entry);
      if (decision?.wanted === undefined) return decision;
      const { wanted, rules = [], names } = decision;
      const before = entry.mode;
      const waits = entry.hasOtherNames && decision.rules && !isLastPass && postponed;
      if (wanted === before) log.count("unchanged", 1);
      if (wanted === before && !waits) return decision;

      const difference = { path: entry.relativePath, before: before as Mode, after: wanted as Mode, rules };
      const interim = entry.isDirectory ? interimMode(before, wanted) : wanted;
      if (waits) postponed.addFile(entry.identity(), difference);
      else if (interim === wanted) yield* finish(entry, difference);
      else if (yield* write(entry, interim)) return { names, leave: () => finishDirectory(entry, difference) };
      return decision;
    },
  };
}
