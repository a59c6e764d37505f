// A parcel is some files to visit, on whichever thread is free. Directories are always visited by the caller's thread.
import { runSync, type Steps } from "../../steps.ts";
import type { Address, Backend } from "../backend.ts";
import type { Place } from "../entry.ts";
import { timeSlices } from "../slices.ts";
import type { Visitor, VisitorMaker } from "../visitor.ts";
import { Walker } from "../walk.ts";

/** Names that follow each other in one directory. */
export interface Run extends Place {
  readonly address: Address;
  readonly names: string[];
}

/** A report, or a name that is handed back for the caller's thread to visit in its turn. */
export type Result<Report> = { readonly report: Report } | { readonly name: string };

export interface Outcome<Report> {
  changed: number;
  unchanged: number;
  /** For each run. */
  readonly results: Result<Report>[][];
}

/**
 * Visits parcels. What depends on the order of the walk is handed back: a directory, a file with other names, and
 * whatever fails, so that its error is made as on one thread.
 */
export class ParcelVisitor<Task, Report> {
  readonly #backend: Backend;
  readonly #walker: Walker;
  #outcome: Outcome<Report> = { changed: 0, unchanged: 0, results: [] };
  #handsBack = false;

  constructor(backend: Backend, makeVisitor: VisitorMaker<Task, Report>, task: Task) {
    const handBack = (): void => {
      this.#handsBack = true;
    };
    const visitor = makeVisitor(task, {
      count: (kind, entries) => {
        this.#outcome[kind] += entries;
      },
      report: (report) => this.#outcome.results.at(-1)?.push({ report }),
      fail: handBack,
    });
    const filesOnly: Visitor = {
      visit(entry) {
        if (!entry.isDirectory && !entry.hasOtherNames) return visitor.visit(entry);
        handBack();
        return NOTHING_TO_DO;
      },
    };
    this.#backend = backend;
    this.#walker = new Walker(
      { backend, timer: timeSlices(), recursive: false, preserveRoot: false },
      filesOnly,
      handBack,
    );
  }

  /** Visits the parcel's names for as long as `goesOn`. */
  visit(parcel: readonly Run[], goesOn: () => boolean): Outcome<Report> {
    this.#outcome = { changed: 0, unchanged: 0, results: [] };
    for (const run of parcel) runSync(this.#visitRun(run, goesOn));
    return this.#outcome;
  }

  *#visitRun({ prefix, relativePrefix, depth, address, names }: Run, goesOn: () => boolean): Steps<void> {
    const scope = { prefix, relativePrefix, depth, directory: this.#backend.attach(address) };
    const results: Result<Report>[] = [];
    this.#outcome.results.push(results);
    for (const name of names) {
      this.#handsBack = !goesOn();
      if (!this.#handsBack) yield* this.#walker.examine(scope, name);
      if (this.#handsBack) results.push({ name });
    }
  }
}

/** An operation that has ended already. */
const NOTHING_TO_DO = [].values() as unknown as Steps<undefined>;
