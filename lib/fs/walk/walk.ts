// The order in which a tree is visited: depth first, a directory before its entries.
import type { SystemPath } from "../adapter.ts";
import { systemError } from "../errors.ts";
import { fromSystem, join } from "../path.ts";
import { isSymlink } from "../stat.ts";
import { perform, type Steps } from "../steps.ts";
import { type Backend, type Directory, type Handle, isSameFile } from "./backend.ts";
import { type Place, type ProvenChanges, WalkEntry } from "./entry.ts";
import type { SliceTimer } from "./slices.ts";
import type { Descent, Visitor, WalkFailure } from "./visitor.ts";

export interface WalkSettings {
  readonly backend: Backend;
  readonly timer: SliceTimer;
  readonly recursive: boolean;
  readonly preserveRoot: boolean;
  readonly signal?: AbortSignal | undefined;
  /** Whether to note which names seem to be directories. */
  readonly notesDirectories?: boolean;
}

/** Somewhere to look for names: a directory, or for a root the whole file system. */
export interface Scope extends Place {
  readonly directory: Pick<Directory, "find">;
  readonly parent?: Scope;
  readonly handle?: Handle;
  readonly lockedOut?: boolean;
}

/** A directory that the walk is inside. */
export interface Frame extends Scope {
  readonly directory: Directory;
  readonly parent: Scope;
  readonly handle: Handle;
  readonly descent: Descent;
  /** The names still to visit, last first. */
  readonly names: string[];
  readonly subdirectories: Set<string>;
}

const OWNER_READ_AND_SEARCH = 0o500;

export class Walker {
  /** The scope of a root. */
  readonly outside: Scope;
  readonly #settings: WalkSettings;
  readonly #visitor: Visitor;
  readonly #fail: (failure: WalkFailure) => void;
  readonly #open = new Set<Frame>();
  readonly #proven: ProvenChanges = new Map();

  constructor(settings: WalkSettings, visitor: Visitor, fail: (failure: WalkFailure) => void) {
    this.outside = { prefix: "", relativePrefix: "", depth: 0, directory: settings.backend };
    this.#settings = settings;
    this.#visitor = visitor;
    this.#fail = fail;
  }

  /** Visits a whole tree. */
  *walkRoot(root: string): Steps<void> {
    try {
      yield* this.walk(this.outside, root);
    } finally {
      this.closeAll();
    }
  }

  /** Visits a name and all below it. */
  *walk(scope: Scope, name: string): Steps<void> {
    const { timer } = this.#settings;
    let current = (yield* this.examine(scope, name)) ?? scope;
    while (current !== scope) {
      const frame = current as Frame;
      const next = frame.names.pop();
      if (next === undefined) yield* this.leave(frame);
      current = next === undefined ? frame.parent : ((yield* this.examine(frame, next)) ?? frame);
      if (timer.isDue()) yield timer.pause();
    }
  }

