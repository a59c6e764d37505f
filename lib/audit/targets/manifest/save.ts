import {
  BOOLEAN,
  checkFileOptions,
  ErrorCollector,
  FUNCTION,
  isSymlink,
  ownersOf,
  type PathInput,
  requireModes,
  run,
  runSync,
  type Steps,
  sortInSlices,
  systemError,
  toPath,
  WALK_OPTIONS,
  type WalkEntry,
  type WalkOptions,
  walkSettings,
  walkTree,
} from "../../../fs/index.ts";
import { checkCount } from "../../../internal/arguments.ts";
import { fail } from "../../../internal/error.ts";
import { fileType, formatOctal } from "../../../mode/index.ts";
import { checkPatterns, compilePatterns } from "../../../rules/index.ts";
import type { AuditOptions } from "../../job.ts";
import { findSlipsIn } from "../../warnings/about-rules.ts";
import { LONGEST_PATH, MANIFEST_MEBIBYTES } from "./limits.ts";
import { END_MARKER, START_MARKER } from "./markers.ts";
import { escapeName, MTREE_TYPES } from "./names.ts";

/** The options of `saveModes`. */
export interface SaveOptions extends WalkOptions, Pick<AuditOptions<never>, "onWarning" | "onProgress"> {
  /** Globs for entries to leave out, with all below them. */
  readonly exclude?: string | readonly string[] | undefined;
  /** Also saves each entry's owner and group, as numbers. */
  readonly owners?: boolean | undefined;
}

const TYPE_NAMES = new Map(Object.entries(MTREE_TYPES).map(([name, type]) => [type, name]));

function formatLine({ relativePath, stat, mode, depth }: WalkEntry, withOwners: boolean | undefined): string {
  const path = depth === 0 ? "." : `./${escapeName(relativePath)}`;
  // Some systems have types that mtree has no name for.
  const type = TYPE_NAMES.get(fileType(stat.mode));
  const { uid, gid } = ownersOf(stat);
  const owners = withOwners ? ` uid=${uid} gid=${gid}` : "";
  return `${path}${type ? ` type=${type}` : ""}${owners} mode=${formatOctal(mode)}\n`;
}

function* saveSteps(input: PathInput, options: SaveOptions): Steps<string> {
  checkFileOptions(options, {
    ...WALK_OPTIONS,
    exclude: ["patterns", () => true],
    owners: BOOLEAN,
    onWarning: FUNCTION,
    onProgress: FUNCTION,
  });
  const [root, exclude] = [toPath(input), checkPatterns(options.exclude ?? [])];
  const isExcluded = compilePatterns(exclude);
  for (const warning of findSlipsIn(exclude, "--exclude")) options.onWarning?.(warning);
  const settings = walkSettings({ ...options, preserveRoot: false });
  requireModes(settings.system, "saved");
  const failures = new ErrorCollector(options.onError);
  const lines: string[] = [];
  const visit = (entry: WalkEntry): void => {
    if (isSymlink(entry.stat.mode) || (entry.depth > 0 && isExcluded(entry))) entry.prune();
    else if (entry.relativePath.length > LONGEST_PATH) {
      entry.prune();
      entry.fail("access", systemError("ENAMETOOLONG", `a manifest's paths have at most ${LONGEST_PATH} characters`));
    } else {
      lines.push(formatLine(entry, options.owners));
      options.onProgress?.(lines.length);
    }
  };
  yield* walkTree(root, settings, visit, failures.add);
  failures.settle({});
  const [start, end] = [`#mtree\n${START_MARKER}\n`, `${END_MARKER}\n`];
  if (lines.reduce((length, line) => length + line.length, start.length + end.length) > MANIFEST_MEBIBYTES << 20) {
    fail("TOO_LARGE", `The manifest would be over ${MANIFEST_MEBIBYTES} MiB: save the tree in parts`, input);
  }
  // The space after a path sorts before all that a name can hold, so a directory comes before its entries.
  const sorted = yield* sortInSlices(lines, (line) => line);
  return start + sorted.join("") + end;
}

/**
 * The modes of a tree as an mtree manifest, sorted so that it diffs well. Links are left out. Its last line marks
 * the end, so that a restore can refuse a copy that was cut short.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { saveModes } from "modebits/rules";
 *
 * mkdirSync("dist", { mode: 0o700 });
 * writeFileSync("dist/run me", "", { mode: 0o700 });
 * const lines = (await saveModes("dist")).split("\n");
 * assert.deepEqual(lines.slice(2, 4), [". type=dir mode=0700", "./run\\040me type=file mode=0700"]);
 * ```
 */
export async function saveModes(root: PathInput, options: SaveOptions = {}): Promise<string> {
  checkCount(arguments, 2);
  return run(saveSteps(root, options));
}

/** As {@linkcode saveModes}, synchronously. */
export function saveModesSync(root: PathInput, options: SaveOptions = {}): string {
  checkCount(arguments, 2);
  return runSync(saveSteps(root, options));
}
