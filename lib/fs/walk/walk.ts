// The walk under `chmodTree` and the command. It makes sync calls in short slices, which is several times faster than
// a promise for each call.
import { basename, dirname } from "node:path";
import { setImmediate } from "node:timers";
import type { Adapter, Descriptors, FileStat, SystemPath } from "../adapter.ts";
import { codeOf, fault } from "../errors.ts";
import { fromSystem, join, toSystem } from "../path.ts";
import { isDirectory, isSameFile, isSymlink, wholeMode } from "../stat.ts";
import { perform, type Step, type Steps } from "../steps.ts";
import { isShared, privatePath } from "./trust.ts";

/** Something that the walk has found. */
export interface Entry {
  readonly path: string;
  readonly name: string;
  readonly depth: number;
  /** The whole `st_mode`; for a link that was resolved, its target's. */
  readonly mode: number;
  readonly isLink: boolean;
  /** The path for system calls, which leads to this very file. It is good only during the visit. */
  readonly target: SystemPath;
}

/** Something that the walk could not do. */
export interface Failure {
  readonly stage: "access" | "resolve" | "list" | "root";
  readonly path: string;
  readonly depth: number;
  readonly cause: unknown;
  /** Whether the walk's own change took away the owner's right to read or search the directory concerned. */
  readonly lockedOut: boolean;
}

/** What to do on a walk. */
export interface Visitor {
  readonly recursive: boolean;
  readonly preserveRoot: boolean;
  readonly signal?: AbortSignal | undefined;
  /** For a symlink at `depth`: leave it, look at its target, or also walk below its target. */
  links(depth: number): "leave" | "resolve" | "enter";
  /** Deals with an entry, and gives the mode that it now has, or `undefined` to skip all below it. */
  visit(entry: Entry): number | undefined;
  fail(failure: Failure): void;
}

/** A directory that the walk is inside. */
interface Frame {
  readonly path: string;
  readonly stat: FileStat;
  readonly lockedOut: boolean;
  /** The path through which system calls reach its entries. */
  readonly via: string;
  readonly descriptor: number | undefined;
  /** Whether another user could swap its entries, so that each must be opened before it is trusted. */
  readonly shared: boolean;
  /** The names still to visit, last first. */
  readonly names: string[];
}

const SLICE_MS = 5;

/** Past this many UTF-16 units, at up to three bytes each, one more name might not fit in Linux's 4,096 bytes. */
const LONG_PATH = 1200;

const PAUSE: Step<void> = { sync: () => {}, async: () => new Promise((resolve) => setImmediate(resolve)) };

class Walk {
  readonly #adapter: Adapter;
  readonly #visitor: Visitor;
  readonly #descriptors: Descriptors | undefined;
  readonly #top: FileStat | undefined;
  readonly #stack: Frame[] = [];
  #deadline = performance.now() + SLICE_MS;
  /** The descriptor of the entry in hand, until it is closed or a frame takes it over. */
  #held: number | undefined;

  constructor(adapter: Adapter, visitor: Visitor) {
    this.#adapter = adapter;
    this.#visitor = visitor;
    this.#descriptors = visitor.recursive ? adapter.descriptors?.() : undefined;
    this.#top = this.#descriptors && adapter.statSync("/", true);
  }

  *steps(root: string): Steps<void> {
    const stack = this.#stack;
    try {
      if (this.#examine(undefined, root)) yield* this.#list();
      for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
        const name = frame.names.pop();
        if (name === undefined) this.#close(stack.pop()?.descriptor);
        else if (this.#examine(frame, name)) yield* this.#list();
        if (performance.now() > this.#deadline) yield* this.#pause();
      }
    } finally {
      for (const frame of stack) this.#close(frame.descriptor);
    }
  }

  *#pause(): Steps<void> {
    yield PAUSE;
    this.#deadline = performance.now() + SLICE_MS;
    this.#visitor.signal?.throwIfAborted();
  }

  #close(descriptor: number | undefined): void {
    if (descriptor !== undefined) this.#descriptors?.close(descriptor);
  }

