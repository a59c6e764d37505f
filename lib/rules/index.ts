// What lib/rules offers to the other folders.

export { parseRules } from "./config/parse.ts";
export type { Rule, RulesConfig } from "./config/types.ts";
export { checkConfig } from "./config/validate.ts";
export { compilePatterns } from "./patterns/pattern-set.ts";
export { checkPatterns, patternProblem } from "./patterns/validate.ts";
export { type RulePattern, RuleSet, toList, type Verdict } from "./rule-set.ts";
