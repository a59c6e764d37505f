/**
 * Declares a tree's modes once, then checks, fixes, saves and restores them.
 *
 * @module
 */
export { checkTree, checkTreeSync, fixTree, fixTreeSync, type RulesOptions, type RulesResult } from "./check.ts";
export { loadRules } from "./config/load.ts";
export type { Rule, RulesConfig } from "./config/types.ts";
export { type RestoreOptions, type RestoreResult, restoreModes, restoreModesSync } from "./manifest/restore.ts";
export { type SaveOptions, saveModes, saveModesSync } from "./manifest/save.ts";
export type { Difference } from "./repair/postponed.ts";
export type { RulePattern } from "./rules-visitor.ts";
