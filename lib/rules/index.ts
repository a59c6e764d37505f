// What lib/rules offers to the other folders.
export type { Rule, RulesConfig } from "./config/types.ts";
export { type ConfigIssue, checkConfig, configIssues, type Location } from "./config/validate.ts";
export { type Candidate, checkPatterns, faultOf, type Matcher, matcherOf } from "./patterns/glob.ts";
