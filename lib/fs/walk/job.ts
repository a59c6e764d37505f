// Running a visitor over a tree.
import type { System } from "../adapters/system.ts";
import type { Steps } from "../steps.ts";
import type { Log, VisitorMaker } from "./visitor.ts";
import { Walker, type WalkSettings } from "./walk.ts";

export interface Job<Task, Report> {
  readonly task: Task;
  readonly makeVisitor: VisitorMaker<Task, Report>;
}

export interface JobSettings extends WalkSettings {
  readonly system: System;
}

export function runJob<Task, Report>(
  root: string,
  { task, makeVisitor }: Job<Task, Report>,
  settings: JobSettings,
  log: Log<Report>,
): Steps<void> {
  return new Walker(settings, makeVisitor(task, log), log.fail).walkRoot(root);
}
