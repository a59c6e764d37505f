import { checkOptions, isRecord } from "../../internal/arguments.ts";
import { fail, show } from "../../internal/quote.ts";
import type { Mode } from "../../mode/mode.ts";
import { type FileType, fileType } from "../../mode/stat.ts";
import type { Adapter } from "../adapter.ts";
import { type Change, type ModeChange, type Rule, toRule } from "../change.ts";
import { codeOf, type FileError, fileError } from "../errors.ts";
import { adapterFrom, type ChmodOptions } from "../options.ts";
import { type PathInput, toPath } from "../path.ts";
import { isDirectory, isSymlink } from "../stat.ts";
import { run, runSync, type Steps } from "../steps.ts";
import { type Entry, type Failure, walk, writeMode } from "../walk/walk.ts";

/** One change for everything, or one for directories and one for all else. What is left out is left alone. */
export type TreeChange<C = number | string, Files = C, Directories = C> =
  Change<C> | { readonly files?: Change<Files> | undefined; readonly directories?: Change<Directories> | undefined };

/** What `filter` is shown. */
export interface TreeEntry {
  /** The root as it was given, with the entry's place in the tree appended. */
  readonly path: string;
  /** The last part of `path`. */
  readonly name: string;
  /** Never `"symlink"`: links are left alone. */
  readonly type: FileType;
  /** The mode before any change. */
  readonly mode: Mode;
  /** 0 for the root. */
  readonly depth: number;
}

/** The options of `chmodTree`. The callbacks are synchronous; one that throws ends the walk. */
export interface TreeOptions extends ChmodOptions {
  /** Counts and reports, and writes nothing. */
  readonly dryRun?: boolean | undefined;
  /** Called for each entry that was changed, or would be. */
  readonly onChange?: ((change: ModeChange) => void) | undefined;
  /** Takes each failure, in place of the {@linkcode TreeError} at the end. */
  readonly onError?: ((error: FileError) => void) | undefined;
  /** False skips an entry and all below it. */
  readonly filter?: ((entry: TreeEntry) => boolean) | undefined;
  /** Stops the walk, which then throws the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Refuses to walk `/`. The default is true. */
  readonly preserveRoot?: boolean | undefined;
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

const OPTION_TYPES = {
  umask: "number",
  dryRun: "boolean",
  onChange: "function",
  onError: "function",
  filter: "function",
  signal: "object",
  preserveRoot: "boolean",
};

const LOCKED_OUT =
  "; the change took away the directory's read or search permission:" +
  " give directories their own with { files, directories }, or use X";

function toTreeRule(change: unknown, umask: number | undefined, adapter: Adapter): Rule {
  if (!isRecord(change)) return toRule(change, umask, adapter);
  checkOptions(change, ["files", "directories"], "INVALID_INPUT");
  if (change.files === undefined && change.directories === undefined) {
    fail("INVALID_INPUT", "Expected a change for files, for directories or for both", change);
  }
  const ruleFor = (part: unknown): Rule => (part === undefined ? (mode) => mode : toRule(part, umask, adapter));
  const [files, directories] = [ruleFor(change.files), ruleFor(change.directories)];
  return (mode, directory) => (directory ? directories : files)(mode, directory);
}

function passes(filter: (entry: TreeEntry) => boolean, { path, name, mode, depth }: Entry): boolean {
  const verdict: unknown = filter({ path, name, type: fileType(mode), mode: (mode & 0o7777) as Mode, depth });
  // A promise is truthy, so an async filter would let everything through.
  if (verdict instanceof Promise) fail("INVALID_OPTION", "Expected filter to return a boolean, not a promise", filter);
  return Boolean(verdict);
}

function* treeSteps(input: PathInput, change: unknown, options: TreeOptions = {}): Steps<TreeResult> {
  const adapter = adapterFrom(options, OPTION_TYPES);
  const root = toPath(input);
  const rule = toTreeRule(change, options.umask, adapter);
  const errors: FileError[] = [];
  const { dryRun, onChange, onError = (error) => errors.push(error), filter, signal, preserveRoot = true } = options;
  const result = { changed: 0, unchanged: 0 };

  const report = (action: string, { path, depth, cause, lockedOut }: Omit<Failure, "stage">): void => {
    const code = codeOf(cause);
    // An entry that has vanished has no mode left to be wrong.
    if (code === "ENOENT" && depth > 0) return;
    onError(fileError(action, path, cause, code === "EACCES" && lockedOut && !dryRun ? LOCKED_OUT : ""));
  };

  yield* walk(root, adapter, {
    recursive: true,
    preserveRoot,
    signal,
    links: (depth) => (depth === 0 ? "enter" : "leave"),
    visit(entry) {
      if (isSymlink(entry.mode) || (filter && !passes(filter, entry))) return undefined;
      const before = entry.mode & 0o7777;
      let after = rule(before, isDirectory(entry.mode));
      try {
        if (after !== before && !dryRun) after = writeMode(adapter, entry, after);
      } catch (cause) {
        report("change the mode of", { ...entry, cause, lockedOut: false });
        return before;
      }
      if (after === before) result.unchanged++;
      else {
        result.changed++;
        onChange?.({ path: entry.path, before: before as Mode, after: after as Mode });
      }
      return after;
    },
    fail(failure) {
      if (failure.stage === "root" && failure.depth === 0) {
        const message = `Will not walk ${show(root)}, the root of the file system, without { preserveRoot: false }`;
        fail("PRESERVED_ROOT", message, input);
      }
      report(failure.stage === "list" ? "read the directory" : "access", failure);
    },
  });

  const [first] = errors;
  if (!first) return result;
  const more = errors.length > 1 ? `; and ${errors.length - 1} more failed` : "";
  throw Object.assign(new AggregateError(errors, first.message + more), { code: first.code, path: first.path }, result);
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
export function chmodTree<
  const C extends number | string,
  const Files extends number | string,
  const Directories extends number | string,
>(root: PathInput, change: TreeChange<C, Files, Directories>, options?: TreeOptions): Promise<TreeResult> {
  return run(treeSteps(root, change, options));
}

/** As {@linkcode chmodTree}, synchronously. */
export function chmodTreeSync<
  const C extends number | string,
  const Files extends number | string,
  const Directories extends number | string,
>(root: PathInput, change: TreeChange<C, Files, Directories>, options?: TreeOptions): TreeResult {
  return runSync(treeSteps(root, change, options));
}
