// What lib/targets offers to the command.

export type { Difference } from "./difference.ts";
export { rulesSteps } from "./disk/check.ts";
export { loadRules, readRules } from "./input/load-rules.ts";
export { readBounded } from "./input/read-bounded.ts";
export { MANIFEST_MEBIBYTES, restoreSteps } from "./manifest/restore.ts";
export { saveSteps } from "./manifest/save.ts";
