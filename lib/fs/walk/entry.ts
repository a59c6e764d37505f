// What a walk hands out. `setMode` and `setOwners` are the only places where any walk writes.
//
// An entry acts through the handle that found it, and never by its path, which keeps the symlink guarantee. Its calls are
// good until the walk moves on, or for a directory until the walk has left it.
import { changeOwners, formatOwners, type Owners } from "../../internal/owners.ts";
import { MODE_BITS, SET_ID_BITS, SPECIAL_BITS } from "../../mode/index.ts";
import { systemError, throwIfBug } from "../errors.ts";
import { retryWhileBusy } from "../retry.ts";
import { ASSUMED_FILE, hasOtherNames, isDirectory, isRegularFile, ownersOf, type Stat } from "../stat.ts";
import type { Step, Steps } from "../steps.ts";
import type { Handle } from "./backend.ts";
import type { WalkFailure } from "./failure.ts";

/** The directory that an entry is in. Each prefix is "" or ends in a slash. */
export interface Place {
  readonly prefix: string;
  readonly relativePrefix: string;
  readonly depth: number;
  /** The directory's own entry. The root's place has none. */
  readonly entry: WalkEntry | undefined;
  /** Whether a call on `name` failed because that entry is gone. */
  hasVanished(name: string, cause: unknown): boolean;
  /** Makes `name` the next to be visited, this time with a stat. */
  visitAgain(name: string): void;
}

/** What all entries of one walk share. */
export interface WalkState {
  readonly onFailure: (failure: WalkFailure) => void;
  /** By device, the changes of mode that have been seen to work. */
  readonly provenChanges: Map<number | null, Set<number>>;
  /** By device, the last owners that a file has been seen to get. */
  readonly provenOwners: Map<number | null, Owners>;
  /** A write that the walk must wait for before it goes on. */
  pendingWrite: Steps<void> | undefined;
}

const OWNER_READ_AND_SEARCH = 0o500;

/** Linux gives the holder of a lease, such as a file server, 45 seconds to let go of a file that someone else opens. */
const LONGEST_LEASE_MS = 50_000;

export class WalkEntry {
  readonly name: string;
  readonly depth: number;
  /** Its stat, from when it was found. For a link that the walk has followed, it is the target's stat. */
  readonly stat: Stat;
  readonly isLink: boolean;
  handle: Handle;
  /** The mode that it has now. */
  mode: number;
  /** For a visitor to set: the only names to visit below a directory. With none, it is not entered. */
  namesToVisit: readonly string[] | undefined;
  /** For a visitor to set: what to do once all below the entry is done. It is not called if the walk is stopped. */
  onLeave: (() => void) | undefined;
  readonly #place: Place;
  readonly #walk: WalkState;

  constructor(place: Place, name: string, handle: Handle, isLink: boolean, walk: WalkState) {
    this.name = name;
    this.depth = place.depth;
    this.stat = handle.stat;
    this.isLink = isLink;
    this.handle = handle;
    this.mode = handle.stat.mode & MODE_BITS;
    this.#place = place;
    this.#walk = walk;
  }

  /** The root as it was given, with the entry's place in the tree appended. */
  get path(): string {
    return this.#place.prefix + this.name;
  }

  get relativePath(): string {
    return this.depth === 0 ? "" : this.#place.relativePrefix + this.name;
  }

  get parent(): WalkEntry | undefined {
    return this.#place.entry;
  }

  get isDirectory(): boolean {
    return isDirectory(this.stat.mode);
  }

  get isRegularFile(): boolean {
    return isRegularFile(this.stat.mode);
  }

  get hasOtherNames(): boolean {
    return hasOtherNames(this.stat);
  }

  /** Whether the walk has taken away the owner's right to read or search it. */
  get isLockedOut(): boolean {
    return (this.stat.mode & ~this.mode & OWNER_READ_AND_SEARCH) !== 0;
  }

  /** Makes the walk skip everything below this entry. */
  prune(): void {
    this.namesToVisit = [];
  }

