/**
 * Declares modes once, then checks and fixes them on disk, in git's index, or inside a tar or a zip. Also saves and
 * restores a tree's modes.
 *
 * @module
 */

export {
  type ContentKind,
  compileRules,
  type Rule,
  type RulePattern,
  type RulesConfig,
  type RulesEntry,
} from "../rules/index.ts";
export { loadRules } from "./config/load.ts";
export type { Difference, RulesResult } from "./result.ts";
export { checkArchive, fixArchive } from "./targets/archive/check.ts";
export type { ArchiveOptions, FixArchiveOptions } from "./targets/archive/options.ts";
export { checkTree, checkTreeSync, fixTree, fixTreeSync, type RulesOptions } from "./targets/disk/check.ts";
export { checkGit, fixGit } from "./targets/git/check.ts";
export type { GitOptions } from "./targets/git/options.ts";
export { type RestoreOptions, type RestoreResult, restoreModes, restoreModesSync } from "./targets/manifest/restore.ts";
export { type SaveOptions, saveModes, saveModesSync } from "./targets/manifest/save.ts";
export type { Warning } from "./warnings/warning.ts";
