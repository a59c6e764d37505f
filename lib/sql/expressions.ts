import {
  type AnyDefinition,
  hasSeveralBits,
  type Layout,
  masksOf,
  planRemap,
  type RemapOptions,
  unionOf,
} from "../flags/index.ts";
import { isRecord } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import { unknownWord } from "../internal/spelling.ts";
import { allOf, anyOf, chain, type SqlArithmetic } from "./arithmetic/arithmetic.ts";
import { type RankedMembers, withRanks } from "./hierarchy.ts";
import { type Forms, SqlInput, type WithInput } from "./inputs.ts";
import { listNames, readNames } from "./names.ts";
import { type Overrides, valueAfter, withOverrides } from "./overrides.ts";
import { planSet, type Ranks, ranksOf } from "./ranks.ts";
import { bitsToStore, checkHierarchy, type Storage } from "./storage/storage.ts";
import { storedMembers } from "./stored.ts";

/** Where a cell comes from. That decides how a condition on it is best written. */
export interface Origin {
  /** Whether it is a plain column, for which an index may exist. */
  readonly isColumn: boolean;
  /** What it was made from, if it is a result of `applyOverrides`. */
  readonly overrides: Overrides<string> | undefined;
}

export const COLUMN: Origin = { isColumn: true, overrides: undefined };

/** Writes SQL about the cell `c` and an input, which is a constant or an {@linkcode SqlInput}. */
export type WriteWithInput = (c: string, input: unknown, origin: Origin) => string;

/**
 * Every condition and new value, as text about a cell `c`. Each names `c` even where the answer is fixed, so that a
 * misspelt column is always an error.
 */
export interface Expressions extends Record<WithInput, WriteWithInput> {
  readonly storage: Storage;
  readonly math: SqlArithmetic;
  readonly ranks: Ranks;
  readonly isEmpty: (c: string) => string;
  readonly constraint: (c: string) => string;
  readonly set: (c: string, patch: unknown) => string;
  readonly remap: (c: string, before: AnyDefinition | Layout, options?: RemapOptions) => string;
  /** Without `hierarchy`, it uses the column's own. */
  readonly expand: (c: string, hierarchy: unknown) => string;
  /** `input` is a constant or an {@linkcode SqlInput}. */
  readonly revoke: (c: string, hierarchy: unknown, input: unknown) => string;
  /** `toTest` gives the SQL for what the caller has put under a flag's name. */
  readonly fromBooleans: (c: string, columns: unknown, toTest: (column: unknown) => string) => string;
  readonly applyOverrides: (overrides: Overrides<string>) => string;
  readonly toNames: (c: string, origin: Origin) => string;
  readonly fromNames: (list: string) => string;
  readonly unionOfRows: (c: string) => string;
  readonly intersectionOfRows: (c: string) => string;
}

/** An input as the literal after `DEFAULT`. */
export function defaultOf({ storage }: Expressions, input: unknown): string {
  return storage.toDefault(storage.checkFits(bitsToStore(storage.definition, storage.definition.of(input))));
}

export function makeExpressions(storage: Storage): Expressions {
  const { definition, masks, math, readable, checkFits } = storage;

  const ranks = ranksOf(definition);
  const stored = storedMembers(storage, true);
  const members = withRanks(stored, storage, ranks);
  const membersOf = (hierarchy: unknown) => withRanks(stored, storage, ranksOf(checkHierarchy(storage, hierarchy)));
  const membersFor = ({ isColumn, overrides }: Origin): RankedMembers => {
    if (isColumn) return members;
    const general = withRanks(storedMembers(storage, false), storage, ranks, overrides !== undefined);
    return overrides ? withOverrides(general, storage, ranks, overrides) : general;
  };

  const inForm = ({ constant, cell }: Forms, c: string, input: unknown): string =>
    input instanceof SqlInput ? cell(c, input.text) : constant(c, BigInt(definition.of(input)));
  const withInput = (name: WithInput) => (c: string, input: unknown, origin: Origin) =>
    inForm(membersFor(origin)[name], c, input);

  return {
    storage,
    math,
    ranks,
    has: withInput("has"),
    hasAny: withInput("hasAny"),
    hasNone: withInput("hasNone"),
    equals: withInput("equals"),
    isEmpty: (c) => stored.equals.constant(c, 0n),
    constraint(c) {
      const wholeOrClear = [...masks.flags.values()]
        .filter(hasSeveralBits)
        .map((mask) => `(${allOf(math, c, mask)} OR NOT (${anyOf(math, c, mask)}))`);
      return `(${c} IS NULL OR ${chain([math.hasOnly(c, (masks.all | masks.retired) & readable), ...wholeOrClear], "AND")})`;
    },

    add: withInput("add"),
    remove: withInput("remove"),
    toggle: withInput("toggle"),
    set: (c, patch) => members.change(c, planSet(definition, ranks, patch)),
    remap(c, before, options) {
      const { cleared, moves } = planRemap(masksOf(before), masks, options);
      // Every term reads the old cell, so swaps need no spare bit.
      const terms = Array.from(moves, ([target, sources]) => {
        const tests = sources.flatMap((source) => math.hasAny(c, checkFits(source)));
        return math.when(chain(tests, "OR"), target);
      });
      return math.replace(c, cleared & readable, terms);
    },
    expand: (c, hierarchy = definition) => membersOf(hierarchy).expand(c),
    revoke: (c, hierarchy, input) => inForm(membersOf(hierarchy).remove, c, input),
    fromBooleans(c, columns, toTest) {
      if (!isRecord(columns))
        fail("INVALID_INPUT", `Expected each flag's boolean column, not ${show(columns)}`, columns);
      const moves = Object.entries(columns).map(([name, column]) => ({
        mask: masks.flags.get(name) ?? fail("UNKNOWN_FLAG", unknownWord("flag", name, definition.names), name),
        test: storage.dialect.isTrue(toTest(column)),
      }));
      return math.replace(
        c,
        unionOf(moves.map(({ mask }) => mask)),
        moves.map(({ mask, test }) => math.when(test, mask)),
      );
    },
    applyOverrides: (overrides) => valueAfter(storage, ranks, members, overrides),
    toNames(c, origin) {
      if (!origin.overrides) return listNames(storage, c, (mask) => allOf(math, c, mask));
      // A result of overrides is expanded, so `has` sees just its stored flags, and is much shorter.
      const { has } = membersFor(origin);
      return listNames(storage, c, (mask) => has.constant(c, mask));
    },
    fromNames: (list) => readNames(storage, list),
    unionOfRows: (c) => math.ofRows("or", c),
    intersectionOfRows: (c) => math.ofRows("and", c),
  };
}
