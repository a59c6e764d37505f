// What the walk's users give it.
import type { Steps } from "../steps.ts";
import type { WalkEntry } from "./entry.ts";

/** Something that could not be done. */
export interface WalkFailure {
  readonly stage: "access" | "resolve" | "list" | "root" | "read" | "write";
  readonly path: string;
  readonly depth: number;
  readonly cause: unknown;
  /** Whether the walk's own change took away the owner's right to read or search the directory concerned. */
  readonly lockedOut?: boolean;
  /** For a write, the mode that the entry has and the one that it should have had. */
  readonly change?: { readonly before: number; readonly wanted: number };
}

/** How to go on below an entry, if it is a directory. */
export interface Descent {
  /** The names to visit, in place of all that it has. */
  readonly names?: readonly string[] | undefined;
  /** Runs once all below it is done, and not if the walk is stopped. */
  readonly leave?: (() => Steps<void>) | undefined;
}

export const ENTER: Descent = {};

export interface Visitor {
  /** Deals with an entry. Giving `undefined` skips all below it. */
  visit(entry: WalkEntry): Steps<Descent | undefined>;
  /** For a symlink at `depth`: leave it, look at its target, or also walk below it. By default only a root is entered. */
  links?(depth: number): "leave" | "resolve" | "enter";
}

/** Where a visitor's results go. They arrive in the order of the walk, on however many threads it runs. */
export interface Log<Report> {
  count(kind: "changed" | "unchanged", entries: number): void;
  /** A report is plain data. */
  report(report: Report): void;
  fail(failure: WalkFailure): void;
}

/** Makes a visitor from a description of its task. */
export type VisitorMaker<Task, Report> = (task: Task, log: Log<Report>) => Visitor;
