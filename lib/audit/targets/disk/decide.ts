// What the rules want of each entry on a disk.
import { isSymlink, systemError, type WalkEntry } from "../../../fs/index.ts";
import type { RuleSet, Verdict } from "../../../rules/index.ts";
import type { RulesJob } from "../../result.ts";
import type { Lookout } from "../../warnings/lookout.ts";
import type { Decision } from "./repair/repair.ts";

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

export interface DiskJob {
  readonly ruleSet: RuleSet;
  /** For a job that is limited to some paths: the directories above them, with the names that lead on. */
  readonly namesToVisit: ReadonlyMap<string, string[]> | undefined;
  readonly onSkip: RulesJob["onSkip"];
  readonly lookout: Lookout | undefined;
}

export function decideByRules(entry: WalkEntry, { ruleSet, namesToVisit, onSkip, lookout }: DiskJob): Decision {
  const names = namesToVisit?.get(entry.relativePath);
  if (ruleSet.isExcluded(entry)) {
    entry.prune();
    onSkip?.("excluded");
  } else if (names && entry.isDirectory) {
    entry.namesToVisit = names;
    lookout?.passThrough(entry.relativePath);
  } else if (names) {
    entry.fail("access", systemError("ELOOP", BEHIND_LINK));
  } else if (isSymlink(entry.stat.mode)) {
    onSkip?.("passed over");
    lookout?.seeLink(entry.relativePath);
  } else {
    if (entry.isRegularFile) lookout?.seeFile(entry.relativePath, entry);
    return judge(entry, ruleSet);
  }
  return "not-judged";
}
