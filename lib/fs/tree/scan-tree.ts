import { checkCount } from "../../internal/arguments.ts";
import { checkFileOptions, FUNCTION } from "../options.ts";
import { type PathInput, toPath } from "../path.ts";
import { run, runSync, type Steps } from "../steps.ts";
import { WalkEntry } from "../walk/entry.ts";
import { Walk } from "../walk/walk.ts";
import { ErrorCollector } from "./failures.ts";
import { passes, type TreeEntry, toTreeEntry, WALK_OPTIONS, type WalkOptions, walkSettings } from "./options.ts";

/** The options of `scanTree`. */
export interface ScanOptions extends WalkOptions {
  /** False skips an entry and all below it. */
  readonly filter?: ((entry: TreeEntry) => boolean) | undefined;
}

/** Yields the entries. Between them it yields the steps that the caller must run before the scan can go on. */
function* scan(input: PathInput, options: ScanOptions): Generator<TreeEntry | Steps<void>, void> {
  checkFileOptions(options, { ...WALK_OPTIONS, filter: FUNCTION });
  const { filter, onError } = options;
  const failures = new ErrorCollector(onError);
  const walk = new Walk(toPath(input), walkSettings({ ...options, preserveRoot: false }), failures.add);
  try {
    for (let found = walk.next(); found; found = walk.next()) {
      if (found instanceof WalkEntry) {
        const entry = toTreeEntry(found);
        if (!filter || passes(filter, entry)) yield entry;
        else found.prune();
      } else yield found;
    }
  } finally {
    walk.close();
  }
  failures.settle({});
}

/**
 * The entries of a tree, each directory before its own. Links are given and never followed, unless one is the root. It
 * changes nothing, and leaving the loop frees all that it holds. Failures are handled as by `chmodTree`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { scanTree } from "modebits/fs";
 *
 * mkdirSync("site");
 * writeFileSync("site/index.html", "");
 * const found: string[] = [];
 * for await (const { relativePath, type } of scanTree("site")) found.push(`${type} ${relativePath}`);
 * assert.deepEqual(found, ["directory ", "file index.html"]);
 * ```
 */
export async function* scanTree(
  root: PathInput,
  options: ScanOptions = {},
): AsyncGenerator<TreeEntry, void, undefined> {
  checkCount(arguments, 2);
  for (const found of scan(root, options)) {
    if ("path" in found) yield found;
    else await run(found);
  }
}

/** As {@linkcode scanTree}, synchronously. */
export function* scanTreeSync(root: PathInput, options: ScanOptions = {}): Generator<TreeEntry, void, undefined> {
  checkCount(arguments, 2);
  for (const found of scan(root, options)) {
    if ("path" in found) yield found;
    else runSync(found);
  }
}
