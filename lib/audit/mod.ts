/**
 * Declares modes and owners once, then checks and fixes them on disk, in git's index, or inside an archive. Also saves and
 * restores those of a tree.
 *
 * @module
 */

export {
  type CheckChoices,
  type CheckName,
  type ContentKind,
  compileRules,
  type Rule,
  type RulePattern,
  type RulesConfig,
  type RulesEntry,
} from "../rules/index.ts";
export { type FindOptions, type FoundRules, findRules } from "./config/find.ts";
export type { InitException } from "./config/init/adopt.ts";
export { type InitResult, initRules } from "./config/init/init.ts";
export { loadRules } from "./config/load.ts";
export type { AuditOptions } from "./job.ts";
export type { AuditResult, Counts, Difference, Problem, RulesResult } from "./result.ts";
export { checkArchive, explainInArchive, fixArchive, scanArchive } from "./targets/archive/check.ts";
export type {
  ArchiveExplanation,
  ArchiveOptions,
  ArchiveResult,
  ExplainArchiveOptions,
  FixArchiveOptions,
  ScanArchiveOptions,
} from "./targets/archive/options.ts";
export type { ArchiveInput } from "./targets/archive/read/open.ts";
export { checkTree, checkTreeSync, fixTree, fixTreeSync, type RulesOptions } from "./targets/disk/check.ts";
export { checkGit, findRepository, fixGit } from "./targets/git/check.ts";
export type { GitOptions } from "./targets/git/target.ts";
export { loadManifest } from "./targets/manifest/load.ts";
export { type RestoreOptions, type RestoreResult, restoreModes, restoreModesSync } from "./targets/manifest/restore.ts";
export { type SaveOptions, saveModes, saveModesSync } from "./targets/manifest/save.ts";
export type { Warning } from "./warnings/warning.ts";
