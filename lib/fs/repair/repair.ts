// Bringing a tree to the modes that it should have, for rules and manifests alike. It closes first and opens last:
//
// 1. The whole tree is walked. Each directory loses the rights that it is to lose, before its entries are visited. Each
//    file with one name gets its final mode.
// 2. The files with several names get theirs. By now the directories above all those names are closed.
// 3. The directories gain the rights that they are to gain, each after those below it. By now every file is done.
//
// So whenever a file gains a right, the directories above it let in nobody whom they will not let in at the end. And until
// a file has lost a right, they let in nobody new. `exposure.ts` keeps that true when a call fails.
//
// A dry run takes the same steps without the writes, and so refuses what the real run would.

import { PathList } from "../../internal/path-list.ts";
import { ancestorsOf, parentOf } from "../../internal/relative-paths.ts";
import type { ModeChange } from "../change.ts";
import { systemError } from "../errors.ts";
import { isSymlink } from "../stat.ts";
import type { Steps } from "../steps.ts";
import type { JobSettings } from "../tree/options.ts";
import type { WalkEntry } from "../walk/entry.ts";
import type { WalkFailure } from "../walk/failure.ts";
import { SliceTimer } from "../walk/slices.ts";
import { Walk } from "../walk/walk.ts";
import { identify, isStill, writeMode } from "./entries.ts";
import { Exposure } from "./exposure.ts";
import { findConflict, type LinkedFile } from "./linked-files.ts";
import { interimMode, letsOwnerIn, opensDirectory, opensFile } from "./rights.ts";
import { type WriteWarning, WriteWatch } from "./write-watch.ts";

/** A check lists all that differs. A dry run lists what a fix would mend, and fails where a fix would. */
export type Action = "check" | "dry-run" | "fix";

/** Takes what a repair finds. Paths are relative to the root. */
export interface RepairReport<Found> {
  /** Takes an entry that is right; or one that differs, once that is certain or is mended. */
  add(finding: Found): void;
  readonly warn: (warning: WriteWarning) => void;
  fail(action: string, path: string, cause: unknown): void;
  failInWalk(failure: WalkFailure): void;
  progress(count: number): void;
}

export interface RepairJob<Found extends ModeChange> {
  readonly root: string;
  readonly settings: JobSettings;
  readonly action: Action;
  readonly report: RepairReport<Found>;
  /**
   * Judges an entry, or gives `undefined` for one that does not count: it is excluded, has failed, or only leads to others.
   * It may also prune the entry, or choose the names to visit below it.
   */
  readonly decide: (entry: WalkEntry) => Found | undefined;
  /** False says that nothing asks a mode of the entry, so its hard links may have any. By default something does. */
  readonly isSelected?: (finding: Found) => boolean;
  /** Takes each path that could not be looked at or listed. */
  readonly onUnseen?: (path: string) => void;
}

/** A write for a later pass. It is made only if the name still leads to the file that was judged. */
interface LateWrite<Found> {
  readonly identity: string;
  readonly wanted: number;
  /** There is none for a hard link that no rule selects, which is written only because another name of the file differs. */
  readonly finding?: Found;
}

export function differs({ before, after }: ModeChange): boolean {
  return before !== after;
}

export class Repair<Found extends ModeChange> {
  readonly exposure: Exposure = new Exposure();
  readonly #job: RepairJob<Found>;
  readonly #watch: WriteWatch;
  readonly #linkedFiles = new Map<string, LinkedFile<Found>>();
  /** The writes of the second pass and of the third, by path. */
  readonly #linkWrites = new Map<string, LateWrite<Found>>();
  readonly #directoryWrites = new Map<string, Required<LateWrite<Found>>>();
  /** In a dry run, the directories that the real run would unlock. What fails in them now may not fail then. */
  readonly #stillLocked = new Set<string>();
  #visited = 0;

  constructor(job: RepairJob<Found>) {
    this.#job = job;
    this.#watch = new WriteWatch(job.root, job.settings, job.report.warn);
  }

