import { checkFileOptions, FUNCTION } from "../options.ts";
import { type PathInput, toPath } from "../path.ts";
import { advance, advanceSync, type Step, type Steps } from "../steps.ts";
import { ENTER, type Visitor } from "../walk/visitor.ts";
import { Walker } from "../walk/walk.ts";
import { ErrorCollector } from "./failures.ts";
import { passes, type TreeEntry, toTreeEntry, WALK_OPTIONS, type WalkOptions, walkSettings } from "./options.ts";

/** The options of `scanTree`. */
export interface ScanOptions extends WalkOptions {
  /** False skips an entry and all below it. */
  readonly filter?: ((entry: TreeEntry) => boolean) | undefined;
}

/** A step that does nothing, but at which the scan stands while its caller has an entry. */
interface HandOver extends Step<void> {
  readonly entry: TreeEntry;
}

const NO_WORK: Step<void> = { sync() {}, async async() {} };

function* scanSteps(input: PathInput, options: ScanOptions): Steps<void> {
  checkFileOptions(options, { ...WALK_OPTIONS, filter: FUNCTION });
  const { filter, onError } = options;
  const root = toPath(input);
  const visitor: Visitor = {
    *visit(entry) {
      const shown = toTreeEntry(entry);
      if (filter && !passes(filter, shown)) return undefined;
      yield { entry: shown, ...NO_WORK } as HandOver;
      return ENTER;
    },
  };
  const failures = new ErrorCollector(onError);
  const walker = new Walker(walkSettings({ ...options, preserveRoot: false }), visitor, failures.add);
  yield* walker.walkRoot(root);
  failures.settle({});
}

/**
 * The entries of a tree, each directory before its own. Links are given and never followed, unless one is the root. It
 * changes nothing, and leaving the loop frees all that it holds. ErrorCollector are handled as by `chmodTree`.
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
  const steps = scanSteps(root, options);
  try {
    for (let state = steps.next(); !state.done; state = await advance(steps, state.value)) {
      if ("entry" in state.value) yield (state.value as HandOver).entry;
    }
  } finally {
    steps.return();
  }
}

/** As {@linkcode scanTree}, synchronously. */
export function* scanTreeSync(root: PathInput, options: ScanOptions = {}): Generator<TreeEntry, void, undefined> {
  const steps = scanSteps(root, options);
  try {
    for (let state = steps.next(); !state.done; state = advanceSync(steps, state.value)) {
      if ("entry" in state.value) yield (state.value as HandOver).entry;
    }
  } finally {
    steps.return();
  }
}
