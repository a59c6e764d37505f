// What the rules want of an entry, wherever it is kept.
//
// The patterns of all rules are matched together, and give the rules to look at. So a rule whose patterns do not match an
// entry costs that entry nothing.
import { lazy } from "../internal/memo.ts";
import { type Action, formatOctal, readChange, runActions, USUAL_UMASK } from "../mode/index.ts";
import { selectedContent, toList } from "./config/selectors.ts";
import type { Rule, RulesConfig } from "./config/types.ts";
import { detectContent, detectScript } from "./content/detect.ts";
import type { ReadBytes } from "./content/fields.ts";
import type { ContentKind } from "./content/kinds.ts";
import { literalName } from "./patterns/name.ts";
import { type Candidate, type Descent, PatternSet } from "./patterns/pattern-set.ts";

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
}

export interface ReadableSubject extends Subject {
  /** Called only for a regular file, and only if a rule's other selectors all hold. */
  readonly read: ReadBytes;
}

export interface Verdict {
  /** The mode that the entry should have. */
  readonly wanted: number;
  /** The indexes of the rules that select it. */
  readonly rules: readonly number[];
  /** If applying the rules again would give yet another mode, a clause that says so. */
  readonly unsettled?: string;
}

export interface VerdictOptions {
  /**
   * Lists only the rules that changed the mode, and not all that selected the entry. This is for output that people
   * read.
   */
  readonly listsOnlyEffective?: boolean | undefined;
}

interface CompiledRule {
  readonly index: number;
  readonly change: number | Action[];
  readonly type: Rule["type"];
  readonly content: readonly ContentKind[] | undefined;
  /** Whether it has to tell programs and libraries from other files, which `shebang` does not. */
  readonly detectsPrograms: boolean;
}

function compileRule(rule: Rule, index: number): CompiledRule {
  const { mode, type } = rule;
  const content = selectedContent(rule);
  const change = typeof mode === "number" ? mode : (readChange(mode) as Action[]);
  return { index, change, type: content ? "file" : type, content, detectsPrograms: rule.content !== undefined };
}

/** A special file is one such as a pipe or a device. */
type EntryType = "file" | "directory" | "special";

function fitsType(rule: CompiledRule, type: EntryType): boolean {
  return rule.type === undefined || rule.type === type;
}

function applyAll(rules: readonly CompiledRule[], mode: number, directory: boolean): number {
  // The umask is fixed, so that everyone gets the same answer.
  return rules.reduce(
    (result, { change }) => (typeof change === "number" ? change : runActions(change, result, directory, USUAL_UMASK)),
    mode,
  );
}

/** Those of the rules that change the mode when their turn comes. */
function keepEffective(rules: readonly CompiledRule[], { mode, isDirectory }: Subject): CompiledRule[] {
  let current = mode;
  return rules.filter((rule) => {
    const before = current;
    current = applyAll([rule], before, isDirectory);
    return current !== before;
  });
}

export function describeUnsettled(first: number, second: number): string {
  return `its rules do not settle: they make it ${formatOctal(first)}, and then ${formatOctal(second)}`;
}

export class RuleSet {
  readonly #exclusions: PatternSet<true>;
  readonly #rules: CompiledRule[];
  /** For each type of entry, the rules that fit it and have no `match`. */
  readonly #matchingAll: Record<EntryType, CompiledRule[]>;
  readonly #matches: PatternSet<RulePattern>;
  readonly #exceptions: PatternSet<number>;
  readonly #unused: Set<RulePattern>;
  /** The `match` patterns that have no wildcard. */
  readonly #exactMatches: () => PatternSet<number>;
  readonly #listsOnlyEffective: boolean;