  *run(): Steps<void> {
    const { root, settings, action } = this.#job;
    const walk = new Walk(root, settings, (failure) => this.#noteFailure(failure));
    try {
      yield* walk.visitAll((entry) => this.#visit(entry));
      yield* this.#settleLinkedFiles();
      yield* revisit(walk, this.#linkWrites, (entry, write) => this.#finishLink(entry, write));
      this.exposure.finishFiles(this.#linkedFiles.values());
      if (action === "fix")
        yield* revisit(walk, this.#directoryWrites, (entry, write) => this.#finishDirectory(entry, write));
      else for (const { finding } of this.#directoryWrites.values()) this.#foreseeDirectory(finding);
      this.#watch.flush();
    } finally {
      walk.close();
    }
  }

  #noteFailure(failure: WalkFailure): void {
    const { stage, relativePath, hasVanished } = failure;
    if (hasVanished) return;
    const locked = this.#stillLocked;
    const isForLock = locked.size > 0 && [relativePath, ...ancestorsOf(relativePath)].some((path) => locked.has(path));
    if (!isForLock) this.exposure.noteFailure(failure);
    if (stage !== "read" && stage !== "write") this.#job.onUnseen?.(relativePath);
    this.#job.report.failInWalk(failure);
  }

  #visit(entry: WalkEntry): void {
    const { decide, action, report, isSelected } = this.#job;
    report.progress(++this.#visited);
    const finding = decide(entry);
    if (entry.namesToVisit && action !== "check") {
      this.exposure.notePartlyVisited(entry.isDirectory ? entry.relativePath : parentOf(entry.relativePath));
    }
    if (!finding) return;
    if (isSelected?.(finding) === false) {
      report.add(finding);
      if (entry.hasOtherNames && action !== "check") this.#noteLink(entry);
    } else if (entry.hasOtherNames) this.#noteLink(entry)?.wishes.push(finding);
    else if (!differs(finding) || action === "check") this.#report(finding);
    else if (entry.isDirectory) this.#closeDirectory(entry, finding);
    else this.#writeUnlessExposing(entry, finding);
  }

  #report(finding: Found): void {
    this.#job.report.add(finding);
    if (differs(finding)) this.#watch.seeChange(finding);
  }

  #fail({ path }: Found, code: string, reason: string): void {
    this.#job.report.fail("change the mode of", path, systemError(code, reason));
  }

  #ensureMode(entry: WalkEntry, wanted: number, onDone: () => void): void {
    if (this.#job.action !== "fix" || entry.mode === wanted) onDone();
    else {
      this.#watch.beforeWrite();
      writeMode(entry, wanted, onDone);
    }
  }

  #refusal({ path, before, after }: Found, isDirectory: boolean): string | undefined {
    return (isDirectory ? opensDirectory : opensFile)(before, after) ? this.exposure.refusal(path) : undefined;
  }

  #writeUnlessExposing(entry: WalkEntry, finding: Found): void {
    const refusal = this.#refusal(finding, entry.isDirectory);
    if (refusal) entry.fail("write", systemError("ECANCELED", refusal), finding.after);
    else this.#ensureMode(entry, finding.after, () => this.#report(finding));
  }

  #closeDirectory(entry: WalkEntry, finding: Found): void {
    const { path, before, after } = finding;
    const interim = interimMode(before, after);
    if (this.#job.action === "dry-run" && letsOwnerIn(before, after)) this.#stillLocked.add(path);
    this.#ensureMode(entry, interim, () => {
      if (interim === after) return this.#report(finding);
      const identity = identify(entry);
      if (identity) this.#directoryWrites.set(path, { identity, wanted: after, finding });
    });
  }

  #finishDirectory(entry: WalkEntry, { identity, finding }: Required<LateWrite<Found>>): void {
    if (!isStill(entry, identity)) entry.prune();
    else entry.onLeave = () => this.#writeUnlessExposing(entry, finding);
  }

  #foreseeDirectory(finding: Found): void {
    const refusal = this.#refusal(finding, true);
    if (refusal) this.#fail(finding, "ECANCELED", refusal);
    else this.#report(finding);
  }

  #noteLink(entry: WalkEntry): LinkedFile<Found> | undefined {
    const identity = identify(entry);
    if (!identity) return undefined;
    const linkCount = entry.stat.nlink ?? 1;
    const file = this.#linkedFiles.get(identity) ?? { identity, linkCount, paths: [], wishes: [] };
    this.#linkedFiles.set(identity, file);
    file.paths.push(entry.relativePath);
    return file;
  }

  *#settleLinkedFiles(): Steps<void> {
    const { settings, action } = this.#job;
    const timer = new SliceTimer(settings.signal);
    for (const file of this.#linkedFiles.values()) {
      const conflict = findConflict(file.wishes);
      const change = action === "check" ? undefined : file.wishes.find(differs);
      const refusal = change && opensFile(change.before, change.after) && this.exposure.refusalOfLinked(file);
      if (conflict) this.#failLinkedFile(file, "EINVAL", conflict);
      else if (refusal) this.#failLinkedFile(file, "ECANCELED", () => refusal);
      else if (change && action === "fix") this.#planLinkWrites(file, change);
      else for (const wish of file.wishes) this.#report(wish);
      if (timer.isDue()) yield* timer.pause();
    }
  }

  #planLinkWrites({ identity, paths, wishes }: LinkedFile<Found>, { before, after: wanted }: Found): void {
    // Names can come apart: on overlayfs, a write copies the file for that one name. So each name is looked at, and if
    // the file loses a right, even the names that nothing asks a mode for.
    if (opensFile(wanted, before)) for (const path of paths) this.#linkWrites.set(path, { identity, wanted });
    for (const finding of wishes) this.#linkWrites.set(finding.path, { identity, wanted, finding });
  }

  #failLinkedFile(file: LinkedFile<Found>, code: string, explain: (wish: Found) => string): void {
    for (const wish of file.wishes) this.#fail(wish, code, explain(wish));
    this.exposure.noteUnfixed(file);
  }

  #finishLink(entry: WalkEntry, { identity, wanted, finding }: LateWrite<Found>): void {
    const hasMode = entry.mode === wanted && !entry.isDirectory;
    if (hasMode || isStill(entry, identity)) this.#ensureMode(entry, wanted, () => finding && this.#report(finding));
  }
}

/** Goes back to the entries that have a write waiting, and to no others but the directories above them. */
function* revisit<Write>(
  walk: Walk,
  writes: Map<string, Write>,
  visit: (entry: WalkEntry, write: Write) => void,
): Steps<void> {
  if (writes.size === 0) return;
  const paths = new PathList(writes.keys());
  yield* walk.repeat((entry) => {
    entry.namesToVisit = paths.namesIn(entry.relativePath);
    const write = writes.get(entry.relativePath);
    // What has become a link is gone.
    if (write && !isSymlink(entry.stat.mode)) visit(entry, write);
  });
}
