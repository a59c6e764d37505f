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
export type { Difference } from "./difference.ts";
export { checkTree, checkTreeSync, fixTree, fixTreeSync, type RulesOptions, type RulesResult } from "./disk/check.ts";
export { loadRules } from "./input/load-rules.ts";
export { type RestoreOptions, type RestoreResult, restoreModes, restoreModesSync } from "./manifest/restore.ts";
export { type SaveOptions, saveModes, saveModesSync } from "./manifest/save.ts";
