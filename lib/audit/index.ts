// What lib/audit offers to the command.

export { type FoundRules, findRules, findUnusedRules, locateRules, upwards } from "./config/find.ts";
export type { Adoption } from "./config/init/adopt.ts";
export { RULES_MEBIBYTES, readRules, requireRules } from "./config/load.ts";
export { hasRulesAt, RULES_FILES } from "./config/other-rules.ts";
export { readBounded } from "./input/read-bounded.ts";
export type { Difference, ReportOptions, RulesJob, RulesResult, SkipReason } from "./result.ts";
export { loadArchive } from "./targets/archive/load.ts";
export { rulesSteps } from "./targets/disk/check.ts";
export { loadGit } from "./targets/git/load.ts";
export { MANIFEST_MEBIBYTES } from "./targets/manifest/limits.ts";
export { restoreSteps } from "./targets/manifest/restore.ts";
export { saveSteps } from "./targets/manifest/save.ts";
export { warnOfSlips, warnOfSlipsIn } from "./warnings/about-rules.ts";
export type { Warning } from "./warnings/warning.ts";
