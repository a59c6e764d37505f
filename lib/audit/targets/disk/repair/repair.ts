// Bringing a tree to the modes that it should have, for rules and manifests alike. It closes first and opens last:
//
// 1. The whole tree is walked. Each directory loses the rights that it is to lose, before its entries are visited. Each
//    file with one name gets its final mode.
// 2. The files with several names get theirs. By now the directories above all those names are closed.
// 3. The directories gain the rights that they are to gain, each after those below it. By now every file is done.
//
// So whenever a file gains a right, the directories above it let in nobody whom they will not let in at the end. And until
// a file has lost a right, they let in nobody new. `exposure.ts` keeps that true when a call fails.
import {
  isSymlink,
  type JobSettings,
  join,
  SliceTimer,
  type Steps,
  systemError,
  Walk,
  type WalkEntry,
  type WalkFailure,
} from "../../../../fs/index.ts";
import { namesLeadingTo, parentOf } from "../../../../internal/relative-paths.ts";
import type { Mode } from "../../../../mode/index.ts";
import type { Difference } from "../../../result.ts";
import type { WarningOptions } from "../../../warnings/warning.ts";
import { ensureMode, identify, isStill } from "./entries.ts";
import { Exposure } from "./exposure.ts";
import { findConflict, type LinkedFile } from "./linked-files.ts";
import { interimMode, opensDirectory, opensFile } from "./rights.ts";
import { WriteWatch } from "./write-watch.ts";

/**
 * The mode that an entry should have, with the rules that say so. `"any-mode"` is for an entry that nothing asks a mode
 * for. `"not-judged"` is for one that does not count: it is excluded, has failed, or only leads to others.
 */
export type Decision = { readonly wanted: number; readonly rules: readonly number[] } | "any-mode" | "not-judged";

export interface RepairJob extends WarningOptions {
  readonly root: string;
  readonly settings: JobSettings;
  readonly dryRun: boolean;
  /** It may also prune the entry, or choose the names to visit below it. */
  readonly decide: (entry: WalkEntry) => Decision;
  /** Takes each difference once it is mended, or in a dry run once it is certain. */
  readonly onDifference: (difference: Difference) => void;
  readonly onFailure: (failure: WalkFailure) => void;
}

/** A write for a later pass. It is made only if the name still leads to the file that was judged. */
interface LateWrite {
  readonly identity: string;
  readonly wanted: number;
  /**
   * The difference to report. There is none for a hard link that no rule selects, which is written only because another
   * name of the file differs.
   */
  readonly difference?: Difference;
}

export class Repair {
  /** How many entries are known to have the mode that they should, or in a dry run have been compared with it. */
  checked = 0;
  readonly exposure: Exposure = new Exposure();
  readonly #job: RepairJob;
  readonly #watch: WriteWatch | undefined;
  readonly #linkedFiles = new Map<string, LinkedFile>();
  /** The writes of the second pass and of the third, by path. */
  readonly #linkWrites = new Map<string, LateWrite>();
  readonly #directoryWrites = new Map<string, LateWrite>();

  constructor(job: RepairJob) {
    this.#job = job;
    this.#watch = job.onWarning && new WriteWatch(job.root, job.settings, job.onWarning);
  }

  *run(): Steps<void> {
    const { root, settings, onFailure } = this.#job;
    const walk = new Walk(root, settings, (failure) => {
      if (!failure.hasVanished) this.exposure.noteFailure(failure);
      onFailure(failure);
    });
    try {
      yield* walk.visitAll((entry) => this.#visit(entry));
      yield* this.#settleLinkedFiles();
      yield* revisit(walk, this.#linkWrites, (entry, write) => this.#finishLink(entry, write));
      this.exposure.finishFiles(this.#linkedFiles.values());
      yield* revisit(walk, this.#directoryWrites, (entry, write) => this.#finishDirectory(entry, write));
      this.#watch?.flush();
    } finally {
      walk.close();
    }
  }

  #visit(entry: WalkEntry): void {
    const { decide, dryRun } = this.#job;
    const decision = decide(entry);
    const { relativePath: path, mode: before } = entry;
    if (entry.namesToVisit && !dryRun) this.exposure.notePartlyVisited(entry.isDirectory ? path : parentOf(path));
    if (decision === "not-judged") return;
    if (decision === "any-mode") {
      this.checked++;
      if (entry.hasOtherNames && !dryRun) this.#noteLink(entry);
      return;
    }
    const wish = { path, before: before as Mode, after: decision.wanted as Mode, rules: decision.rules };
    if (entry.hasOtherNames) this.#noteLink(entry)?.wishes.push(wish);
    else if (wish.after === before || dryRun) this.#report(wish);
    else if (entry.isDirectory) this.#closeDirectory(entry, wish);
    else this.#writeUnlessExposing(entry, wish);
  }

  #report(wish: Difference): void {
    this.checked++;
    if (wish.after === wish.before) return;
    this.#job.onDifference(wish);
    this.#watch?.seeChange(wish);
  }

  #ensureMode(entry: WalkEntry, wanted: number, onDone: () => void): void {
    if (entry.mode !== wanted) this.#watch?.beforeWrite();
    ensureMode(entry, wanted, onDone);
  }

  #writeUnlessExposing(entry: WalkEntry, difference: Difference): void {
    const { path, before, after } = difference;
    const refusal = (entry.isDirectory ? opensDirectory : opensFile)(before, after) && this.exposure.refusal(path);
    if (refusal) entry.fail("write", systemError("ECANCELED", refusal), after);
    else this.#ensureMode(entry, after, () => this.#report(difference));
  }

