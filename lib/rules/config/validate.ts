// What can be wrong with rules. An issue says where it is, so that the reader of a file can give its line.

import { isRecord } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { isId, LARGEST_ID, toIdOrName } from "../../internal/owners.ts";
import { show, showKind } from "../../internal/quote.ts";
import { unknownWord } from "../../internal/spelling.ts";
import { describeModeIssue, isCommonMode, MODE_BITS, readChange } from "../../mode/index.ts";
import { CHECK_NAMES } from "../checks/list.ts";
import { CONTENT_KINDS } from "../content/kinds.ts";
import { patternProblem } from "../patterns/validate.ts";
import { selectedContent } from "./selectors.ts";
import type { RulesConfig } from "./types.ts";

/** The keys and indexes that lead to a value. */
export type Location = readonly (string | number)[];

export interface ConfigIssue {
  readonly at: Location;
  readonly message: string;
}

type Issues = Generator<ConfigIssue, void>;

const EXAMPLE = '{ "match": "**", "mode": "go-w" }';

const RULE_KEYS = ["mode", "owner", "group", "match", "except", "type", "shebang", "content", "optional", "name"];

function* keyIssues(record: object, known: readonly string[], at: Location, what = "key"): Issues {
  for (const key of Object.keys(record)) {
    if (!known.includes(key)) yield { at: [...at, key], message: unknownWord(what, key, known) };
  }
}

function* booleanIssues(record: Record<string, unknown>, key: string, at: Location): Issues {
  if (record[key] === undefined || typeof record[key] === "boolean") return;
  yield { at: [...at, key], message: `Expected "${key}" to be true or false, not ${showKind(record[key])}` };
}

function* patternIssues(patterns: unknown, at: Location): Issues {
  if (patterns === undefined) return;
  const isList = Array.isArray(patterns);
  for (const [index, pattern] of (isList ? patterns : [patterns]).entries()) {
    const problem = typeof pattern === "string" ? patternProblem(pattern) : 'expected text, such as "*.sh"';
    if (problem)
      yield { at: isList ? [...at, index] : at, message: `Cannot use the pattern ${showKind(pattern)}: ${problem}` };
  }
}

function modeProblem(mode: unknown, takesNumbers: boolean): string | undefined {
  if (typeof mode === "string") {
    const actions = readChange(mode);
    if (Array.isArray(actions)) return undefined;
    return describeModeIssue(actions, mode) + (actions.kind === "listing-as-change" ? ": write it in octal" : "");
  }
  if (typeof mode !== "number") return `Expected a mode as text, such as "644" or "go-w", not ${showKind(mode)}`;
  // Even in code, such a number has most likely come through JSON.
  if (takesNumbers && (mode & MODE_BITS) === mode && !isCommonMode(`${mode}`)) return undefined;
  const digits = /^[0-7]{1,4}$/.test(`${mode}`) ? mode : 644;
  return `The number ${mode} is decimal, and a mode is octal: write it as text, such as "${digits}"`;
}

function ownerProblem(key: string, given: unknown): string | undefined {
  const owner = toIdOrName(given);
  if (typeof owner === "string" && owner.includes(":")) {
    return `${show(owner)} has a colon: give the user as "owner", and the group as "group"`;
  }
  if (typeof owner === "string" ? /^(?![-+\s])\P{Cc}+(?<!\s)$/u.test(owner) : isId(owner)) return undefined;
  return `Expected "${key}" to be a name or a number from 0 to ${LARGEST_ID}, not ${showKind(given)}`;
}

/** The issues of what a rule asks for. A key that is there must have a value, so that a failed look-up is not passed over. */
function* changeIssues(rule: Record<string, unknown>, at: Location, takesNumbers: boolean): Issues {
  const ownerKeys = ["owner", "group"].filter((key) => key in rule);
  const keys = "mode" in rule || ownerKeys.length === 0 ? ["mode", ...ownerKeys] : ownerKeys;
  for (const key of keys) {
    const message = key === "mode" ? modeProblem(rule.mode, takesNumbers) : ownerProblem(key, rule[key]);
    if (message) yield { at: [...at, key], message };
  }
}

function* kindIssues(content: unknown, at: Location): Issues {
  const isList = Array.isArray(content);
  if (isList && content.length === 0) yield { at, message: '"content" has no kind: give one, or leave it out' };
  for (const [index, kind] of (isList ? content : [content]).entries()) {
    if (CONTENT_KINDS.includes(kind)) continue;
    const message = `Expected the content ${CONTENT_KINDS.map(show).join(", ")} or a list of them, not ${showKind(kind)}`;
    yield { at: isList ? [...at, index] : at, message };
  }
}

