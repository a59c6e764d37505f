// Warnings about the rules themselves.
import { quote } from "../../fs/index.ts";
import { hasOwners, patternSlip, type RulePattern, type RulesConfig, toList } from "../../rules/index.ts";
import type { Warning } from "./warning.ts";

export function rulesWarning(message: string, path = ""): Warning {
  return { kind: "rules", path, message };
}

/** `the rule 'secrets'`, or `rules[2]` for one with no name. */
export function nameRule(config: RulesConfig, index: number): string {
  const name = config.rules?.[index]?.name;
  return name ? `the rule ${quote(name)}` : `rules[${index}]`;
}

export function unusedWarning({ rule, pattern }: RulePattern, config: RulesConfig): Warning {
  const message = `the pattern ${quote(pattern)} of ${nameRule(config, rule)} matched nothing`;
  return { kind: "unused", path: "", message };
}

/** For rules with owners, in a `place` such as "git" that holds none. */
export function ownersWarning(config: RulesConfig, place: string): Warning {
  const [first, ...others] = (config.rules ?? []).flatMap((rule, index) => (hasOwners(rule) ? [index] : []));
  const rules = nameRule(config, first as number) + (others.length > 0 ? ` and ${others.length} more` : "");
  return rulesWarning(`the owners in ${rules} do nothing in ${place}, which holds no owners`);
}

/** `owner` is what the patterns belong to, such as `exclude`. */
export function findSlipsIn(patterns: readonly string[], owner: string): Warning[] {
  return patterns.flatMap((pattern) => {
    const slip = patternSlip(pattern);
    return slip ? [rulesWarning(`the pattern ${quote(pattern)} of ${owner} looks like a slip: ${slip}`)] : [];
  });
}

export function findSlips(config: RulesConfig): Warning[] {
  const inRules = (config.rules ?? []).flatMap(({ match, except }, index) =>
    findSlipsIn([...toList(match), ...toList(except)], nameRule(config, index)),
  );
  const inChecks = Object.entries(config.checks ?? {}).flatMap(([name, choice]) =>
    typeof choice === "object" ? findSlipsIn(toList(choice.except), `the check ${name}`) : [],
  );
  return [...findSlipsIn(toList(config.exclude), "exclude"), ...inRules, ...inChecks];
}
