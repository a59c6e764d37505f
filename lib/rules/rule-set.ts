// Which rules are for an entry, wherever it is kept.
//
// The patterns of all rules are matched together, and give the rules to look at. So a rule whose patterns do not match an
// entry costs that entry nothing.
import { lazy, memoized } from "../internal/memo.ts";
import type { FileType } from "../mode/index.ts";
import { toList } from "./config/selectors.ts";
import type { RulesConfig } from "./config/types.ts";
import { literalName } from "./patterns/name.ts";
import { type Descent, PatternSet } from "./patterns/pattern-set.ts";
import { type AsStored, type CompiledRule, compileRule, Selection } from "./selection.ts";

/** A `match` pattern, by the index of its rule. */
export interface RulePattern {
  /** The rule's index. */
  readonly rule: number;
  /** The pattern, as it was written. */
  readonly pattern: string;
}

/** A special file is one such as a pipe or a device. */
type EntryType = "file" | "directory" | "special";

function fitsType(rule: CompiledRule, type: EntryType): boolean {
  return rule.type === undefined || rule.type === type;
}

/** Paths are relative to the root, with `/` between names. */
export class RuleSet {
  readonly #exclusions: PatternSet<true>;
  readonly #rules: CompiledRule[];
  /** For each type of entry, the rules that fit it and have no `match`. */
  readonly #matchingAll: Record<EntryType, Selection>;
  /** Takes a type and the indexes of rules, with commas between them. Entries with the same rules share a selection. */
  readonly #selection: (key: string) => Selection;
  readonly #matches: PatternSet<RulePattern>;
  readonly #exceptions: PatternSet<number>;
  readonly #unused: Set<RulePattern>;
  /** The `match` patterns that have no wildcard. */
  readonly #exactMatches: () => PatternSet<number>;

  /** Takes rules that have been checked. */
  constructor({ exclude, rules = [] }: RulesConfig, asStored?: AsStored) {
    const patternsUnder = (key: "match" | "except"): RulePattern[] =>
      rules.flatMap((given, rule) => toList(given[key]).map((pattern) => ({ rule, pattern })));
    this.#exclusions = new PatternSet(toList(exclude).map((pattern) => [pattern, true, "always"]));
    this.#rules = rules.map(compileRule);
    this.#selection = memoized((key) => {
      const [type, ...indexes] = key.split(",");
      return new Selection(
        indexes.map((index) => this.#rules[Number(index)] as CompiledRule),
        type === "directory",
        asStored,
      );
    });
    const matchingAll = (type: EntryType): Selection =>
      this.#selectionOf(
        type,
        this.#rules.filter((rule) => rule.given.match === undefined && fitsType(rule, type)),
      );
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

  /** The `match` patterns that have matched none of the paths given to `select`, except those of optional rules. */
  get unused(): RulePattern[] {
    return [...this.#unused];
  }

  /** Whether `exclude` names an entry, or any directory above it. */
  isExcluded(relativePath: string, isDirectory: boolean): boolean {
    return this.#exclusions.match({ relativePath, isDirectory }).length > 0;
  }

  /** Whether a rule names this very path, with no wildcard, as a file or as a directory. */
  namesExactly(relativePath: string): boolean {
    const candidate = { relativePath, isDirectory: true };
    const rules = this.#exactMatches().match(candidate);
    return rules.some((rule) => !this.#exceptions.match(candidate).includes(rule));
  }

  /** The rules whose selectors hold for an entry's path and type. */
  select(relativePath: string, fileType: FileType): Selection {
    const type = fileType === "file" || fileType === "directory" ? fileType : "special";
    const candidate = { relativePath, isDirectory: type === "directory" };
    const [matches, excepted] = [this.#matches.match(candidate), this.#exceptions.match(candidate)];
    if (matches.length === 0 && excepted.length === 0) return this.#matchingAll[type];
    const rules = this.#matchingAll[type].rules.slice();
    for (const match of matches) {
      this.#unused.delete(match);
      rules.push(this.#rules[match.rule] as CompiledRule);
    }
    // A rule is there once for each of its patterns that matches.
    const fitting = rules
      .sort((a, b) => a.index - b.index)
      .filter((rule, at) => rule !== rules[at + 1] && fitsType(rule, type) && !excepted.includes(rule.index));
    return this.#selectionOf(type, fitting);
  }

  #selectionOf(type: EntryType, rules: readonly CompiledRule[]): Selection {
    return this.#selection(rules.reduce((key: string, { index }) => `${key},${index}`, type));
  }
}
