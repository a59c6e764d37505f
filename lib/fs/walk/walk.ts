// The one walk: depth first, a directory before its entries, and names in the order that their directory lists them.
//
// It is an iterator with a stack of frames, one for each directory that it is inside. It enters a directory only when it is
// asked for the entry after it, so a visitor can first change that directory's mode, or prune it.
//
// Every handle has one owner: the root's is held until `close`, a directory's by its frame, and any other by `#current`.
// So `close` frees everything, wherever a callback throws. A failed call is reported, and the walk goes on.
import { errorCode, systemError } from "../errors.ts";
import { isSymlink } from "../stat.ts";
import { atOnce, type Steps } from "../steps.ts";
import { type Backend, type Directory, type Handle, isSameFile } from "./backend.ts";
import { WalkEntry, type WalkState } from "./entry.ts";
import type { WalkFailure } from "./failure.ts";
import { Frame } from "./frame.ts";
import { SliceTimer } from "./slices.ts";

/** What to do with a symlink: leave it, look at its target, or also walk below that. */
type LinkPolicy = "leave" | "resolve" | "enter";

export interface WalkSettings {
  readonly backend: Backend;
  readonly recursive: boolean;
  readonly preserveRoot: boolean;
  readonly signal?: AbortSignal | undefined;
  /** By default a link is entered if it is the root, and else left. */
  readonly linksAt?: (depth: number) => LinkPolicy;
  /** For a visitor that needs nothing of a regular file but its name. Such an entry's `stat` may be `ASSUMED_FILE`. */
  readonly skipsStatOfFiles?: boolean;
}

/** A made-up directory whose only name is the root's path, so that the root is visited as any other entry is. */
function aboveRoot({ find }: Backend, root: string): Directory {
  return { list: () => atOnce(() => [root]), find, assumeRegularFile: (name) => find(name, false), close() {} };
}

export class Walk {
  readonly #settings: WalkSettings;
  readonly #state: WalkState;
  readonly #timer: SliceTimer;
  readonly #frames: Frame[];
  #root: WalkEntry | undefined;
  /** The entry that was last handed out, or the directory that was last left. */
  #current: WalkEntry | undefined;

  constructor(root: string, settings: WalkSettings, onFailure: (failure: WalkFailure) => void) {
    this.#settings = settings;
    this.#state = { onFailure, provenChanges: new Map(), provenOwners: new Map(), pendingWrite: undefined };
    this.#timer = new SliceTimer(settings.signal);
    this.#frames = [new Frame(undefined, aboveRoot(settings.backend, root), [root])];
  }

