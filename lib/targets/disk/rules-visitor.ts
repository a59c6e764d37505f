// What the rules want of each entry.
import { isSymlink, type Log, systemError, type Visitor, type WalkEntry } from "../../fs/index.ts";
import type { RuleSet, Verdict } from "../../rules/index.ts";
import type { Difference, Postponed } from "../repair/postponed.ts";
import { type Decision, repairVisitor } from "../repair/visitor.ts";

export interface RulesTask {
  readonly ruleSet: RuleSet;
  readonly dryRun: boolean;
  /** For a job that is limited to some paths: the directories above them, and the names that lead on. */
  readonly namesToVisit: ReadonlyMap<string, readonly string[]> | undefined;
}

export function rulesVisitor(
  { ruleSet, dryRun, namesToVisit }: RulesTask,
  log: Log<Difference>,
  postponed?: Postponed,
): Visitor {
  function judge(entry: WalkEntry): Decision {
    const { path, mode: before, depth } = entry;
    let verdict: Verdict;
    try {
      verdict = ruleSet.judge(entry);
    } catch (cause) {
      log.fail({ stage: "read", path, depth, cause });
      return {};
    }
    const { wanted, rules, unsettled } = verdict;
    if (!unsettled) return rules.length === 0 ? { wanted } : verdict;
    log.fail({ stage: "write", path, depth, cause: systemError("EINVAL", unsettled), change: { before, wanted } });
    return {};
  }

  function decide(entry: WalkEntry): Decision | undefined {
    const { relativePath, isDirectory, depth } = entry;
    if (ruleSet.isExcluded(entry)) return undefined;
    const names = namesToVisit?.get(relativePath);
    if (!names) return isSymlink(entry.stat.mode) ? undefined : judge(entry);
    if (isDirectory) return { names };
    const cause = systemError("ELOOP", "a path that was asked for lies behind this link, which is not followed");
    log.fail({ stage: "access", path: entry.path, depth, cause });
    return undefined;
  }

  return repairVisitor({ decide, dryRun, postponed }, log);
}
