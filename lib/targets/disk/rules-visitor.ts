// What the rules want of each entry.
import {
  type Action,
  type CheckedChange,
  formatOctal,
  isRegularFile,
  isSymlink,
  type Log,
  modeAfter,
  readChange,
  systemError,
  USUAL_UMASK,
  type Visitor,
  type WalkEntry,
} from "../../fs/index.ts";
import type { Rule, RulesConfig } from "../../rules/index.ts";
import { type Candidate, compilePatterns, type Matcher } from "../../rules/index.ts";
import type { Difference, Postponed } from "../repair/postponed.ts";
import { type Decision, repairVisitor } from "../repair/visitor.ts";

/** Plain data. */
export interface RulesTask {
  readonly config: RulesConfig;
  readonly dryRun: boolean;
  /** For a job that is limited to some paths: the directories above them, and the names that lead on. */
  readonly namesToVisit: ReadonlyMap<string, readonly string[]> | undefined;
}

/** A `match` pattern, by the index of its rule. */
export interface RulePattern {
  /** The rule's index. */
  readonly rule: number;
  /** The pattern, as it was written. */
  readonly pattern: string;
}

/** A difference, or a pattern that has matched for the first time. */
export type RulesReport = Difference | RulePattern;

interface CompiledRule {
  readonly index: number;
  readonly change: CheckedChange;
  readonly type: Rule["type"];
  readonly shebang: boolean | undefined;
  readonly matches: Matcher;
  readonly isExcepted: Matcher;
}

export function toList(patterns: string | readonly string[] = []): readonly string[] {
  return [patterns].flat();
}

/** The test for any of a rule's patterns, which tells `onUse` of each pattern's first match. */
function watchedMatcher(patterns: readonly string[], onUse: (pattern: string) => void): Matcher {
  const watched = patterns.map((pattern) => ({ pattern, matches: compilePatterns([pattern]), isUsed: false }));
  return (candidate) => {
    let found = false;
    for (const one of watched) {
      if ((found && one.isUsed) || !one.matches(candidate)) continue;
      if (!one.isUsed) onUse(one.pattern);
      one.isUsed = true;
      found = true;
    }
    return found;
  };
}

function compileRule({ mode, match, except, type, shebang }: Rule, index: number, log: Log<RulesReport>): CompiledRule {
  return {
    index,
    // The umask is fixed, so that everyone gets the same answer.
    change: typeof mode === "number" ? mode : { actions: readChange(mode) as Action[], umask: USUAL_UMASK },
    type: shebang === undefined ? type : "file",
    shebang,
    matches:
      match === undefined
        ? () => true
        : watchedMatcher(toList(match), (pattern) => log.report({ rule: index, pattern })),
    isExcepted: compilePatterns(toList(except)),
  };
}

function hasShebang(entry: WalkEntry): boolean {
  const start = String.fromCharCode(...entry.readStart(3));
  return start.startsWith("#!") && start !== "#![";
}

/** The rules that select an entry. It is read only if a rule's other selectors all hold. */
function select(rules: readonly CompiledRule[], entry: WalkEntry, candidate: Candidate): CompiledRule[] {
  const type = entry.isDirectory ? "directory" : isRegularFile(entry.stat.mode) ? "file" : "other";
  const fitting = rules.filter(
    (rule) => rule.matches(candidate) && (rule.type ?? type) === type && !rule.isExcepted(candidate),
  );
  if (fitting.every((rule) => rule.shebang === undefined)) return fitting;
  const shebang = hasShebang(entry);
  return fitting.filter((rule) => (rule.shebang ?? shebang) === shebang);
}

function applyAll(rules: readonly CompiledRule[], mode: number, directory: boolean): number {
  return rules.reduce((result, { change }) => modeAfter(change, result, directory), mode);
}

export function rulesVisitor(
  { config, dryRun, namesToVisit }: RulesTask,
  log: Log<RulesReport>,
  postponed?: Postponed,
): Visitor {
  const rules = config.rules.map((rule, index) => compileRule(rule, index, log));
  const isExcluded = compilePatterns(toList(config.exclude));

  function judge(entry: WalkEntry, candidate: Candidate): Decision {
    const { mode: before, depth, isDirectory } = entry;
    let selected: CompiledRule[];
    try {
      selected = select(rules, entry, candidate);
    } catch (cause) {
      log.fail({ stage: "read", path: entry.path, depth, cause });
      return {};
    }
    if (selected.length === 0) return { wanted: before };
    const wanted = applyAll(selected, before, isDirectory);
    const again = wanted === before ? wanted : applyAll(selected, wanted, isDirectory);
    if (again === wanted) return { wanted, rules: selected.map(({ index }) => index) };
    const reason = `its rules do not settle: they make it ${formatOctal(wanted)}, and then ${formatOctal(again)}`;
    log.fail({
      stage: "write",
      path: entry.path,
      depth,
      cause: systemError("EINVAL", reason),
      change: { before, wanted },
    });
    return {};
  }

  function decide(entry: WalkEntry): Decision | undefined {
    const { relativePath, name, isDirectory, depth } = entry;
    const candidate = { relativePath, name, isDirectory };
    if (isExcluded(candidate)) return undefined;
    const names = namesToVisit?.get(relativePath);
    if (!names) return isSymlink(entry.stat.mode) ? undefined : judge(entry, candidate);
    if (isDirectory) return { names };
    const cause = systemError("ELOOP", "a path that was asked for lies behind this link, which is not followed");
    log.fail({ stage: "access", path: entry.path, depth, cause });
    return undefined;
  }

  return repairVisitor({ decide, dryRun, postponed }, log);
}
