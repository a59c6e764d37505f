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
export { checkArchive, fixArchive } from "./archive/check.ts";
export type { ArchiveOptions, FixArchiveOptions } from "./archive/options.ts";
export { checkTree, checkTreeSync, fixTree, fixTreeSync, type RulesOptions } from "./disk/check.ts";
export { checkGit, fixGit } from "./git/check.ts";
export type { GitOptions } from "./git/options.ts";
export { loadRules } from "./input/load-rules.ts";
export { type RestoreOptions, type RestoreResult, restoreModes, restoreModesSync } from "./manifest/restore.ts";
export { type SaveOptions, saveModes, saveModesSync } from "./manifest/save.ts";
export type { Difference, RulesResult } from "./result.ts";
export type { Warning } from "./warnings/warning.ts";