  read(position: number, length: number): Uint8Array {
    return retryWhileBusy(() => this.handle.read(position, length), LONGEST_LEASE_MS);
  }

  /** Reports what could not be done with it. */
  fail(stage: WalkFailure["stage"], cause: unknown, wanted?: number): void {
    const { path, relativePath, depth, stat } = this;
    const hasVanished = this.#place.hasVanished(this.name, cause);
    const change = wanted === undefined ? undefined : { before: this.mode, wanted };
    const lockedOut = stage === "list" && this.isLockedOut;
    this.#walk.onFailure({ stage, path, relativePath, depth, cause, hasVanished, stat, change, lockedOut });
  }

  /**
   * Asks for a mode, and then either reports a failure or calls `onWritten`, before the walk goes on. By then `mode` is
   * the one that the system really set.
   */
  setMode(wanted: number, onWritten: () => void): void {
    let pending: Step<void> | undefined;
    try {
      pending = this.handle.chmod(wanted);
    } catch (cause) {
      this.#failWrite(wanted, cause);
      return;
    }
    if (pending) this.#walk.pendingWrite = this.#awaitWrite(pending, wanted, onWritten);
    else this.#finishWrite(wanted, onWritten);
  }

  /** Changes the owners, and throws unless the entry then has them. `mode` loses any setuid or setgid that the system clears. */
  setOwners(after: Owners): void {
    const { provenOwners } = this.#walk;
    // An id that stays is given too. POSIX allows -1 for it, but Bun 1.2 and 1.3 then set a wrong id.
    this.handle.chown(after);
    // As with a mode, some file systems ignore the call.
    const proven = provenOwners.get(this.stat.dev);
    if (proven && !changeOwners(proven, after) && !(this.mode & SET_ID_BITS)) return;
    const now = this.handle.currentStat();
    this.mode = now.mode & MODE_BITS;
    if (changeOwners(ownersOf(now), after)) {
      throw systemError("ENOTSUP", `the system made them ${formatOwners(ownersOf(now))}, not ${formatOwners(after)}`);
    }
    provenOwners.set(this.stat.dev, after);
  }

  *#awaitWrite(pending: Step<void>, wanted: number, onWritten: () => void): Steps<void> {
    try {
      yield pending;
    } catch (cause) {
      return this.#failWrite(wanted, cause);
    }
    this.#finishWrite(wanted, onWritten);
  }

  #failWrite(wanted: number, cause: unknown): void {
    // The stat was skipped, so the cause is unclear: the directory may be locked, or the name may be a link by now.
    // Visit it again, with a stat.
    if (this.stat === ASSUMED_FILE) this.#place.visitAgain(this.name);
    else this.fail("write", cause, wanted);
  }

  #finishWrite(wanted: number, onWritten: () => void): void {
    this.mode = this.stat === ASSUMED_FILE ? wanted : this.#readBack(wanted);
    onWritten();
  }

  /**
   * Some file systems ignore `chmod` without an error, and checking every write would cost half as much again. So a change,
   * such as a file's from 644 to 755, is checked until it has been seen to work on the device.
   */
  #readBack(wanted: number): number {
    const { provenChanges } = this.#walk;
    const change = ((this.stat.mode & ~MODE_BITS) | this.mode) * (MODE_BITS + 1) + wanted;
    const proven = provenChanges.get(this.stat.dev);
    // Whether setgid is dropped depends on the file's group, so the special bits are never taken as proven.
    if (proven?.has(change) && !(wanted & SPECIAL_BITS)) return wanted;
    try {
      const now = this.handle.currentStat().mode;
      // Something of another type has taken the name, and its mode says nothing of the write.
      if ((now ^ this.stat.mode) & ~MODE_BITS) return wanted;
      if ((now & MODE_BITS) === wanted) provenChanges.set(this.stat.dev, (proven ?? new Set()).add(change));
      return now & MODE_BITS;
    } catch (cause) {
      // The change itself can put `dir/.` out of the caller's reach; it was still made.
      throwIfBug(cause);
      return wanted;
    }
  }
}
