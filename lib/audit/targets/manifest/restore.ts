import {
  BOOLEAN,
  checkFileOptions,
  type EntryChange,
  type PathInput,
  Repair,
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
import { checkCount } from "../../../internal/arguments.ts";
import { PathList } from "../../../internal/path-list.ts";
import { auditWalk } from "../../audit.ts";
import { AUDIT_OPTIONS, type AuditOptions, chooseAction } from "../../job.ts";
import type { AuditResult } from "../../result.ts";
import { Checklist } from "./checklist.ts";
import { parseManifest } from "./load.ts";

/** The options of `restoreModes`. */
export interface RestoreOptions extends WritingOptions, AuditOptions<EntryChange> {
  /** Only compares, as `checkTree` does. Unlike a dry run, it also lists what a restore would refuse to change. */
  readonly check?: boolean | undefined;
  /** Also restores the owners and groups that the manifest gives. */
  readonly owners?: boolean | undefined;
}

/** What `restoreModes` gives. */
export interface RestoreResult extends AuditResult<EntryChange> {
  /** The entries that are gone, are of another type, are now links, or lie behind one. */
  readonly missing: string[];
}

function* restoreSteps(input: PathInput, saved: unknown, options: RestoreOptions): Steps<RestoreResult> {
  checkFileOptions(options, { ...WRITING_OPTIONS, ...AUDIT_OPTIONS, check: BOOLEAN, owners: BOOLEAN });
  const withOwners = options.owners ?? false;
  const [root, manifest, writes] = [toPath(input), parseManifest(saved, withOwners), !options.check];
  const settings = walkSettings({ preserveRoot: writes, ...options }, writes);
  requireModes(settings.system, "restored");

  return yield* auditWalk({ root, options, action: chooseAction(writes, options) }, function* (report, action) {
    const checklist = new Checklist(manifest, report, { isCheck: action === "check", withOwners });
    const listed = new PathList(checklist.paths);
    const decide = (entry: WalkEntry): EntryChange | undefined => {
      if (entry.isDirectory) entry.namesToVisit = listed.namesIn(entry.relativePath);
      return checklist.tick(entry);
    };
    const onUnseen = (path: string): void => checklist.noteUnreachable(path);
    yield* new Repair({ root, settings, action, report, decide, onUnseen }).run();
    return checklist.finish();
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
 * const { differences, missing } = await restoreModes("dist", "./cli.js mode=0755\n./gone mode=0644\n");
 * assert.deepEqual([differences, missing], [[{ path: "cli.js", before: 0o600, after: 0o755 }], ["gone"]]);
 * ```
 */
export async function restoreModes(
  root: PathInput,
  manifest: string | Uint8Array,
  options: RestoreOptions = {},
): Promise<RestoreResult> {
  checkCount(arguments, 3);
  return run(restoreSteps(root, manifest, options));
}

/** As {@linkcode restoreModes}, synchronously. */
export function restoreModesSync(
  root: PathInput,
  manifest: string | Uint8Array,
  options: RestoreOptions = {},
): RestoreResult {
  checkCount(arguments, 3);
  return runSync(restoreSteps(root, manifest, options));
}
