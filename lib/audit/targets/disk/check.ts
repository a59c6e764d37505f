// Checking a tree against rules, and fixing it.
import {
  checkFileOptions,
  ErrorCollector,
  LIST,
  type PathInput,
  requireModes,
  run,
  runSync,
  type Steps,
  toPath,
  WRITING_OPTIONS,
  type WritingOptions,
  walkSettings,
} from "../../../fs/index.ts";
import { namesLeadingTo } from "../../../internal/relative-paths.ts";
import { checkConfig, RuleSet, type RulesConfig } from "../../../rules/index.ts";
import { type Difference, REPORT_OPTIONS, type ReportOptions, type RulesJob, type RulesResult } from "../../result.ts";
import { sortInSlices } from "../../sort.ts";
import { warnOfSlips, warnOfUnused } from "../../warnings/about-rules.ts";
import { Lookout } from "../../warnings/lookout.ts";
import { decideByRules } from "./decide.ts";
import { selectPaths } from "./paths.ts";
import { Repair } from "./repair/repair.ts";

/** The options of `checkTree` and `fixTree`. */
export interface RulesOptions extends WritingOptions, ReportOptions {
  /** Limits the job to these entries and what lies below them. They are absolute, or relative to the root. */
  readonly paths?: readonly PathInput[] | undefined;
}

export function* rulesSteps(
  input: PathInput,
  given: RulesConfig,
  options: RulesOptions,
  job: RulesJob,
): Steps<RulesResult> {
  checkFileOptions(options, { ...WRITING_OPTIONS, paths: LIST, ...REPORT_OPTIONS });
  const [root, ruleSet] = [toPath(input), new RuleSet(checkConfig(given), job)];
  const dryRun = !job.writes || options.dryRun === true;
  const settings = walkSettings({ preserveRoot: job.writes, ...options });
  requireModes(
    settings.system,
    job.writes ? "fixed" : "checked",
    "; those in git's index can, with --git or checkGit and fixGit",
  );
  const { adapter } = settings.system;
  const failures = new ErrorCollector(options.onError);
  const selection = options.paths && (yield* selectPaths(root, options.paths, adapter, failures));
  const namesToVisit = selection && namesLeadingTo(selection.outermost);
  const { onWarning } = options;
  const lookout = onWarning && new Lookout({ root, adapter, ruleSet, paths: selection?.existing ?? [], onWarning });
  const diskJob = { ruleSet, namesToVisit, onSkip: job.onSkip, lookout };
  warnOfSlips(given, options);

  const differences: Difference[] = [];
  let sawEveryName = true;
  const repair = new Repair({
    root,
    settings: { ...settings, onProgress: job.onProgress },
    dryRun,
    decide: (entry) => decideByRules(entry, diskJob),
    onWarning,
    onDifference: options.onDifference ?? ((found) => differences.push(found)),
    onFailure(failure) {
      if (!failure.hasVanished && failure.stage !== "read" && failure.stage !== "write") sawEveryName = false;
      failures.add(failure);
    },
  });
  for (const relativePath of selection?.unreachable ?? [])
    repair.exposure.noteFailure({ stage: "access", relativePath });
  if (selection?.outermost.length !== 0) yield* repair.run();
  const unused = selection ? [] : ruleSet.unused;
  if (sawEveryName) warnOfUnused(unused, given, options);
  return failures.settle({
    checked: repair.checked,
    differences: yield* sortInSlices(differences, ({ path }) => path),
    unused,
  });
}

/**
 * Compares a tree with rules, and writes nothing.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { checkTree } from "modebits/rules";
 *
 * mkdirSync("app");
 * writeFileSync("app/deploy", "#!/bin/sh\n", { mode: 0o600 });
 * const { differences } = await checkTree("app", { rules: [{ shebang: true, mode: "u+x" }] });
 * assert.deepEqual(differences, [{ path: "deploy", before: 0o600, after: 0o700, rules: [0] }]);
 * ```
 */
export function checkTree(root: PathInput, config: RulesConfig, options: RulesOptions = {}): Promise<RulesResult> {
  return run(rulesSteps(root, config, options, { writes: false }));
}

/** As {@linkcode checkTree}, synchronously. */
export function checkTreeSync(root: PathInput, config: RulesConfig, options: RulesOptions = {}): RulesResult {
  return runSync(rulesSteps(root, config, options, { writes: false }));
}

/**
 * Repairs what {@linkcode checkTree} would list. It closes first and opens last: a file is written once, and a directory
 * gains rights for its group and others only after every file is done.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { checkTree, fixTree } from "modebits/rules";
 *
 * mkdirSync("app", { mode: 0o700 });
 * writeFileSync("app/key.pem", "");
 * const config = { rules: [{ mode: "D755,F644" }, { match: "*.pem", mode: "go=" }] };
 * await fixTree("app", config);
 * assert.deepEqual((await checkTree("app", config)).differences, []);
 * ```
 */
export function fixTree(root: PathInput, config: RulesConfig, options: RulesOptions = {}): Promise<RulesResult> {
  return run(rulesSteps(root, config, options, { writes: true }));
}

/** As {@linkcode fixTree}, synchronously. */
export function fixTreeSync(root: PathInput, config: RulesConfig, options: RulesOptions = {}): RulesResult {
  return runSync(rulesSteps(root, config, options, { writes: true }));
}
