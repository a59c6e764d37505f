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
} from "../../fs/index.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { ancestorsOf, namesLeadingTo } from "../../internal/relative-paths.ts";
import { fileType } from "../../mode/index.ts";
import { decodeSaved } from "../input/saved-text.ts";
import { type Decision, Repair } from "../repair/repair.ts";
import { sortInSlices } from "../sort.ts";
import type { WarningOptions } from "../warnings.ts";
import { type Manifest, readManifest } from "./read.ts";

/** The options of `restoreModes`. */
export type RestoreOptions = Omit<WritingOptions, "threads"> & WarningOptions;

/** What `restoreModes` gives. If anything fails, the error that it throws has the same properties. */
export interface RestoreResult {
  /** How many entries were compared with the manifest. */
  readonly checked: number;
  /** What was changed, or with `dryRun` would be; sorted, with paths relative to the root. */
  readonly differences: ModeChange[];
  /** The entries that are gone, are of another type, are now links, or lie behind one. */
  readonly missing: string[];
}

export const MANIFEST_MEBIBYTES = 256;

function checkManifest(saved: unknown): Manifest {
  if (typeof saved !== "string" && !(saved instanceof Uint8Array)) {
    fail("INVALID_INPUT", `Expected a manifest as text or bytes, not ${show(saved)}`, saved);
  }
  if (saved.length > MANIFEST_MEBIBYTES << 20)
    fail("TOO_LARGE", `The manifest is over ${MANIFEST_MEBIBYTES} MiB`, saved);
  const manifest = readManifest(decodeSaved(saved));
  if (manifest instanceof Map) return manifest;
  fail("INVALID_MANIFEST", `Cannot read the manifest: line ${manifest.line}: ${manifest.message}`, saved);
}

export function* restoreSteps(
  input: PathInput,
  saved: unknown,
  options: RestoreOptions,
  onProgress?: () => void,
): Steps<RestoreResult> {
  const { threads: _, ...kinds } = WRITING_OPTIONS;
  checkFileOptions(options, { ...kinds, onWarning: FUNCTION });
  const [root, manifest] = [toPath(input), checkManifest(saved)];
  const { dryRun = false } = options;
  const settings = walkSettings({ preserveRoot: !dryRun, ...options });
  requireModes(settings.system, "restored");

  const namesToVisit = namesLeadingTo(manifest.keys());
  const unseen = new Set(manifest.keys());
  const decide = (entry: WalkEntry): Decision => {
    const { relativePath, stat } = entry;
    const [type, listed] = [fileType(stat.mode), manifest.get(relativePath)];
    if (entry.isDirectory) entry.namesToVisit = namesToVisit.get(relativePath) ?? [];
    if (listed === undefined || type === "symlink" || (listed.type ?? type) !== type) return "not-judged";
    unseen.delete(relativePath);
    return listed.mode === undefined ? "not-judged" : { wanted: listed.mode, rules: [] };
  };

  const differences: ModeChange[] = [];
  const failures = new ErrorCollector(options.onError);
  const failed = new Set<string>();
  const repair = new Repair({
    root,
    settings: { ...settings, onProgress },
    dryRun,
    decide,
    onDifference: ({ path, before, after }) => differences.push({ path, before, after }),
    onFailure(failure) {
      if (failure.stage !== "write" && !failure.hasVanished) failed.add(failure.relativePath);
      failures.add(failure);
    },
  });
  yield* repair.run();

  // What could not be looked for is not known to be missing.
  const wasSought = (path: string): boolean => ![path, ...ancestorsOf(path)].some((above) => failed.has(above));
  const missing = [...unseen].filter((path) => !manifest.get(path)?.isOptional && wasSought(path));
  return failures.settle({
    checked: repair.checked,
    differences: yield* sortInSlices(differences, ({ path }) => path),
    missing: missing.sort(),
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
