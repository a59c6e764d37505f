// A repair from start to end: a walk of the tree, and then one to whatever that walk postponed.
import {
  type ErrorCollector,
  formatOctal,
  hasVanished,
  type JobSettings,
  join,
  type Log,
  runJob,
  type Steps,
  showPath,
  systemError,
  type WalkEntry,
  type WalkFailure,
} from "../../fs/index.ts";
import { type Difference, Postponed } from "./postponed.ts";
import { namesLeadingTo } from "./selection.ts";
import { type Decision, opensUp, repairVisitor } from "./visitor.ts";

export function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

/** Something to write in the last pass, and the differences that it mends. A file is known by its identity. */
interface LateWrite {
  readonly identity?: string;
  readonly differences: readonly [Difference, ...Difference[]];
}

export class RepairRun {
  /** How many entries were compared with the mode that they should have. */
  checked = 0;
  readonly postponed: Postponed = new Postponed();
  /** The log for the first pass. */
  readonly log: Log<Difference>;
  readonly #root: string;
  readonly #settings: JobSettings;

  constructor(
    root: string,
    settings: JobSettings,
    failures: ErrorCollector,
    onDifference: (found: Difference) => void,
  ) {
    this.#root = root;
    this.#settings = settings;
    this.log = {
      count: (_, entries) => {
        this.checked += entries;
      },
      report: onDifference,
      fail: (failure) => {
        if (mayLeaveExposed(failure)) this.postponed.addExposed(this.relativePathOf(failure));
        failures.add(failure);
      },
    };
  }

  relativePathOf({ path, depth }: WalkFailure): string {
    return depth === 0 ? "" : path.slice(join(this.#root, "").length);
  }

  /** The postponed files whose names agree on a change. Each name of one that they disagree on is a failure. */
  *#agreedFiles(): Generator<LateWrite> {
    for (const [identity, wishes] of this.postponed.files) {
      const [first, ...rest] = wishes as [Difference];
      const rival = wishes.find(({ after }) => after !== first.after);
      if (!rival && first.after !== first.before) yield { identity, differences: [first, ...rest] };
      if (!rival) continue;
      for (const { path, before, after } of wishes) {
        const other = after === rival.after ? first : rival;
        const reason = `it should be ${formatOctal(after)}, but its hard link ${showPath(other.path)} should be ${formatOctal(other.after)}`;
        if (after === before) this.checked--;
        const change = { before, wanted: after };
        this.log.fail({
          stage: "write",
          path: join(this.#root, path),
          depth: 1,
          cause: systemError("EINVAL", reason),
          change,
        });
      }
    }
  }

  *lastPass(dryRun: boolean): Steps<void> {
    const directories = this.postponed.directories.map((difference): LateWrite => ({ differences: [difference] }));
    const writes = new Map([...this.#agreedFiles(), ...directories].map((write) => [write.differences[0].path, write]));
    const mended = (path: string): void => {
      for (const difference of writes.get(path)?.differences ?? []) {
        this.checked++;
        this.log.report(difference);
      }
    };
    if (dryRun || writes.size === 0) return [...writes.keys()].forEach(mended);

    const namesToVisit = namesLeadingTo(writes.keys());
    const decide = (entry: WalkEntry): Decision => {
      const { identity, differences } = writes.get(entry.relativePath) ?? {};
      const isSame = identity === undefined ? entry.isDirectory : identity === entry.identity();
      return { wanted: isSame ? differences?.[0].after : undefined, names: namesToVisit.get(entry.relativePath) ?? [] };
    };
    const task = { decide, dryRun, postponed: this.postponed, isLastPass: true };
    const log: Log<Difference> = { count() {}, report: ({ path }) => mended(path), fail: this.log.fail };
    yield* runJob(this.#root, { task, makeVisitor: repairVisitor }, this.#settings, log);
  }
}

/** Whether a failure may leave the group or others with rights that they should lose. */
function mayLeaveExposed(failure: WalkFailure): boolean {
  const { change } = failure;
  return !hasVanished(failure) && (!change || opensUp(change.wanted, change.before));
}
