// Bringing a tree to the modes and owners that it should have, for rules and manifests alike. It closes first and opens last:
//
// 1. The whole tree is walked. Each directory loses the rights that it is to lose, before its entries are visited. Each
//    file with one name is done, unless it has to wait for a directory to close further (`gates.ts`).
// 2. Those directories close. Then the files that wait are done, and those with several names.
// 3. The directories change hands and gain their rights, each after those below it. By now every file is done.
//
// So whenever a file gains a right, the directories above it let in nobody whom they will not let in at the end. And until
// a file has lost a right, they let in nobody new. `exposure.ts` keeps that true when a call fails.
//
// A dry run takes the same steps without the writes, and so refuses what the real run would.

import { changeOwners } from "../../internal/owners.ts";
import { ancestorsOf, parentOf } from "../../internal/relative-paths.ts";
import type { EntryChange } from "../change.ts";
import { systemError } from "../errors.ts";
import { ownersOf } from "../stat.ts";
import type { Steps } from "../steps.ts";
import type { JobSettings } from "../tree/options.ts";
import type { WalkEntry } from "../walk/entry.ts";
import type { WalkFailure } from "../walk/failure.ts";
import { forEachInSlices } from "../walk/slices.ts";
import { Walk } from "../walk/walk.ts";
import { Denials } from "./denials.ts";
import { identify, isStill, writeMode } from "./entries.ts";
import { Exposure } from "./exposure.ts";
import { Gates } from "./gates.ts";
import { HandOver } from "./hand-over.ts";
import { findConflictOnDisk, findLinkRefusal, hasUnseenNames, type LinkedFile, noteName } from "./linked-files.ts";
import { revisit } from "./revisit.ts";
import { commonMode, interimMode, letsOwnerIn, opens, opensFile } from "./rights.ts";
import { type WriteWarning, WriteWatch } from "./write-watch.ts";

/** A check lists all that differs. A dry run lists what a fix would mend, and fails where a fix would. */
export type Action = "check" | "dry-run" | "fix";

/** Takes what a repair finds. Paths are relative to the root. */
export interface RepairReport<Found> {
  /** Takes an entry that is right; or one that differs, once that is certain or is mended. */
  add(finding: Found): void;
  readonly warn: (warning: WriteWarning) => void;
  fail(action: string, path: string, cause: unknown, advice?: string): void;
  failInWalk(failure: WalkFailure): void;
  progress(count: number): void;
}

export interface RepairJob<Found extends EntryChange> {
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
  readonly change: Found;
}

interface LinkWrite<Found> extends LateWrite<Found> {
  readonly linkCount: number;
  /** There is none for a hard link that no rule selects, which is written only because another name of the file differs. */
  readonly finding?: Found;
}

export function differs({ before, after, owners }: EntryChange): boolean {
  return before !== after || owners !== undefined;
}

/** What a failure to make a change was about. It completes "Cannot …". */
export function describeAction({ owners }: Pick<EntryChange, "owners">): string {
  return `change the ${owners ? "owners" : "mode"} of`;
}

export class Repair<Found extends EntryChange> {
  readonly exposure: Exposure = new Exposure();
  readonly #job: RepairJob<Found>;
  readonly #watch: WriteWatch;
  readonly #handOver: HandOver;
  readonly #gates = new Gates();
  readonly #denials = new Denials();
  /** The files for the second pass, by their identities. */
  readonly #linkedFiles = new Map<string, LinkedFile<Found>>();
  /** The writes of the second pass and of the third, by path. */
  readonly #linkWrites = new Map<string, LinkWrite<Found>>();
  readonly #directoryWrites = new Map<string, LateWrite<Found>>();
  /** In a dry run, the directories that the real run would unlock. What fails in them now may not fail then. */
  readonly #stillLocked = new Set<string>();
  #visited = 0;

  constructor(job: RepairJob<Found>) {
    this.#job = job;
    this.#watch = new WriteWatch(job.root, job.settings, job.report.warn);
    this.#handOver = new HandOver(job.root, job.settings.system);
  }

