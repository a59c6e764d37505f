// What the rules want of each entry on a disk.
import { isSymlink, systemError, type WalkEntry } from "../../fs/index.ts";
import type { RuleSet, Verdict } from "../../rules/index.ts";
import type { Decision } from "../repair/repair.ts";
import type { RulesJob } from "../result.ts";

const BEHIND_LINK = "a path that was asked for lies behind this link, which is not followed";

function judge(entry: WalkEntry, ruleSet: RuleSet): Decision {
  let verdict: Verdict;
  try {
    verdict = ruleSet.judge(entry);
  } catch (cause) {
    entry.fail("read", cause);
    return "not-judged";
  }
  if (!verdict.unsettled) return verdict.rules.length > 0 ? verdict : "any-mode";
  entry.fail("write", systemError("EINVAL", verdict.unsettled), verdict.wanted);
  return "not-judged";
}

/** For a job that is limited to some paths, `namesToVisit` has the directories above them, with the names that lead on. */
export function decideByRules(
  entry: WalkEntry,
  ruleSet: RuleSet,
  namesToVisit: ReadonlyMap<string, string[]> | undefined,
  onSkip: RulesJob["onSkip"],
): Decision {
  const names = namesToVisit?.get(entry.relativePath);
  if (ruleSet.isExcluded(entry)) {
    entry.prune();
    onSkip?.("excluded");
  } else if (names) {
    if (entry.isDirectory) entry.namesToVisit = names;
    else entry.fail("access", systemError("ELOOP", BEHIND_LINK));
  } else if (isSymlink(entry.stat.mode)) onSkip?.("passed over");
  else return judge(entry, ruleSet);
  return "not-judged";
}