  #release(): void {
    const held = this.#held;
    this.#held = undefined;
    this.#close(held);
  }

  /** The path through the descriptor that is held. */
  #pinned(): string {
    return (this.#descriptors as Descriptors).pathOf(this.#held as number);
  }

  /** Stats `path`; with `pin`, through a descriptor that is then held, so that a later swap cannot matter. */
  #look(path: string, follow: boolean, pin: boolean): FileStat {
    if (!pin || !this.#descriptors) return this.#adapter.statSync(toSystem(path), follow);
    this.#release();
    this.#held = this.#descriptors.open(toSystem(path), follow);
    return this.#descriptors.stat(this.#held);
  }

  /** Visits one entry, and says whether it has been entered as a directory. */
  #examine(parent: Frame | undefined, name: string): boolean {
    const visitor = this.#visitor;
    visitor.signal?.throwIfAborted();
    const depth = this.#stack.length;
    const path = parent ? join(parent.path, name) : name;
    const direct = parent ? join(parent.via, name) : name;
    try {
      let stage: Failure["stage"] = "access";
      let stat: FileStat;
      let mode: number;
      let isLink: boolean;
      let enters: boolean;
      try {
        stat = this.#look(direct, false, parent?.shared ?? true);
        isLink = isSymlink(wholeMode(stat));
        const links = isLink ? visitor.links(depth) : "enter";
        if (isLink && links !== "leave") {
          stage = "resolve";
          stat = this.#look(direct, true, true);
        }
        mode = wholeMode(stat);
        enters = visitor.recursive && isDirectory(mode) && links === "enter";
        if (enters && visitor.preserveRoot && this.#isTop(stat, direct, isLink || !parent)) {
          stage = "root";
          throw fault("EPERM", "it is the root of the file system");
        }
      } catch (error) {
        // A name with U+FFFD that leads nowhere has not vanished: the runtime has mangled it.
        const mangled = parent && stage === "access" && name.includes("\ufffd") && codeOf(error) === "ENOENT";
        const cause = mangled ? mangledName() : error;
        visitor.fail({ stage, path, depth, cause, lockedOut: parent?.lockedOut ?? false });
        return false;
      }

      const target = toSystem(this.#held === undefined ? direct : this.#pinned());
      const after = visitor.visit({ path, name: parent ? name : basename(name), depth, mode, isLink, target });
      if (!enters || after === undefined) return false;
      // Only links can make a loop worth guarding against, and GNU passes over one in silence.
      if (visitor.links(1) === "enter" && this.#stack.some((frame) => isSameFile(frame.stat, stat))) return false;
      return this.#enter(parent, path, direct, stat, after);
    } finally {
      this.#release();
    }
  }

  #isTop(stat: FileStat, direct: string, mayBeAnywhere: boolean): boolean {
    if (this.#top) return isSameFile(stat, this.#top);
    if (!mayBeAnywhere) return false;
    const real = fromSystem(this.#adapter.realPathSync(toSystem(direct)));
    return dirname(real) === real;
  }

  /** Pushes the frame of a directory, choosing how its entries will be reached. */
  #enter(parent: Frame | undefined, path: string, direct: string, stat: FileStat, after: number): boolean {
    const before = wholeMode(stat);
    const lockedOut = (before & ~after & 0o500) !== 0;
    let via = direct;
    let shared = false;
    if (this.#descriptors) {
      const { user } = this.#descriptors;
      // An entry is held already if it is the root, or was reached through a link or a shared directory.
      let safe = this.#held === undefined ? direct : undefined;
      shared = isShared(stat, before | after, user);
      if (!parent && !shared) safe = privatePath(this.#adapter, this.#pinned(), stat, user);
      shared ||= safe === undefined;
      if (safe !== undefined && !shared && safe.length < LONG_PATH) {
        via = safe;
        this.#release();
      } else {
        try {
          this.#held ??= this.#descriptors.open(toSystem(direct), false);
        } catch (cause) {
          this.#visitor.fail({ stage: "list", path, depth: this.#stack.length, cause, lockedOut });
          return false;
        }
        via = this.#pinned();
      }
    }
    this.#stack.push({ path, stat, lockedOut, via, descriptor: this.#held, shared, names: [] });
    this.#held = undefined;
    return true;
  }

  /** Reads the names of the directory just entered. All are read first, so that only one stream is ever open. */
  *#list(): Steps<void> {
    const adapter = this.#adapter;
    const { path, via, names, lockedOut } = this.#stack.at(-1) as Frame;
    const target = toSystem(via);
    const depth = this.#stack.length;
    const suspects = new Set<string>();
    const failures: Failure[] = [];
    try {
      const sync = (): Iterable<SystemPath> => adapter.listSync(target);
      for (const raw of yield* perform({ sync, async: async () => await (adapter.list?.(target) ?? sync()) })) {
        const name = fromSystem(raw);
        // Two names that the runtime has mangled into one: at most one of them is real.
        if (suspects.has(name))
          failures.push({ stage: "access", path: join(path, name), depth, cause: mangledName(), lockedOut });
        else names.push(name);
        if (name.includes("\ufffd")) suspects.add(name);
        if (names.length % 256 === 0 && performance.now() > this.#deadline) yield* this.#pause();
      }
    } catch (cause) {
      this.#visitor.signal?.throwIfAborted();
      failures.push({ stage: "list", path, depth: depth - 1, cause, lockedOut });
    }
    names.reverse();
    for (const failure of failures) this.#visitor.fail(failure);
  }
}

function mangledName(): Error {
  return fault("EILSEQ", "this runtime cannot reach a name that is not UTF-8");
}

/** Walks `root`, visiting each directory before its entries. */
export function walk(root: string, adapter: Adapter, visitor: Visitor): Steps<void> {
  return new Walk(adapter, visitor).steps(root);
}

/** Sets an entry's mode, and gives the mode that it then has. */
export function writeMode(adapter: Adapter, entry: Entry, mode: number): number {
  adapter.chmodSync(entry.target, mode);
  // The system drops special bits in silence; the others it sets or refuses.
  return mode & 0o7000 ? wholeMode(adapter.statSync(entry.target, true)) & 0o7777 : mode;
}