  *run(): Steps<void> {
    const { root, settings, action, report } = this.#job;
    const walk = new Walk(root, settings, (failure) => this.#noteFailure(failure));
    try {
      yield* walk.visitAll((entry) => this.#visit(entry));
      const changing = yield* this.#settleLinkedFiles();
      yield* this.#closeGates(walk);
      yield* forEachInSlices(changing, settings.signal, ([file, change]) => this.#planLinkWrites(file, change));
      yield* revisit(walk, this.#linkWrites, (entry, write) => this.#finishLink(entry, write));
      this.exposure.finishFiles(this.#linkedFiles.values());
      if (action === "fix")
        yield* revisit(walk, this.#directoryWrites, (entry, write) => this.#finishDirectory(entry, write));
      else for (const { change } of this.#directoryWrites.values()) this.#foreseeDirectory(change);
      this.#denials.report((path, cause, advice) => report.fail("change the owners of", path, cause, advice));
      this.#watch.flush();
    } finally {
      walk.close();
    }
  }

  #noteFailure(failure: WalkFailure): void {
    const { stage, relativePath, hasVanished, cause } = failure;
    if (hasVanished) return;
    const locked = this.#stillLocked;
    const isForLock = locked.size > 0 && [relativePath, ...ancestorsOf(relativePath)].some((path) => locked.has(path));
    if (!isForLock) this.exposure.noteFailure(failure);
    if (!["read", "write", "chown"].includes(stage)) this.#job.onUnseen?.(relativePath);
    const isKept =
      stage === "chown" ? this.#denials.takeChown(relativePath, cause) : this.#denials.takeCancelled(cause);
    if (!isKept) this.#job.report.failInWalk(failure);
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
      if (entry.hasOtherNames && action !== "check") noteName(this.#linkedFiles, entry);
    } else if (differs(finding) && action !== "check") this.#mend(entry, finding);
    else if (entry.hasOtherNames) noteName(this.#linkedFiles, entry, finding);
    else this.#report(finding);
  }

  #mend(entry: WalkEntry, finding: Found): void {
    const { path, after, owners } = finding;
    if (entry.isDirectory) this.#gates.add(finding);
    if (owners && !this.#handOver.isPossible(entry, owners, after)) return;
    const mustWait = this.#gates.closeAbove(path, finding, ownersOf(entry.stat));
    if (entry.isDirectory) this.#closeDirectory(entry, finding);
    else if (entry.hasOtherNames || mustWait) noteName(this.#linkedFiles, entry, finding);
    else this.#writeUnlessExposing(entry, finding);
  }

  #report(finding: Found): void {
    this.#job.report.add(finding);
    if (differs(finding)) this.#watch.seeChange(finding);
  }

  #fail(finding: Found, code: string, reason: string): void {
    const cause = systemError(code, reason);
    if (!this.#denials.takeCancelled(cause)) this.#job.report.fail(describeAction(finding), finding.path, cause);
  }

  #ensureMode(entry: WalkEntry, wanted: number, onDone: () => void): void {
    if (this.#job.action !== "fix" || entry.mode === wanted) onDone();
    else {
      this.#watch.beforeWrite();
      writeMode(entry, wanted, onDone);
    }
  }

  /** An entry that changes hands first loses its rights, so that neither its old owners nor its new ones have too many. */
  #write(entry: WalkEntry, { after, owners }: Found, linkCount: number, onDone: () => void): void {
    if (!owners || this.#job.action !== "fix") this.#ensureMode(entry, after, onDone);
    else if (this.#handOver.pin(entry, owners, linkCount)) {
      this.#watch.beforeWrite();
      this.#ensureMode(entry, commonMode(entry.mode, after), () => {
        if (this.#handOver.change(entry, owners, after)) this.#ensureMode(entry, after, onDone);
      });
    }
  }

  #refusal(finding: Found, isDirectory: boolean): string | undefined {
    return opens(finding, isDirectory) ? this.exposure.refusal(finding.path) : undefined;
  }

  #writeUnlessExposing(entry: WalkEntry, finding: Found): void {
    const refusal = this.#refusal(finding, entry.isDirectory);
    if (refusal) entry.fail(finding.owners ? "chown" : "write", systemError("ECANCELED", refusal), finding.after);
    else this.#write(entry, finding, 1, () => this.#report(finding));
  }

  #closeDirectory(entry: WalkEntry, change: Found): void {
    const { path, before, after, owners } = change;
    const interim = interimMode(change);
    if (this.#job.action === "dry-run" && letsOwnerIn(before, after)) this.#stillLocked.add(path);
    this.#ensureMode(entry, interim, () => {
      if (interim === after && !owners) return this.#report(change);
      const identity = identify(entry);
      if (identity) this.#directoryWrites.set(path, { identity, change });
    });
  }

  /** A directory that a failure keeps from changing hands is not closed, since nothing would open it again. */
  *#closeGates(walk: Walk): Steps<void> {
    const closings = new Map<string, { identity: string; bits: number }>();
    for (const [path, bits] of this.#gates.toClose) {
      const write = this.#directoryWrites.get(path);
      if (!write || this.exposure.refusal(path)) this.exposure.noteUnclosed(path);
      else if (this.#job.action === "fix") closings.set(path, { identity: write.identity, bits });
    }
    yield* revisit(walk, closings, (entry, { identity, bits }) => {
      if (!isStill(entry, identity)) entry.prune();
      else this.#ensureMode(entry, entry.mode & ~bits, () => closings.delete(entry.relativePath));
    });
    for (const path of closings.keys()) this.exposure.noteUnclosed(path);
  }

  #finishDirectory(entry: WalkEntry, { identity, change }: LateWrite<Found>): void {
    if (!isStill(entry, identity)) entry.prune();
    else entry.onLeave = () => this.#writeUnlessExposing(entry, change);
  }

  #foreseeDirectory(finding: Found): void {
    const refusal = this.#refusal(finding, true);
    if (refusal) this.#fail(finding, "ECANCELED", refusal);
    else this.#report(finding);
  }