  /** The next entry; or steps that the caller must run before it asks again; or `undefined` at the end. */
  next(): WalkEntry | Steps<void> | undefined {
    for (;;) {
      const { pendingWrite } = this.#state;
      this.#state.pendingWrite = undefined;
      if (pendingWrite) return pendingWrite;
      this.#settings.signal?.throwIfAborted();
      const frame = this.#frames[this.#frames.length - 1];
      if (!this.#current && !frame) return undefined;
      const found = this.#current ? this.#moveOn(this.#current) : this.#advance(frame as Frame);
      if (found) return found;
    }
  }

  /** Visits every entry that is left. */
  *visitAll(visit: (entry: WalkEntry) => void): Steps<void> {
    for (let found = this.next(); found; found = this.next()) {
      if (found instanceof WalkEntry) visit(found);
      else yield* found;
    }
  }

  /** After the end, goes through the tree once more. It starts at the same root, wherever the root's path now leads. */
  *repeat(visit: (entry: WalkEntry) => void): Steps<void> {
    if (!this.#root) return;
    this.#root.namesToVisit = undefined;
    this.#current = this.#root;
    visit(this.#root);
    yield* this.visitAll(visit);
  }

  close(): void {
    this.#release(this.#current);
    for (const frame of this.#frames.splice(0).reverse()) {
      frame.close();
      this.#release(frame.entry);
    }
    this.#root?.handle.release();
  }

  #release(entry: WalkEntry | undefined): void {
    if (entry !== this.#root) entry?.handle.release();
  }

  /** Takes a frame's next name, or leaves the frame if it has none. */
  #advance(frame: Frame): WalkEntry | Steps<void> | undefined {
    if (this.#timer.isDue()) return this.#timer.pause();
    const name = frame.nextName();
    if (name !== undefined) return this.#examine(frame, name);
    this.#frames.pop();
    frame.close();
    this.#current = frame.entry;
    frame.entry?.prune();
    return undefined;
  }

  #examine(frame: Frame, name: string): WalkEntry | undefined {
    let handle = this.#find(frame, name, "access");
    const isLink = handle !== undefined && isSymlink(handle.stat.mode);
    if (isLink && this.#linksAt(frame.depth) !== "leave") {
      handle?.release();
      handle = this.#find(frame, name, "resolve");
    }
    if (!handle) return undefined;
    const entry = new WalkEntry(frame, name, handle, isLink, this.#state);
    this.#current = entry;
    if (this.#mayEnter(entry) && this.#isPreserved(entry)) {
      entry.prune();
      return undefined;
    }
    if (entry.depth === 0) this.#root = entry;
    return entry;
  }

  /** Goes below an entry that has been visited, or else finishes it. */
  #moveOn(entry: WalkEntry): Steps<void> | undefined {
    const { namesToVisit, onLeave } = entry;
    if (this.#mayEnter(entry) && namesToVisit?.length !== 0) return this.#enter(entry);
    if (onLeave) {
      // `onLeave` may write a mode, so the entry stays the current one for another turn.
      entry.onLeave = undefined;
      onLeave();
    } else {
      this.#current = undefined;
      this.#release(entry);
    }
    return undefined;
  }

  #enter(entry: WalkEntry): Steps<void> | undefined {
    const { handle, mode, namesToVisit } = entry;
    entry.prune();
    let frame: Frame;
    try {
      if (this.#isLoop(handle)) return undefined;
      frame = new Frame(entry, handle.enter(mode, !namesToVisit), namesToVisit);
    } catch (cause) {
      entry.fail("list", cause);
      return undefined;
    }
    this.#frames.push(frame);
    this.#current = undefined;
    return namesToVisit ? undefined : this.#list(frame, entry);
  }

  *#list(frame: Frame, entry: WalkEntry): Steps<void> {
    try {
      yield* frame.list(this.#timer, this.#settings.skipsStatOfFiles ?? false);
    } catch (cause) {
      this.#settings.signal?.throwIfAborted();
      entry.fail("list", cause);
    }
  }

  #find(frame: Frame, name: string, stage: "access" | "resolve"): Handle | undefined {
    try {
      return frame.find(name, stage === "resolve");
    } catch (cause) {
      const { prefix, relativePrefix, depth, entry } = frame;
      const [path, relativePath] = [prefix + name, depth === 0 ? "" : relativePrefix + name];
      const hasVanished = errorCode(cause) === "ENOENT" && depth > 0;
      this.#state.onFailure({ stage, path, relativePath, depth, cause, hasVanished, lockedOut: !!entry?.isLockedOut });
      return undefined;
    }
  }

  #linksAt(depth: number): LinkPolicy {
    return this.#settings.linksAt?.(depth) ?? (depth === 0 ? "enter" : "leave");
  }

  #mayEnter({ isDirectory, isLink, depth }: WalkEntry): boolean {
    return isDirectory && this.#settings.recursive && (!isLink || this.#linksAt(depth) === "enter");
  }

  /** Whether a directory must be left alone because it is, or cannot be told from, the root of the file system. */
  #isPreserved(entry: WalkEntry): boolean {
    const { preserveRoot, backend } = this.#settings;
    try {
      if (!preserveRoot || !backend.isTop(entry.handle, entry.isLink || entry.depth === 0)) return false;
    } catch (cause) {
      entry.fail("access", cause);
      return true;
    }
    entry.fail("root", systemError("EPERM", "it is the root of the file system"));
    return true;
  }

  /**
   * Whether the walk is already inside this directory, which following a link can cause. GNU passes over such a loop in
   * silence.
   */
  #isLoop(handle: Handle): boolean {
    return this.#linksAt(1) === "enter" && this.#frames.some(({ entry }) => entry && isSameFile(entry.handle, handle));
  }
}

/** Walks a tree once. */
export function* walkTree(
  root: string,
  settings: WalkSettings,
  visit: (entry: WalkEntry) => void,
  onFailure: (failure: WalkFailure) => void,
): Steps<void> {
  const walk = new Walk(root, settings, onFailure);
  try {
    yield* walk.visitAll(visit);
  } finally {
    walk.close();
  }
}
