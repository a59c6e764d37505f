import {
  checkFileOptions,
  ErrorCollector,
  FUNCTION,
  type ModeChange,
  type PathInput,
  requireModes,
  run,
  runSync,
  type Steps,
  toPath,
  type WalkEntry,
  WRITING_OPTIONS,
  type WritingOptions,
  walkSettings,
} from "../../../fs/index.ts";
import { namesLeadingTo } from "../../../internal/relative-paths.ts";
import type { RulesJob } from "../../result.ts";
import { sortInSlices } from "../../sort.ts";
import type { WarningOptions } from "../../warnings/warning.ts";
import { type Decision, Repair } from "../disk/repair/repair.ts";
import { Checklist } from "./checklist.ts";
import { loadManifest } from "./load.ts";

/** The options of `restoreModes`. */
export type RestoreOptions = WritingOptions & WarningOptions;

/** What `restoreModes` gives. If anything fails, the error that it throws has the same properties. */
export interface RestoreResult {
  /** How many entries were compared with the manifest. */
  readonly checked: number;
  /** What was changed, or with `dryRun` would be; sorted, with paths relative to the root. */
  readonly differences: ModeChange[];
  /** The entries that are gone, are of another type, are now links, or lie behind one. */
  readonly missing: string[];
}

export function* restoreSteps(
  input: PathInput,
  saved: unknown,
  options: RestoreOptions,
  { onProgress, onSkip }: Omit<RulesJob, "writes"> = {},
): Steps<RestoreResult> {
  checkFileOptions(options, { ...WRITING_OPTIONS, onWarning: FUNCTION });
  const [root, manifest] = [toPath(input), loadManifest(saved)];
  const { dryRun = false } = options;
  const settings = walkSettings({ preserveRoot: !dryRun, ...options });
  requireModes(settings.system, "restored");

  const checklist = new Checklist(manifest, onSkip);
  checklist.warnBefore(options);
  const namesToVisit = namesLeadingTo(checklist.paths);
  const decide = (entry: WalkEntry): Decision => {
    if (entry.isDirectory) entry.namesToVisit = namesToVisit.get(entry.relativePath) ?? [];
    const wanted = checklist.tick(entry);
    return wanted === undefined ? "not-judged" : { wanted, rules: [] };
  };

  const differences: ModeChange[] = [];
  const failures = new ErrorCollector(options.onError);
  const repair = new Repair({
    root,
    settings: { ...settings, onProgress },
    dryRun,
    decide,
    onWarning: options.onWarning,
    onDifference: ({ path, before, after }) => differences.push({ path, before, after }),
    onFailure(failure) {
      if (failure.stage !== "write" && !failure.hasVanished) checklist.noteUnreachable(failure.relativePath);
      failures.add(failure);
    },
  });
  yield* repair.run();

  checklist.warnAfter(options);
  return failures.settle({
    checked: repair.checked,
    differences: yield* sortInSlices(differences, ({ path }) => path),
    missing: checklist.missing,
  });
}

/**
 * Sets the modes that an mtree manifest gives, exactly. It creates nothing and follows no link. A damaged manifest is
 * refused whole.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { restoreModes } from "modebits/rules";
 *
 * mkdirSync("dist");
 * writeFileSync("dist/cli.js", "", { mode: 0o600 });
 * assert.deepEqual(await restoreModes("dist", "./cli.js type=file mode=0755\n./gone type=file mode=0644\n"), {
 *   checked: 1,
 *   differences: [{ path: "cli.js", before: 0o600, after: 0o755 }],
 *   missing: ["gone"],
 * });
 * ```
 */
export function restoreModes(
  root: PathInput,
  manifest: string | Uint8Array,
  options: RestoreOptions = {},
): Promise<RestoreResult> {
  return run(restoreSteps(root, manifest, options));
}

/** As {@linkcode restoreModes}, synchronously. */
export function restoreModesSync(
  root: PathInput,
  manifest: string | Uint8Array,
  options: RestoreOptions = {},
): RestoreResult {
  return runSync(restoreSteps(root, manifest, options));
}
