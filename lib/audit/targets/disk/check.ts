// Checking a tree against rules, and fixing it.

import {
  checkFileOptions,
  LIST,
  type PathInput,
  pathsWithin,
  requireModes,
  run,
  runSync,
  type Steps,
  toPath,
  WRITING_OPTIONS,
  type WritingOptions,
  walkSettings,
} from "../../../fs/index.ts";
import { checkCount } from "../../../internal/arguments.ts";
import type { RulesConfig } from "../../../rules/index.ts";
import { auditWalk } from "../../audit.ts";
import { chooseAction, JUDGE_OPTIONS, type JudgeOptions } from "../../job.ts";
import type { RulesResult } from "../../result.ts";
import { walkByRules } from "./walk.ts";

/** The options of `checkTree` and `fixTree`. */
export interface RulesOptions extends WritingOptions, JudgeOptions {
  /** Limits the job to these entries and what lies below them. They are absolute, or relative to the root. */
  readonly paths?: readonly PathInput[] | undefined;
}

/** Other programs choose the modes in these. */
const UNCHECKED = [".git", "node_modules"];

const USE_GIT = "; those in git's index can, with --git or checkGit and fixGit";

function* treeSteps(
  input: PathInput,
  config: RulesConfig | undefined,
  options: RulesOptions,
  writes: boolean,
): Steps<RulesResult> {
  checkFileOptions(options, { ...WRITING_OPTIONS, ...JUDGE_OPTIONS, paths: LIST });
  const [root, settings] = [toPath(input), walkSettings({ preserveRoot: writes, ...options }, writes)];
  requireModes(settings.system, writes ? "fixed" : "checked", USE_GIT);
  const { adapter } = settings.system;
  const paths = options.paths && pathsWithin(root, options.paths, adapter);
  const job = { root, options, action: chooseAction(writes, options), config, unchecked: UNCHECKED, paths, adapter };
  return yield* auditWalk(job, (report, action) => walkByRules({ ...job, action }, settings, report));
}

/**
 * Compares a tree with rules, and writes nothing. With no `config`, the built-in checks apply.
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
export async function checkTree(
  root: PathInput,
  config?: RulesConfig,
  options: RulesOptions = {},
): Promise<RulesResult> {
  checkCount(arguments, 3);
  return run(treeSteps(root, config, options, false));
}

/** As {@linkcode checkTree}, synchronously. */
export function checkTreeSync(root: PathInput, config?: RulesConfig, options: RulesOptions = {}): RulesResult {
  checkCount(arguments, 3);
  return runSync(treeSteps(root, config, options, false));
}

/**
 * Repairs what {@linkcode checkTree} would list. It closes first and opens last: a directory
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
export async function fixTree(root: PathInput, config?: RulesConfig, options: RulesOptions = {}): Promise<RulesResult> {
  checkCount(arguments, 3);
  return run(treeSteps(root, config, options, true));
}

/** As {@linkcode fixTree}, synchronously. */
export function fixTreeSync(root: PathInput, config?: RulesConfig, options: RulesOptions = {}): RulesResult {
  checkCount(arguments, 3);
  return runSync(treeSteps(root, config, options, true));
}
