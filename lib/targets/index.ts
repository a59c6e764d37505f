// What lib/targets offers to the command.

export { loadArchive } from "./archive/load.ts";
export { rulesSteps } from "./disk/check.ts";
export type { Adoption } from "./git/adopt/adopt.ts";
export { loadGit } from "./git/load.ts";
export { RULES_MEBIBYTES, readRules, requireRules } from "./input/load-rules.ts";
export { hasRulesAt, RULES_FILES } from "./input/other-rules.ts";
export { readBounded } from "./input/read-bounded.ts";
export { MANIFEST_MEBIBYTES } from "./manifest/limits.ts";
export { restoreSteps } from "./manifest/restore.ts";
export { saveSteps } from "./manifest/save.ts";
export type { Difference, ReportOptions, RulesJob, RulesResult, SkipReason } from "./result.ts";
export { warnOfSlips, warnOfSlipsIn } from "./warnings/about-rules.ts";
export type { Warning } from "./warnings/warning.ts";
