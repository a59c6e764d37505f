// Running a visitor over a tree, on one thread or on several.
import type { System } from "../adapters/system.ts";
import { isAsync, type Steps } from "../steps.ts";
import { helpersFor, type WorkerFile } from "./threads/pool.ts";
import { spread } from "./threads/spread.ts";
import type { Log, VisitorMaker } from "./visitor.ts";
import { Walker, type WalkSettings } from "./walk.ts";

export interface Job<Task, Report> {
  readonly task: Task;
  readonly makeVisitor: VisitorMaker<Task, Report>;
  /** The program that serves the same maker on another thread. Only for a task that is plain data. */
  readonly worker?: WorkerFile | undefined;
}

export interface JobSettings extends WalkSettings {
  readonly system: System;
  /** The most threads to use, the caller's included. */
  readonly threads?: number | undefined;
}

export function* runJob<Task, Report>(
  root: string,
  job: Job<Task, Report>,
  settings: JobSettings,
  log: Log<Report>,
): Steps<void> {
  const { task, makeVisitor, worker } = job;
  const mayShare = worker && settings.recursive && settings.system.isOwn && (yield* isAsync());
  const helpers = mayShare ? helpersFor(settings.threads) : 0;
  if (worker && helpers > 0) return yield* spread(root, { task, makeVisitor, worker, helpers }, settings, log);
  yield* new Walker(settings, makeVisitor(task, log), log.fail).walkRoot(root);
}
