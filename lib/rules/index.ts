// What lib/rules offers to the command.
export { rulesSteps } from "./check.ts";
export { loadRules, readRules } from "./config/load.ts";
export type { Rule, RulesConfig } from "./config/types.ts";
export { MANIFEST_MEBIBYTES, restoreSteps } from "./manifest/restore.ts";
export { saveSteps } from "./manifest/save.ts";
export { checkPatterns, faultOf, matcherOf } from "./patterns/glob.ts";
export { readBounded } from "./read-bounded.ts";
export { byPath } from "./repair/passes.ts";
export type { Difference } from "./repair/postponed.ts";
export { listOf } from "./rules-visitor.ts";
