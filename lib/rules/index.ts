// What lib/rules offers to the other folders.

export type { CheckName, Subject, Surroundings } from "./checks/check.ts";
export { CheckSet, type Inspection } from "./checks/check-set.ts";
export { findLargeId, isPublic, LARGE_ID } from "./checks/large-id.ts";
export { findHarm } from "./checks/promises.ts";
export { isPrivileged, isSecret } from "./checks/secrets.ts";
export { compileRules, type RulesEntry } from "./compile-rules.ts";
export { hasRulesKey, parseRules } from "./config/parse.ts";
export { hasOwners, toList } from "./config/selectors.ts";
export type { CheckChoices, Rule, RulesConfig } from "./config/types.ts";
export { checkConfig } from "./config/validate.ts";
export { detectContent } from "./content/detect.ts";
export type { ReadBytes } from "./content/fields.ts";
export type { ContentKind, FileContent } from "./content/kinds.ts";
export type { ByteRange, Part } from "./content/parts.ts";
export { ContentProbe } from "./content/probe.ts";
export { TextProbe } from "./content/text-probe.ts";
export { isCaller } from "./evidence/callers.ts";
export type { Project } from "./evidence/project.ts";
export { findPurposes } from "./evidence/purpose.ts";
export { type Exception, exactPattern, listExceptions } from "./patterns/exceptions.ts";
export { compilePatterns } from "./patterns/pattern-set.ts";
export { patternSlip, toPlainPattern } from "./patterns/slips.ts";
export { checkPatterns, patternProblem } from "./patterns/validate.ts";
export { type RulePattern, RuleSet } from "./rule-set.ts";
export type { OwnersVerdict, Selection, Verdict } from "./selection.ts";
