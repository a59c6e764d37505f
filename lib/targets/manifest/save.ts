import {
  checkFileOptions,
  ENTER,
  ErrorCollector,
  fileType,
  formatOctal,
  isSymlink,
  type Log,
  type PathInput,
  requireModes,
  run,
  runJob,
  runSync,
  type Steps,
  toPath,
  type Visitor,
  WALK_OPTIONS,
  type WalkOptions,
  walkSettings,
} from "../../fs/index.ts";
import { checkPatterns, compilePatterns } from "../../rules/index.ts";
import { escapeName, MTREE_TYPES } from "./names.ts";

/** The options of `saveModes`. */
export interface SaveOptions extends WalkOptions {
  /** Globs for entries to leave out, with all below them. */
  readonly exclude?: string | readonly string[] | undefined;
}

function saveVisitor(exclude: readonly string[], log: Log<string>): Visitor {
  const isExcluded = compilePatterns(exclude);
  const typeNames = new Map(Object.entries(MTREE_TYPES).map(([name, type]) => [type, name]));
  return {
    // biome-ignore lint/correctness/useYield: a visit that only reads has nothing to wait for.
    *visit(entry) {
      const { relativePath, stat, mode, depth } = entry;
      if (isSymlink(stat.mode) || (depth > 0 && isExcluded(entry))) return undefined;
      const path = depth === 0 ? "." : `./${escapeName(relativePath)}`;
      log.count("unchanged", 1);
      log.report(`${path} type=${typeNames.get(fileType(stat.mode))} mode=${formatOctal(mode)}\n`);
      return ENTER;
    },
  };
}

export function* saveSteps(
  input: PathInput,
  options: SaveOptions,
  onProgress?: (entries: number) => void,
): Steps<string> {
  checkFileOptions(options, { ...WALK_OPTIONS, exclude: ["patterns", () => true] });
  const [root, exclude] = [toPath(input), checkPatterns(options.exclude ?? [])];
  const settings = walkSettings({ ...options, preserveRoot: false });
  requireModes(settings.system, "saved");
  const failures = new ErrorCollector(options.onError);
  const lines: string[] = [];
  yield* runJob(root, { task: exclude, makeVisitor: saveVisitor }, settings, {
    count: (_, entries) => onProgress?.(entries),
    report: (line) => lines.push(line),
    fail: failures.add,
  });
  failures.settle({});
  // The space after a path sorts before all that a name can hold, so a directory comes before its entries.
  return `#mtree\n${lines.sort().join("")}`;
}

/**
 * The modes of a tree as an mtree manifest, sorted so that it diffs well. Links are left out.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { saveModes } from "modebits/rules";
 *
 * mkdirSync("dist", { mode: 0o700 });
 * writeFileSync("dist/run me", "", { mode: 0o700 });
 * assert.equal(await saveModes("dist"), "#mtree\n. type=dir mode=0700\n./run\\040me type=file mode=0700\n");
 * ```
 */
export function saveModes(root: PathInput, options: SaveOptions = {}): Promise<string> {
  return run(saveSteps(root, options));
}

/** As {@linkcode saveModes}, synchronously. */
export function saveModesSync(root: PathInput, options: SaveOptions = {}): string {
  return runSync(saveSteps(root, options));
}
