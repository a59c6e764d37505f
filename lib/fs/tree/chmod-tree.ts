import { checkCount, checkOptions, isRecord } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { lazy, memoized } from "../../internal/memo.ts";
import type { Mode } from "../../mode/index.ts";
import { resolveSystem } from "../adapters/system.ts";
import { type Change, type CheckedChange, checkChange, type ModeChange, modeAfter, readUmask } from "../change.ts";
import type { FileError } from "../errors.ts";
import { checkFileOptions, FUNCTION, UMASK } from "../options.ts";
import { type PathInput, toPath } from "../path.ts";
import { isSymlink } from "../stat.ts";
import { run, runSync, type Steps } from "../steps.ts";
import type { WalkEntry } from "../walk/entry.ts";
import { walkTree } from "../walk/walk.ts";
import { ErrorCollector } from "./failures.ts";
import { passes, type TreeEntry, toTreeEntry, WRITING_OPTIONS, type WritingOptions, walkSettings } from "./options.ts";

/**
 * One change for everything; one for directories and one for all else; or a function that chooses one for each entry.
 * What is left out, or gets `undefined`, is left alone.
 */
export type TreeChange<C = number | string, Files = C, Directories = C> =
  | Change<C>
  | { readonly files?: Change<Files> | undefined; readonly directories?: Change<Directories> | undefined }
  | ((entry: TreeEntry) => Change<C> | undefined);

/** The options of `chmodTree`. The callbacks are synchronous; one that throws ends the walk. */
export interface TreeOptions extends WritingOptions {
  /** The umask for an expression with no `ugoa`. The default is the process's. */
  readonly umask?: number | undefined;
  /** Called for each entry that was changed, or would be. */
  readonly onChange?: ((change: ModeChange) => void) | undefined;
  /** False skips an entry and all below it. */
  readonly filter?: ((entry: TreeEntry) => boolean) | undefined;
}

/** How many entries were changed, and how many were already right. Links and failures count as neither. */
export interface TreeResult {
  /** Entries that were written, or with `dryRun` would be. */
  readonly changed: number;
  /** Entries that were already right. */
  readonly unchanged: number;
}

/** What `chmodTree` throws once it has done all that it could. `code` and `path` are the first failure's. */
export interface TreeError extends AggregateError, FileError, TreeResult {
  /** Every failure, in order. */
  errors: FileError[];
}

/** Checks a `TreeChange`, and gives the function that chooses each entry's change. */
function checkTreeChange(change: unknown, umask: () => number): (entry: WalkEntry) => CheckedChange | undefined {
  const checkText = memoized((text) => checkChange(text, umask));
  const checkPart = (part: unknown): CheckedChange | undefined =>
    part === undefined ? undefined : typeof part === "string" ? checkText(part) : checkChange(part, umask);
  if (typeof change === "function") return (entry) => checkPart(change(toTreeEntry(entry)));
  if (!isRecord(change)) {
    const checked = checkChange(change, umask);
    return () => checked;
  }
  checkOptions(change, ["files", "directories"], "INVALID_INPUT");
  if (change.files === undefined && change.directories === undefined) {
    fail("INVALID_INPUT", "Expected a change for files, for directories or for both", change);
  }
  const [files, directories] = [checkPart(change.files), checkPart(change.directories)];
  return (entry) => (entry.isDirectory ? directories : files);
}

function* treeSteps(input: PathInput, change: unknown, options: TreeOptions = {}): Steps<TreeResult> {
  checkFileOptions(options, { ...WRITING_OPTIONS, umask: UMASK, onChange: FUNCTION, filter: FUNCTION });
  const { dryRun = false, onChange, filter } = options;
  const root = toPath(input);
  const umask = lazy(() => options.umask ?? readUmask(resolveSystem(options.adapter).adapter));
  const chooseChange = checkTreeChange(change, umask);
  const result = { changed: 0, unchanged: 0 };

  function record(entry: WalkEntry, before: number, after: number): void {
    if (after === before) result.unchanged++;
    else {
      result.changed++;
      onChange?.({ path: entry.path, before: before as Mode, after: after as Mode });
    }
  }

  function visit(entry: WalkEntry): void {
    if (isSymlink(entry.stat.mode) || (filter && !passes(filter, toTreeEntry(entry)))) {
      entry.prune();
      return;
    }
    const before = entry.mode;
    const chosen = chooseChange(entry);
    const wanted = chosen === undefined ? before : modeAfter(chosen, before, entry.isDirectory);
    if (wanted === before || dryRun) record(entry, before, wanted);
    else entry.setMode(wanted, () => record(entry, before, entry.mode));
  }

  const failures = new ErrorCollector(options.onError);
  yield* walkTree(root, walkSettings(options, true), visit, failures.add);
  return failures.settle(result);
}

/**
 * Changes a whole tree, leaving it as GNU `chmod -R` would. It never follows a link inside the tree, and writes no
 * entry that is already right. It goes on after a failure, then throws one {@linkcode TreeError}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { chmodTree } from "modebits/fs";
 *
 * mkdirSync("site", { mode: 0o700 });
 * writeFileSync("site/index.html", "", { mode: 0o600 });
 * assert.deepEqual(await chmodTree("site", { files: 0o644, directories: 0o755 }), { changed: 2, unchanged: 0 });
 * assert.deepEqual(await chmodTree("site", "a+rX"), { changed: 0, unchanged: 2 });
 * ```
 */
export async function chmodTree<
  const C extends number | string,
  const Files extends number | string,
  const Directories extends number | string,
>(root: PathInput, change: TreeChange<C, Files, Directories>, options?: TreeOptions): Promise<TreeResult> {
  checkCount(arguments, 3);
  return run(treeSteps(root, change, options));
}

/** As {@linkcode chmodTree}, synchronously. */
export function chmodTreeSync<
  const C extends number | string,
  const Files extends number | string,
  const Directories extends number | string,
>(root: PathInput, change: TreeChange<C, Files, Directories>, options?: TreeOptions): TreeResult {
  checkCount(arguments, 3);
  return runSync(treeSteps(root, change, options));
}
