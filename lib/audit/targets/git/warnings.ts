// The warning for a rule that git's index cannot follow.
import { type Rule, RuleSet, type RulesConfig } from "../../../rules/index.ts";
import { nameRule, rulesWarning } from "../../warnings/about-rules.ts";
import type { Warning } from "../../warnings/warning.ts";
import { EXECUTABLE, NOT_EXECUTABLE, toGitMode } from "./read/entries.ts";

const POWERLESS = "does nothing in git, which keeps only a file's execute bit: check it on disk, with --no-git";

function canChangeExecuteBit({ mode, type }: Rule): boolean {
  const alone = new RuleSet({ rules: [{ mode, type }] }, toGitMode).select("file", "file");
  return [NOT_EXECUTABLE, EXECUTABLE].some((before) => alone.judge(before, undefined).wanted !== before);
}

export function findPowerlessRules(config: RulesConfig): Warning[] {
  return (config.rules ?? []).flatMap((rule, index) =>
    rule.mode === undefined || canChangeExecuteBit(rule)
      ? []
      : [rulesWarning(`${nameRule(config, index)} ${POWERLESS}`)],
  );
}
