// What a walk hands out, and how it acts on one safely.
import { MODE_BITS, SPECIAL_BITS } from "../../mode/index.ts";
import { errorCode } from "../errors.ts";
import { isDirectory, isRegularFile, type Stat } from "../stat.ts";
import type { Steps } from "../steps.ts";
import type { Handle } from "./backend.ts";

/** Where a directory's entries are in the tree. Each prefix is "" or ends in a slash. */
export interface Place {
  readonly prefix: string;
  readonly relativePrefix: string;
  readonly depth: number;
}

/**
 * The changes of mode that each device has been seen to make. Windows and vfat ignore most in silence, and reading back
 * every write would cost half as much again; so each kind of change is read back until it has once worked.
 */
export type ProvenChanges = Map<number | null, Set<number>>;

/** Something that the walk has found. Its calls are good until the visit ends, or for a directory until it is left. */
export class WalkEntry {
  readonly name: string;
  readonly depth: number;
  /** As it was found; for a link that was resolved, its target's. */
  readonly stat: Stat;
  readonly isLink: boolean;
  readonly #place: Place;
  readonly #handle: Handle;
  readonly #proven: ProvenChanges;
  #wholeMode: number;

  constructor(place: Place, name: string, handle: Handle, isLink: boolean, proven: ProvenChanges) {
    this.name = name;
    this.depth = place.depth;
    this.stat = handle.stat;
    this.isLink = isLink;
    this.#place = place;
    this.#handle = handle;
    this.#proven = proven;
    this.#wholeMode = handle.stat.mode;
  }

  /** The root as it was given, with the entry's place in the tree appended. */
  get path(): string {
    return this.#place.prefix + this.name;
  }

  get relativePath(): string {
    return this.depth === 0 ? "" : this.#place.relativePrefix + this.name;
  }

  /** The mode that it has now. */
  get mode(): number {
    return this.#wholeMode & MODE_BITS;
  }

  get isDirectory(): boolean {
    return isDirectory(this.stat.mode);
  }

  get isRegularFile(): boolean {
    return isRegularFile(this.stat.mode);
  }

  get hasOtherNames(): boolean {
    return (this.stat.nlink ?? 1) > 1 && !this.isDirectory;
  }

  identity(): string {
    return this.#handle.identity();
  }

  read(position: number, length: number): Uint8Array {
    return this.#handle.read(position, length);
  }

  /** Asks for a mode. Afterwards `mode` is the one that the system really set. */
  *setMode(mode: number): Steps<void> {
    const pending = this.#handle.chmod(mode);
    if (pending) yield pending;
    const change = this.#wholeMode * (MODE_BITS + 1) + mode;
    const proven = this.#proven.get(this.stat.dev);
    this.#wholeMode = (this.#wholeMode & ~MODE_BITS) | mode;
    // Whether setgid is dropped depends on the file's group, so the special bits are never taken as proven.
    if (proven?.has(change) && !(mode & SPECIAL_BITS)) return;
    try {
      this.#wholeMode = this.#handle.currentMode();
      if (this.mode === mode) this.#proven.set(this.stat.dev, (proven ?? new Set()).add(change));
    } catch (cause) {
      // The change itself can put `dir/.` out of the caller's reach; it was still made.
      errorCode(cause);
    }
  }
}