  /** Takes rules that have been checked. */
  constructor({ exclude, rules }: RulesConfig, { listsOnlyEffective = false }: VerdictOptions = {}) {
    this.#listsOnlyEffective = listsOnlyEffective;
    const patternsUnder = (key: "match" | "except"): RulePattern[] =>
      rules.flatMap((given, rule) => toList(given[key]).map((pattern) => ({ rule, pattern })));
    this.#exclusions = new PatternSet(toList(exclude).map((pattern) => [pattern, true, "always"]));
    this.#rules = rules.map(compileRule);
    const matchingAll = (type: EntryType): CompiledRule[] =>
      this.#rules.filter((rule) => rules[rule.index]?.match === undefined && fitsType(rule, type));
    this.#matchingAll = {
      file: matchingAll("file"),
      directory: matchingAll("directory"),
      special: matchingAll("special"),
    };
    const matches = patternsUnder("match");
    this.#matches = new PatternSet(matches.map((match) => [match.pattern, match]));
    this.#unused = new Set(matches.filter(({ rule }) => !rules[rule]?.optional));
    // To a rule that selects only files, a directory by itself would mean nothing.
    const descentOf = (rule: number): Descent | undefined =>
      this.#rules[rule]?.type === "file" ? "after-slash" : undefined;
    this.#exceptions = new PatternSet(
      patternsUnder("except").map(({ rule, pattern }) => [pattern, rule, descentOf(rule)]),
    );
    this.#exactMatches = lazy(() => {
      const exact = matches.filter(({ pattern }) => literalName(pattern) !== undefined);
      return new PatternSet(exact.map(({ rule, pattern }) => [pattern, rule]));
    });
  }

  /** The `match` patterns that have matched none of the entries judged so far, except those of optional rules. */
  get unused(): RulePattern[] {
    return [...this.#unused];
  }

  /** Whether `exclude` names an entry, or any directory above it. */
  isExcluded(entry: Candidate): boolean {
    return this.#exclusions.match(entry).length > 0;
  }

  /** Whether a rule names this very path, with no wildcard, as a file or as a directory. */
  namesExactly(relativePath: string): boolean {
    const candidate = { relativePath, isDirectory: true };
    const rules = this.#exactMatches().match(candidate);
    return rules.some((rule) => !this.#exceptions.match(candidate).includes(rule));
  }

  judge(entry: ReadableSubject): Verdict {
    const fitting = this.#selectByPath(entry);
    if (!fitting.some((rule) => rule.content)) return this.#decide(fitting, entry, undefined);
    const detect = fitting.some((rule) => rule.detectsPrograms) ? detectContent : detectScript;
    const kind = detect((position, length) => entry.read(position, length));
    return this.#decide(fitting, entry, kind);
  }

  /** Whether the verdict on an entry depends on what it holds. */
  needsContent(entry: Subject): boolean {
    return this.#selectByPath(entry).some((rule) => rule.content);
  }

  /** As `judge`, for a target that reads content by itself. With no `kind`, no rule about content selects the entry. */
  judgeAs(entry: Subject, kind: ContentKind | undefined): Verdict {
    return this.#decide(this.#selectByPath(entry), entry, kind);
  }

  /** What the rules that fit an entry's path and type make of it, given its kind of content. */
  #decide(fitting: readonly CompiledRule[], entry: Subject, kind: ContentKind | undefined): Verdict {
    const selected = fitting.filter(({ content }) => !content || (kind !== undefined && content.includes(kind)));
    const wanted = applyAll(selected, entry.mode, entry.isDirectory);
    if (wanted === entry.mode) return { wanted, rules: selected.map(({ index }) => index) };
    const rules = (this.#listsOnlyEffective ? keepEffective(selected, entry) : selected).map(({ index }) => index);
    const again = applyAll(selected, wanted, entry.isDirectory);
    return again === wanted ? { wanted, rules } : { wanted, rules, unsettled: describeUnsettled(wanted, again) };
  }

  /** The rules whose selectors hold for an entry's path and type, in order. */
  #selectByPath(entry: Subject): readonly CompiledRule[] {
    const type = entry.isDirectory ? "directory" : entry.isRegularFile ? "file" : "special";
    const [matches, excepted] = [this.#matches.match(entry), this.#exceptions.match(entry)];
    if (matches.length === 0 && excepted.length === 0) return this.#matchingAll[type];
    const candidates = this.#matchingAll[type].slice();
    for (const match of matches) {
      this.#unused.delete(match);
      candidates.push(this.#rules[match.rule] as CompiledRule);
    }
    // A rule is there once for each of its patterns that matches.
    return candidates
      .sort((a, b) => a.index - b.index)
      .filter((rule, at) => rule !== candidates[at + 1] && fitsType(rule, type) && !excepted.includes(rule.index));
  }
}
