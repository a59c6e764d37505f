// What the rules want of an entry, wherever it is kept.
import { type Action, formatOctal, readChange, runActions, USUAL_UMASK } from "../mode/index.ts";
import type { Rule, RulesConfig } from "./config/types.ts";
import { type Candidate, compilePatterns, type Matcher } from "./patterns/pattern-set.ts";

/** A `match` pattern, by the index of its rule. */
export interface RulePattern {
  /** The rule's index. */
  readonly rule: number;
  /** The pattern, as it was written. */
  readonly pattern: string;
}

/** An entry, as the rules see it. */
export interface Subject extends Candidate {
  readonly mode: number;
  readonly isRegularFile: boolean;
  readStart(length: number): Uint8Array;
}

export interface Verdict {
  /** The mode that the entry should have. */
  readonly wanted: number;
  /** The indexes of the rules that select it. */
  readonly rules: readonly number[];
  /** If applying the rules again would give yet another mode, a clause that says so. */
  readonly unsettled?: string;
}

interface CompiledRule {
  readonly index: number;
  readonly change: number | Action[];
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

function compileRule(
  { mode, match, except, type, shebang }: Rule,
  index: number,
  onUse: (used: RulePattern) => void,
): CompiledRule {
  return {
    index,
    change: typeof mode === "number" ? mode : (readChange(mode) as Action[]),
    type: shebang === undefined ? type : "file",
    shebang,
    matches:
      match === undefined ? () => true : watchedMatcher(toList(match), (pattern) => onUse({ rule: index, pattern })),
    isExcepted: compilePatterns(toList(except)),
  };
}

function hasShebang(entry: Subject): boolean {
  const start = String.fromCharCode(...entry.readStart(3));
  return start.startsWith("#!") && start !== "#![";
}

/** The rules that select an entry. It is read only if a rule's other selectors all hold. */
function select(rules: readonly CompiledRule[], entry: Subject): CompiledRule[] {
  const type = entry.isDirectory ? "directory" : entry.isRegularFile ? "file" : "other";
  const fitting = rules.filter(
    (rule) => rule.matches(entry) && (rule.type ?? type) === type && !rule.isExcepted(entry),
  );
  if (fitting.every((rule) => rule.shebang === undefined)) return fitting;
  const shebang = hasShebang(entry);
  return fitting.filter((rule) => (rule.shebang ?? shebang) === shebang);
}

function applyAll(rules: readonly CompiledRule[], mode: number, directory: boolean): number {
  // The umask is fixed, so that everyone gets the same answer.
  return rules.reduce(
    (result, { change }) => (typeof change === "number" ? change : runActions(change, result, directory, USUAL_UMASK)),
    mode,
  );
}

export class RuleSet {
  readonly isExcluded: Matcher;
  readonly #rules: CompiledRule[];

  constructor(config: RulesConfig, onUse: (used: RulePattern) => void) {
    this.isExcluded = compilePatterns(toList(config.exclude));
    this.#rules = config.rules.map((rule, index) => compileRule(rule, index, onUse));
  }

  judge(entry: Subject): Verdict {
    const selected = select(this.#rules, entry);
    const rules = selected.map(({ index }) => index);
    const wanted = applyAll(selected, entry.mode, entry.isDirectory);
    const again = wanted === entry.mode ? wanted : applyAll(selected, wanted, entry.isDirectory);
    if (again === wanted) return { wanted, rules };
    const unsettled = `its rules do not settle: they make it ${formatOctal(wanted)}, and then ${formatOctal(again)}`;
    return { wanted, rules, unsettled };
  }
}