  /** Reports the files that need no write, and those that cannot have it. Gives the others. */
  *#settleLinkedFiles(): Steps<[LinkedFile<Found>, Found][]> {
    const changing: [LinkedFile<Found>, Found][] = [];
    yield* forEachInSlices(this.#linkedFiles.values(), this.#job.settings.signal, (file) => {
      const conflict = findConflictOnDisk(file);
      const change = this.#job.action === "check" ? undefined : file.wishes.find(differs);
      const refusal = findLinkRefusal(file);
      if (conflict) this.#failLinkedFile(file, "EINVAL", conflict);
      else if (!change) for (const wish of file.wishes) this.#report(wish);
      else if (refusal) this.#failLinkedFile(file, "EMLINK", () => refusal);
      else {
        changing.push([file, change]);
        if (hasUnseenNames(file)) this.#gates.closeEverywhere(change, file.owners);
        else for (const path of file.paths) this.#gates.closeAbove(path, change, file.owners);
      }
    });
    return changing;
  }

  #planLinkWrites(file: LinkedFile<Found>, change: Found): void {
    const { identity, linkCount, paths, wishes } = file;
    const refusal = opens(change, false) && this.exposure.refusalOfLinked(file);
    if (refusal) this.#failLinkedFile(file, "ECANCELED", () => refusal);
    else if (this.#job.action !== "fix") for (const wish of wishes) this.#report(wish);
    else {
      // Names can come apart: on overlayfs, a write copies the file for that one name. So each name is looked at, and if
      // the file loses a right, even the names that nothing asks a mode for.
      const write = { identity, linkCount, change };
      if (opensFile(change.after, change.before)) for (const path of paths) this.#linkWrites.set(path, write);
      for (const finding of wishes) this.#linkWrites.set(finding.path, { ...write, finding });
    }
  }

  #failLinkedFile(file: LinkedFile<Found>, code: string, explain: (wish: Found) => string): void {
    for (const wish of file.wishes) this.#fail(wish, code, explain(wish));
    this.exposure.noteUnfixed(file);
  }

  #finishLink(entry: WalkEntry, { identity, linkCount, change, finding }: LinkWrite<Found>): void {
    const onDone = (): void => finding && this.#report(finding);
    const hasOwners = !change.owners || !changeOwners(ownersOf(entry.stat), change.owners.after);
    if (entry.mode === change.after && hasOwners && !entry.isDirectory) onDone();
    else if (isStill(entry, identity)) this.#write(entry, change, linkCount, onDone);
  }
}