  /** Visits one name. If the walk goes on below it, gives the directory with its names read. */
  *examine(scope: Scope, name: string): Steps<Frame | undefined> {
    const { signal, recursive } = this.#settings;
    signal?.throwIfAborted();
    let handle = this.#find(scope, name, "access");
    if (!handle) return undefined;
    let frame: Frame | undefined;
    try {
      const isLink = isSymlink(handle.stat.mode);
      const links = isLink ? this.#linksAt(scope.depth) : "enter";
      if (isLink && links !== "leave") {
        handle.release();
        handle = undefined;
        handle = this.#find(scope, name, "resolve");
        if (!handle) return undefined;
      }
      const entry = new WalkEntry(scope, name, handle, isLink, this.#proven);
      const enters = recursive && entry.isDirectory && links === "enter";
      if (enters && this.#isPreserved(entry, handle)) return undefined;
      const descent = yield* this.#visitor.visit(entry);
      if (!enters || !descent || this.#isLoop(scope, handle)) return undefined;
      frame = this.#enter(scope, entry, handle, descent);
      if (frame) yield* this.#list(frame, entry);
      else if (descent.leave) yield* descent.leave();
      return frame;
    } finally {
      if (!frame) handle?.release();
    }
  }

  /** Finishes a directory whose entries are all done. */
  *leave(frame: Frame): Steps<void> {
    this.#settings.signal?.throwIfAborted();
    if (frame.descent.leave) yield* frame.descent.leave();
    this.#close(frame);
  }

  /** Frees whatever a walk that was stopped still holds. */
  closeAll(): void {
    for (const frame of this.#open) this.#close(frame);
  }

  #close(frame: Frame): void {
    this.#open.delete(frame);
    frame.directory.close();
    frame.handle.release();
  }

  #linksAt(depth: number): "leave" | "resolve" | "enter" {
    return this.#visitor.links?.(depth) ?? (depth === 0 ? "enter" : "leave");
  }

  #find(
    { directory, prefix, depth, lockedOut = false }: Scope,
    name: string,
    stage: "access" | "resolve",
  ): Handle | undefined {
    try {
      return directory.find(name, stage === "resolve");
    } catch (cause) {
      this.#fail({ stage, path: prefix + name, depth, cause, lockedOut });
      return undefined;
    }
  }

  /** Whether a directory must be left alone because it is, or cannot be told from, the root of the file system. */
  #isPreserved({ path, depth, isLink }: WalkEntry, handle: Handle): boolean {
    const { preserveRoot, backend } = this.#settings;
    let failure: WalkFailure;
    try {
      if (!preserveRoot || !backend.isTop(handle, isLink || depth === 0)) return false;
      failure = { stage: "root", path, depth, cause: systemError("EPERM", "it is the root of the file system") };
    } catch (cause) {
      failure = { stage: "access", path, depth, cause };
    }
    this.#fail(failure);
    return true;
  }

  /** Only links can make a loop worth guarding against, and GNU passes over one in silence. */
  #isLoop(scope: Scope, handle: Handle): boolean {
    if (this.#linksAt(1) !== "enter") return false;
    for (let above: Scope | undefined = scope; above?.handle; above = above.parent) {
      if (isSameFile(above.handle, handle)) return true;
    }
    return false;
  }

  #enter(parent: Scope, entry: WalkEntry, handle: Handle, descent: Descent): Frame | undefined {
    const { path, depth } = entry;
    const lockedOut = (entry.stat.mode & ~entry.mode & OWNER_READ_AND_SEARCH) !== 0;
    let directory: Directory;
    try {
      directory = handle.enter(entry.mode, !descent.names);
    } catch (cause) {
      this.#fail({ stage: "list", path, depth, cause, lockedOut });
      return undefined;
    }
    const frame: Frame = {
      prefix: join(path, ""),
      relativePrefix: depth === 0 ? "" : `${entry.relativePath}/`,
      depth: depth + 1,
      directory,
      parent,
      handle,
      lockedOut,
      descent,
      names: descent.names ? [...descent.names] : [],
      subdirectories: new Set(),
    };
    this.#open.add(frame);
    return frame;
  }

  /** Reads all of a directory's names first, so that only one stream is ever open. */
  *#list(
    { directory, names, subdirectories, descent, lockedOut = false }: Frame,
    { path, depth }: WalkEntry,
  ): Steps<void> {
    const { timer, signal, notesDirectories } = this.#settings;
    const note = notesDirectories ? (name: SystemPath) => subdirectories.add(fromSystem(name)) : undefined;
    try {
      for (const name of descent.names ? [] : yield* perform(directory.list(note))) {
        names.push(fromSystem(name));
        if (names.length % 256 !== 0 || !timer.isDue()) continue;
        yield timer.pause();
        signal?.throwIfAborted();
      }
    } catch (cause) {
      signal?.throwIfAborted();
      this.#fail({ stage: "list", path, depth, cause, lockedOut });
    }
    names.reverse();
  }
}