  #closeDirectory(entry: WalkEntry, difference: Difference): void {
    const interim = interimMode(difference.before, difference.after);
    this.#ensureMode(entry, interim, () => {
      if (interim === difference.after) return this.#report(difference);
      const identity = identify(entry);
      if (identity) this.#directoryWrites.set(difference.path, { identity, wanted: difference.after, difference });
    });
  }

  #finishDirectory(entry: WalkEntry, { identity, difference }: LateWrite): void {
    if (!isStill(entry, identity)) entry.prune();
    else entry.onLeave = () => this.#writeUnlessExposing(entry, difference as Difference);
  }

  #noteLink(entry: WalkEntry): LinkedFile | undefined {
    const identity = identify(entry);
    if (!identity) return undefined;
    const file = this.#linkedFiles.get(identity) ?? {
      identity,
      linkCount: entry.stat.nlink ?? 1,
      paths: [],
      wishes: [],
    };
    this.#linkedFiles.set(identity, file);
    file.paths.push(entry.relativePath);
    return file;
  }

  *#settleLinkedFiles(): Steps<void> {
    const timer = new SliceTimer(this.#job.settings.signal);
    for (const file of this.#linkedFiles.values()) {
      const conflict = findConflict(file.wishes);
      const differing = file.wishes.find(({ before, after }) => before !== after);
      if (conflict) this.#failLinkedFile(file, "EINVAL", conflict);
      else if (differing && !this.#job.dryRun) this.#planLinkWrites(file, differing);
      else for (const wish of file.wishes) this.#report(wish);
      if (timer.isDue()) yield* timer.pause();
    }
  }

  #planLinkWrites(file: LinkedFile, { before, after: wanted }: Difference): void {
    const { identity, paths, wishes } = file;
    const refusal = opensFile(before, wanted) && this.exposure.refusalOfLinked(file);
    if (refusal) {
      this.#failLinkedFile(file, "ECANCELED", () => refusal);
      return;
    }
    // Names can come apart: on overlayfs, a write copies the file for that one name. So each name is looked at, and if
    // the file loses a right, even the names that nothing asks a mode for.
    if (opensFile(wanted, before)) for (const path of paths) this.#linkWrites.set(path, { identity, wanted });
    for (const difference of wishes) this.#linkWrites.set(difference.path, { identity, wanted, difference });
  }

  #failLinkedFile(file: LinkedFile, code: string, explain: (wish: Difference) => string): void {
    const { root, onFailure } = this.#job;
    for (const wish of file.wishes) {
      const { path: relativePath } = wish;
      const place = { path: join(root, relativePath), relativePath, depth: relativePath.split("/").length };
      onFailure({ ...place, stage: "write", cause: systemError(code, explain(wish)), hasVanished: false });
    }
    this.exposure.noteUnfixed(file);
  }

  #finishLink(entry: WalkEntry, { identity, wanted, difference }: LateWrite): void {
    const hasMode = entry.mode === wanted && !entry.isDirectory;
    if (hasMode || isStill(entry, identity))
      this.#ensureMode(entry, wanted, () => difference && this.#report(difference));
  }
}

/** Goes back to the entries that have a write waiting, and to no others but the directories above them. */
function* revisit(
  walk: Walk,
  writes: Map<string, LateWrite>,
  visit: (entry: WalkEntry, write: LateWrite) => void,
): Steps<void> {
  if (writes.size === 0) return;
  const namesToVisit = namesLeadingTo(writes.keys());
  yield* walk.repeat((entry) => {
    entry.namesToVisit = namesToVisit.get(entry.relativePath) ?? [];
    const write = writes.get(entry.relativePath);
    // What has become a link is gone.
    if (write && !isSymlink(entry.stat.mode)) visit(entry, write);
  });
}
