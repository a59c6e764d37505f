// Starting, feeding and stopping worker threads.

import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import process from "node:process";
import type { Worker } from "node:worker_threads";
import { RUNTIME } from "../../../internal/runtime.ts";
import { isGranted } from "../../adapters/permissions.ts";
import type { Backend } from "../backend.ts";
import type { Outcome, Run } from "./parcel.ts";
import type { Briefing } from "./serve.ts";

/**
 * A worker's program: the file `name` in the folder of the module at the URL `beside`, with that module's extension.
 * The name starts with "modebits", since in a user's bundle that folder is theirs.
 */
export interface WorkerFile {
  readonly beside: string;
  readonly name: `modebits-${string}-worker`;
}

/** A parcel, which gets its outcome once some thread has visited it. */
export interface Ticket<Report> {
  readonly runs: Run[];
  outcome?: Outcome<Report>;
}

interface Helper<Report> {
  readonly worker: Worker;
  readonly finished: Int32Array;
  /** The parcels that it has not answered, oldest first. */
  readonly owed: Ticket<Report>[];
  isReady: boolean;
  sent: number;
}

/** More threads than this gain little, since one of them reads every directory. */
const USUAL_THREADS = 4;

/** Enough that a worker is never idle while the caller's thread is busy with a parcel of its own. */
const PARCELS_AHEAD = 3;

/** How many workers a walk may start. A sandbox that might refuse one, or ask about it, gets none. */
export function helpersFor(threads: number = USUAL_THREADS): number {
  return isGranted("read") && isGranted("write") ? Math.min(threads, availableParallelism()) - 1 : 0;
}

function sharedCounter(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

export class Pool<Task, Report> {
  /** Why a worker died after it was ready. */
  failure: { readonly cause: unknown } | undefined;
  readonly #helpers: Helper<Report>[] = [];
  readonly #file: WorkerFile;
  readonly #briefing: Omit<Briefing<Task>, "finished">;
  #wake: (() => void) | undefined;

  constructor(file: WorkerFile, task: Task, backend: Backend["kind"]) {
    this.#file = file;
    this.#briefing = { task, backend, stop: sharedCounter() };
  }

  /** Starts one more worker, without waiting for it. One that cannot start is done without. */
  grow(): void {
    const { beside, name } = this.#file;
    try {
      const url = new URL(name + (beside.endsWith(".ts") ? ".ts" : ".js"), beside);
      if (existsSync(url)) this.#start(url, { ...this.#briefing, finished: sharedCounter() });
    } catch {
      // The module has no file of its own, or the runtime no threads.
    }
  }

  #start(url: URL, workerData: Briefing<Task>): void {
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    // The program's own options, such as --import and --input-type, are not for this file. Node warns of `node:ffi` once
    // on each thread, which would keep a worker from the native calls that this thread has.
    const usesNodeFfi = workerData.backend === "native" && RUNTIME === "node";
    const execArgv = usesNodeFfi ? ["--disable-warning=ExperimentalWarning"] : [];
    const worker = new Worker(url, { workerData, execArgv });
    const helper: Helper<Report> = { worker, finished: workerData.finished, owed: [], isReady: false, sent: 0 };
    worker.on("message", (message: boolean | Outcome<Report>) => {
      if (typeof message === "boolean") helper.isReady = message;
      else (helper.owed.shift() as Ticket<Report>).outcome = message;
      this.#wake?.();
    });
    const lose = (cause: unknown): void => {
      if (helper.isReady) this.failure ??= { cause };
      helper.isReady = false;
      this.#wake?.();
    };
    worker.on("error", lose).on("exit", (status) => lose(new Error(`The thread exited with status ${status}`)));
    this.#helpers.push(helper);
  }

  get isReady(): boolean {
    return this.#helpers.some((helper) => helper.isReady);
  }

  /** Gives a parcel to a worker that is short of work, and says whether there was one. */
  offer(ticket: Ticket<Report>): boolean {
    const helper = this.#helpers.find(
      ({ isReady, sent, finished }) => isReady && sent - Atomics.load(finished, 0) < PARCELS_AHEAD,
    );
    if (!helper) return false;
    helper.worker.postMessage(ticket.runs);
    helper.owed.push(ticket);
    helper.sent++;
    return true;
  }

  /** Waits until a worker answers or dies. */
  news(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  /** Ends the workers. Afterwards none touches a file, so the directories that they were using can be closed. */
  async stop(): Promise<void> {
    Atomics.store(this.#briefing.stop, 0, 1);
    while (this.#helpers.some(({ isReady, owed }) => isReady && owed.length > 0)) await this.news();
    // One that is still starting has touched nothing, and is not worth waiting for.
    const endings = this.#helpers.map(({ worker, isReady }) => ({ isReady, ended: worker.terminate() }));
    await Promise.all(endings.map(({ isReady, ended }) => isReady && ended));
  }
}
