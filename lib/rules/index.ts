// What lib/rules offers to the other folders.

export { ARCHIVE_RULES, DISK_RULES, GIT_RULES } from "./built-in.ts";
export { compileRules, type RulesEntry } from "./compile-rules.ts";
export { describeRule } from "./config/describe.ts";
export { hasRulesKey, parseRules } from "./config/parse.ts";
export { toList } from "./config/selectors.ts";
export type { Rule, RulesConfig } from "./config/types.ts";
export { checkConfig } from "./config/validate.ts";
export type { ReadBytes } from "./content/fields.ts";
export type { ContentKind } from "./content/kinds.ts";
export type { ByteRange } from "./content/parts.ts";
export { ContentProbe } from "./content/probe.ts";
export { type Exception, exactPattern, listExceptions } from "./patterns/exceptions.ts";
export { compilePatterns } from "./patterns/pattern-set.ts";
export { patternSlip, toPlainPattern } from "./patterns/slips.ts";
export { checkPatterns, patternProblem } from "./patterns/validate.ts";
export { type RulePattern, RuleSet } from "./rule-set.ts";
export type { Selection } from "./selection.ts";
