// What `chmodTree` does with each entry.
import type { Mode } from "../../mode/index.ts";
import { type CheckedChange, type ModeChange, modeAfter } from "../change.ts";
import { isSymlink } from "../stat.ts";
import type { WalkEntry } from "../walk/entry.ts";
import { ENTER, type Log, type Visitor } from "../walk/visitor.ts";

/** Without the two functions it is plain data. */
export interface ChmodTask {
  readonly files?: CheckedChange | undefined;
  readonly directories?: CheckedChange | undefined;
  /** In the place of `files` and `directories`. */
  readonly choose?: ((entry: WalkEntry) => CheckedChange | undefined) | undefined;
  readonly filter?: ((entry: WalkEntry) => boolean) | undefined;
  readonly dryRun: boolean;
  readonly reportsChanges: boolean;
}

export function chmodVisitor(task: ChmodTask, log: Log<ModeChange>): Visitor {
  const { files, directories, choose, filter, dryRun, reportsChanges } = task;
  return {
    *visit(entry) {
      if (isSymlink(entry.stat.mode) || filter?.(entry) === false) return undefined;
      const { mode: before, isDirectory } = entry;
      const change = choose ? choose(entry) : isDirectory ? directories : files;
      const wanted = change === undefined ? before : modeAfter(change, before, isDirectory);
      try {
        if (wanted !== before && !dryRun) yield* entry.setMode(wanted);
      } catch (cause) {
        log.fail({ stage: "write", path: entry.path, depth: entry.depth, cause });
        return ENTER;
      }
      const after = dryRun ? wanted : entry.mode;
      log.count(after === before ? "unchanged" : "changed", 1);
      if (reportsChanges && after !== before)
        log.report({ path: entry.path, before: before as Mode, after: after as Mode });
      return ENTER;
    },
  };
}
