// A walk on several threads. The caller's goes through the directories, and shares out their files in parcels.
import { fileError, systemError } from "../../errors.ts";
import type { Step, Steps } from "../../steps.ts";
import { mayBeMangled } from "../by-path.ts";
import type { Log, VisitorMaker } from "../visitor.ts";
import { type Frame, Walker, type WalkSettings } from "../walk.ts";
import { Backlog } from "./backlog.ts";
import { ParcelVisitor } from "./parcel.ts";
import { Pool, type WorkerFile } from "./pool.ts";

interface SharedJob<Task, Report> {
  readonly task: Task;
  readonly makeVisitor: VisitorMaker<Task, Report>;
  readonly worker: WorkerFile;
  readonly helpers: number;
}

/** A worker takes as long to start as this many entries take to change, so a smaller tree starts none. */
const LARGE_TREE = 5000;

/** Only an async walk has threads. */
function waitingFor(promise: () => Promise<void>): Step<void> {
  return { sync() {}, async: promise };
}

class Spread<Task, Report> {
  readonly #root: string;
  readonly #settings: WalkSettings;
  readonly #backlog: Backlog<Report>;
  readonly #walker: Walker;
  readonly #pool: Pool<Task, Report>;
  #helpersToStart: number;
  #listed = 0;

  constructor(root: string, job: SharedJob<Task, Report>, settings: WalkSettings, log: Log<Report>) {
    const { task, makeVisitor, worker, helpers } = job;
    const ownShare = new ParcelVisitor(settings.backend, makeVisitor, task);
    this.#root = root;
    this.#pool = new Pool(worker, task, settings.backend.kind);
    this.#helpersToStart = helpers;
    this.#settings = settings;
    this.#backlog = new Backlog(log, (ticket) => {
      if (!this.#pool.offer(ticket)) ticket.outcome = ownShare.visit(ticket.runs, () => !settings.signal?.aborted);
    });
    const inTurn = this.#backlog.log;
    this.#walker = new Walker({ ...settings, notesDirectories: true }, makeVisitor(task, inTurn), inTurn.fail);
  }

  *run(): Steps<void> {
    const { timer, signal } = this.#settings;
    const backlog = this.#backlog;
    try {
      let frame = this.#counted(yield* this.#walker.examine(this.#walker.outside, this.#root));
      while (frame) {
        if (this.#listed >= LARGE_TREE && this.#helpersToStart > 0) {
          // On Deno, starting one holds up this thread for several slices, so it gets a turn of its own.
          yield timer.pause();
          this.#helpersToStart--;
          this.#pool.grow();
        }
        frame = yield* this.#advance(frame);
        if (backlog.canSettle || backlog.isFull) yield* this.#settle(() => backlog.isFull);
        if (timer.isDue()) yield timer.pause();
        this.#checkHealth();
      }
      yield* this.#settle(() => !backlog.isEmpty);
    } finally {
      yield waitingFor(() => this.#pool.stop());
      this.#walker.closeAll();
      // Whoever stopped the walk still hears of every change that was made.
      while (signal?.aborted && !backlog.isEmpty) yield* backlog.settle();
    }
  }

  /** Takes the next name of a directory, or its next files, and gives the directory to go on with. */
  *#advance(frame: Frame): Steps<Frame | undefined> {
    const name = frame.names.at(-1);
    if (name === undefined) {
      this.#backlog.addLeave(frame);
      return frame.depth > 1 ? (frame.parent as Frame) : undefined;
    }
    const isFile = (other: string): boolean => !frame.subdirectories.has(other) && !mayBeMangled(other);
    const { address } = frame.directory;
    if (address && this.#pool.isReady && isFile(name)) {
      this.#backlog.addFiles(frame, address, isFile);
      return frame;
    }
    frame.names.pop();
    return this.#counted(yield* this.#walker.examine(frame, name)) ?? frame;
  }

  #counted(frame: Frame | undefined): Frame | undefined {
    this.#listed += frame?.names.length ?? 0;
    return frame;
  }

  /** Finishes all that can be finished, and waits for more for as long as it `mustWait`. */
  *#settle(mustWait: () => boolean): Steps<void> {
    const { timer } = this.#settings;
    const backlog = this.#backlog;
    while (backlog.canSettle || mustWait()) {
      this.#checkHealth();
      if (!backlog.canSettle) backlog.dispatch();
      if (backlog.canSettle) yield* backlog.settle(this.#walker);
      else yield waitingFor(() => this.#pool.news());
      if (timer.isDue()) yield timer.pause();
    }
  }

  #checkHealth(): void {
    this.#settings.signal?.throwIfAborted();
    const failure = this.#pool.failure;
    if (failure)
      throw fileError("finish", this.#root, Object.assign(systemError("EIO", "a worker thread died"), failure));
  }
}

export function spread<Task, Report>(
  root: string,
  job: SharedJob<Task, Report>,
  settings: WalkSettings,
  log: Log<Report>,
): Steps<void> {
  return new Spread(root, job, settings, log).run();
}
