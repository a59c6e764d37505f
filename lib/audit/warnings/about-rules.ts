// Warnings about the rules themselves.
import { quote } from "../../fs/index.ts";
import { patternSlip, type RulePattern, type RulesConfig, toList } from "../../rules/index.ts";
import type { WarningOptions } from "./warning.ts";

/** `the rule 'secrets'`, or `rules[2]` for one with no name. */
export function nameRule(config: RulesConfig, index: number): string {
  const name = config.rules[index]?.name;
  return name ? `the rule ${quote(name)}` : `rules[${index}]`;
}

export function warnOfUnused(unused: readonly RulePattern[], config: RulesConfig, { onWarning }: WarningOptions): void {
  for (const { rule, pattern } of unused) {
    const message = `the pattern ${quote(pattern)} of ${nameRule(config, rule)} matched nothing`;
    onWarning?.({ kind: "unused", path: "", message });
  }
}

/** `owner` is what the patterns belong to, such as `exclude`. */
export function warnOfSlipsIn(patterns: readonly string[], owner: string, { onWarning }: WarningOptions): void {
  for (const pattern of patterns) {
    const slip = patternSlip(pattern);
    if (!slip) continue;
    onWarning?.({
      kind: "rules",
      path: "",
      message: `the pattern ${quote(pattern)} of ${owner} looks like a slip: ${slip}`,
    });
  }
}

export function warnOfSlips(config: RulesConfig, options: WarningOptions): void {
  warnOfSlipsIn(toList(config.exclude), "exclude", options);
  for (const [index, { match, except }] of config.rules.entries()) {
    warnOfSlipsIn([...toList(match), ...toList(except)], nameRule(config, index), options);
  }
}
