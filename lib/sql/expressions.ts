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
import { chain, type Operation, type SqlArithmetic } from "./arithmetic/arithmetic.ts";
import { withRanks } from "./hierarchy.ts";
import { type Forms, SqlInput, type WithInput } from "./inputs.ts";
import { planSet, ranksOf } from "./ranks.ts";
import { bitsToStore, checkHierarchy, type Storage } from "./storage/storage.ts";

/**
 * Every condition and new value, as text about a cell `c`. Each names `c` even where the answer is fixed, so that a
 * misspelt column is always an error.
 */
export interface Expressions extends Record<WithInput, (c: string, input: unknown) => string> {
  readonly storage: Storage;
  readonly math: SqlArithmetic;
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
  readonly unionOfRows: (c: string) => string;
  readonly intersectionOfRows: (c: string) => string;
}

/** Past this many flags in one condition, a test for each costs more than an index could save: seconds for a row. */
const MOST_SEPARATE_TESTS = 256;

const always = (c: string): string => `(${c} IS NULL OR ${c} IS NOT NULL)`;
const never = (c: string): string => `(${c} IS NULL AND ${c} IS NOT NULL)`;

/**
 * Makes a test false for a NULL cell. Only this form keeps a partial index usable: with COALESCE or IS TRUE, the
 * planner does not use it.
 */
const guarded = (c: string, test: string): string => `(${c} IS NOT NULL AND ${test})`;

/**
 * Makes a test false if the input is NULL. A driver binds a forgotten `undefined` as NULL, and that must not grant
 * anything.
 */
const unlessNull = (test: string): string => `((${test}) IS TRUE)`;

/** An input as the literal after `DEFAULT`. */
export function defaultOf({ storage }: Expressions, input: unknown): string {
  return storage.toDefault(storage.checkFits(bitsToStore(storage.definition, storage.definition.of(input))));
}

export function makeExpressions(storage: Storage): Expressions {
  const { definition, masks, math, readable, checkFits } = storage;
  const zero = math.literal(0n);

  const withInput =
    ({ constant, cell }: Forms) =>
    (c: string, input: unknown): string =>
      input instanceof SqlInput ? cell(c, input.text) : constant(c, BigInt(definition.of(input)));
  const testOf = (operation: Operation, comparison: string) => (c: string, b: string) =>
    unlessNull(`${math.combine(operation, math.orZero(c), math.read(b))} ${comparison} ${zero}`);
  const newValueOf = (operation: Operation) => (c: string, b: string) =>
    math.toCell(math.combine(operation, math.orZero(c), math.orZero(b)), c);

  // One test for each flag: a planner matches a partial index only against the identical test.
  const byFlag = (bits: bigint): bigint[] => {
    const parts = [...masks.flags.values(), ~masks.all].map((mask) => bits & mask).filter((part) => part !== 0n);
    return parts.length > MOST_SEPARATE_TESTS ? [bits] : parts;
  };

  const hasAll = (c: string, bits: bigint): string => {
    if (bits & ~readable) return never(c);
    return bits
      ? guarded(
          c,
          chain(
            byFlag(bits).flatMap((mask) => math.hasAll(c, mask)),
            "AND",
          ),
        )
      : always(c);
  };
  const hasAny = (c: string, bits: bigint): string => {
    const tests = byFlag(bits & readable).flatMap((mask) => math.hasAny(c, mask));
    if (tests.length === 0) return never(c);
    return guarded(c, tests.length > 1 ? `(${chain(tests, "OR")})` : tests.join());
  };
  const equals = (c: string, bits: bigint): string => {
    if (bits & ~readable) return never(c);
    return bits ? guarded(c, math.equals(c, bits)) : `(${c} IS NULL OR ${math.equals(c, bits)})`;
  };

  const stored: Record<WithInput, Forms> = {
    has: { constant: hasAll, cell: testOf("lacking", "=") },
    hasAny: { constant: hasAny, cell: testOf("and", "<>") },
    hasNone: { constant: (c, bits) => `(NOT ${hasAny(c, bits)})`, cell: testOf("and", "=") },
    equals: { constant: equals, cell: (c, b) => unlessNull(`${math.orZero(c)} = ${math.read(b)}`) },
    add: { constant: (c, bits) => math.add(c, checkFits(bits)), cell: newValueOf("or") },
    remove: { constant: (c, bits) => math.replace(c, bits & readable, []), cell: newValueOf("without") },
    toggle: { constant: (c, bits) => math.toggle(c, checkFits(bits)), cell: newValueOf("xor") },
  };
  const ranks = ranksOf(definition);
  const members = withRanks(stored, storage, ranks);
  const membersOf = (hierarchy: unknown) => withRanks(stored, storage, ranksOf(checkHierarchy(storage, hierarchy)));

  return {
    storage,
    math,
    has: withInput(members.has),
    hasAny: withInput(members.hasAny),
    hasNone: withInput(members.hasNone),
    equals: withInput(members.equals),
    isEmpty: (c) => equals(c, 0n),
    constraint(c) {
      const wholeOrClear = [...masks.flags.values()]
        .filter(hasSeveralBits)
        .map((mask) => `(${chain(math.hasAll(c, mask), "AND")} OR NOT (${chain(math.hasAny(c, mask), "OR")}))`);
      return `(${c} IS NULL OR ${chain([math.hasOnly(c, (masks.all | masks.retired) & readable), ...wholeOrClear], "AND")})`;
    },

    add: withInput(members.add),
    remove: withInput(members.remove),
    toggle: withInput(members.toggle),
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
    revoke: (c, hierarchy, input) => withInput(membersOf(hierarchy).remove)(c, input),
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
    unionOfRows: (c) => math.ofRows("or", c),
    intersectionOfRows: (c) => math.ofRows("and", c),
  };
}