/** The issues of the two selectors that look inside a file. */
function* contentIssues(rule: Record<string, unknown>, at: Location): Issues {
  const { type, content } = rule;
  const issues = [
    ...booleanIssues(rule, "shebang", at),
    ...(content === undefined ? [] : kindIssues(content, [...at, "content"])),
  ];
  if (issues.length > 0) return yield* issues;
  const kinds = selectedContent(rule);
  const key = content === undefined ? "shebang" : "content";
  if (kinds?.length === 0) {
    yield { at: [...at, key], message: 'No file can fit both "content" and "shebang": take "shebang" out' };
  }
  if (kinds && type === "directory") {
    yield { at: [...at, key], message: `"${key}" selects only files: take it or "type" out` };
  }
}

function* ruleIssues(rule: unknown, at: Location, takesNumbers: boolean): Issues {
  if (!isRecord(rule)) return yield { at, message: `Expected a rule such as ${EXAMPLE}, not ${showKind(rule)}` };
  yield* keyIssues(rule, RULE_KEYS, at);
  yield* changeIssues(rule, at, takesNumbers);
  const { match, except, type, name } = rule;
  // A failed look-up must not select everything.
  if (Array.isArray(match) ? match.length === 0 : "match" in rule && match === undefined) {
    yield { at: [...at, "match"], message: '"match" has no pattern: give one, or leave it out to select everything' };
  }
  yield* patternIssues(match, [...at, "match"]);
  yield* patternIssues(except, [...at, "except"]);
  if (type !== undefined && type !== "file" && type !== "directory") {
    yield { at: [...at, "type"], message: `Expected the type "file" or "directory", not ${showKind(type)}` };
  }
  yield* contentIssues(rule, at);
  yield* booleanIssues(rule, "optional", at);
  if (name !== undefined && (typeof name !== "string" || name.trim() === "")) {
    yield { at: [...at, "name"], message: `Expected a name such as "private keys", not ${showKind(name)}` };
  }
}

function* checksIssues(checks: unknown): Issues {
  if (checks === undefined || typeof checks === "boolean") return;
  if (!isRecord(checks)) {
    const message = `Expected "checks" to be true, or an object such as { "set-id": false }, not ${showKind(checks)}`;
    return yield { at: ["checks"], message };
  }
  yield* keyIssues(checks, CHECK_NAMES, ["checks"], "check");
  for (const [name, choice] of Object.entries(checks)) {
    const at = ["checks", name];
    if (isRecord(choice)) {
      yield* keyIssues(choice, ["except"], at);
      yield* patternIssues(choice.except, [...at, "except"]);
    } else if (choice !== undefined && typeof choice !== "boolean") {
      yield { at, message: `Expected true, false or { "except": ["old/**"] }, not ${showKind(choice)}` };
    }
  }
}

/**
 * Every issue, in order. `takesNumbers` allows a number as a mode. It is true only for rules in code, since JSON cannot
 * write an octal number.
 */
export function* configIssues(config: unknown, takesNumbers: boolean): Issues {
  if (!isRecord(config))
    return yield { at: [], message: `Expected { "rules": [${EXAMPLE}] }, not ${showKind(config)}` };
  yield* keyIssues(config, ["rules", "checks", "exclude", "git", "$schema"], []);
  yield* patternIssues(config.exclude, ["exclude"]);
  yield* booleanIssues(config, "git", []);
  yield* checksIssues(config.checks);
  const { rules = [] } = config;
  if (!Array.isArray(rules) || (rules.length === 0 && !config.checks)) {
    const otherwise = config.checks ? "" : '; or write "checks": true';
    const message = `Expected "rules" to be a list of at least one rule, such as ${EXAMPLE}${otherwise}`;
    return yield { at: ["rules"], message };
  }
  for (const [index, rule] of rules.entries()) yield* ruleIssues(rule, ["rules", index], takesNumbers);
}

/** `config`, if nothing is wrong with it. */
export function checkConfig(config: unknown): RulesConfig {
  const [issue] = configIssues(config, true);
  if (!issue) return config as RulesConfig;
  const place = issue.at.length > 0 ? ` at ${show(issue.at.join("."))}` : "";
  fail("INVALID_RULES", `Cannot use the rules${place}: ${issue.message}`, config);
}
