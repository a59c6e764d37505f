/**
 * Declares a tree's modes once, then checks, fixes, saves and restores them.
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
export { checkTree, checkTreeSync, fixTree, fixTreeSync, type RulesOptions } from "./disk/check.ts";
export { loadRules } from "./input/load-rules.ts";
export { type RestoreOptions, type RestoreResult, restoreModes, restoreModesSync } from "./manifest/restore.ts";
export { type SaveOptions, saveModes, saveModesSync } from "./manifest/save.ts";
export type { Difference, RulesResult } from "./result.ts";
export type { Warning } from "./warnings.ts";
