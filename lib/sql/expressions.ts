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
import { type Relation, relationsIn } from "./hierarchy.ts";
import { bitsToStore, type Storage } from "./storage/storage.ts";

/** A second cell, in the place of a constant input. */
export class SqlInput {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** The members that take an input, which is a constant or an {@linkcode SqlInput}. */
export type WithInput = "has" | "hasAny" | "hasNone" | "equals" | "add" | "remove" | "toggle";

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

/** The bits that a patch for `set` names, and those of them that it turns on. */
export function patchBits(definition: AnyDefinition, patch: unknown): { named: bigint; on: bigint } {
  const on = BigInt(definition.set(definition.none, patch as never));
  const keys = Object.entries(patch as object).flatMap(([key, wanted]) => (wanted === undefined ? [] : key));
  return { named: BigInt(definition.of(keys)), on };
}

/** An input as the literal after `DEFAULT`. */
export function defaultOf({ storage }: Expressions, input: unknown): string {
  return storage.toDefault(storage.checkFits(bitsToStore(storage.definition, storage.definition.of(input))));
}

export function makeExpressions(storage: Storage): Expressions {
  const { definition, masks, math, readable, checkFits } = storage;
  const zero = math.literal(0n);

  /** A member that has one form for a constant's bits, and one for another cell. */
  const withInput =
    (constant: (c: string, bits: bigint) => string, other: (c: string, b: string) => string) =>
    (c: string, input: unknown): string =>
      input instanceof SqlInput ? other(c, input.text) : constant(c, BigInt(definition.of(input)));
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

  /** Sets each target where the old cell has one of its sources. Every term reads the old cell, so swaps need no spare bit. */
  const moved = (c: string, cleared: bigint, moves: Iterable<readonly [bigint, readonly bigint[]]>): string => {
    const terms = Array.from(moves, ([target, sources]) =>
      math.when(
        chain(
          sources.flatMap((source) => math.hasAny(c, checkFits(source))),
          "OR",
        ),
        target,
      ),
    );
    return math.replace(c, cleared & readable, terms);
  };
  /** Sets each flag where the old cell has one that is related to it; and clears the bits of `cleared`. */
  const withRelated = (c: string, relations: readonly Relation[], cleared = 0n): string => {
    const moves = relations
      .map(({ mask, related }) => [mask & ~cleared, [mask | related]] as const)
      .filter(([target]) => target !== 0n);
    return moved(c, cleared | unionOf(moves.map(([target]) => target)), moves);
  };

  return {
    storage,
    math,
    has: withInput(hasAll, testOf("lacking", "=")),
    hasAny: withInput(hasAny, testOf("and", "<>")),
    hasNone: withInput((c, bits) => `(NOT ${hasAny(c, bits)})`, testOf("and", "=")),
    equals: withInput(equals, (c, b) => unlessNull(`${math.orZero(c)} = ${math.read(b)}`)),
    isEmpty: (c) => equals(c, 0n),
    constraint(c) {
      const wholeOrClear = [...masks.flags.values()]
        .filter(hasSeveralBits)
        .map((mask) => `(${chain(math.hasAll(c, mask), "AND")} OR NOT (${chain(math.hasAny(c, mask), "OR")}))`);
      return `(${c} IS NULL OR ${chain([math.hasOnly(c, (masks.all | masks.retired) & readable), ...wholeOrClear], "AND")})`;
    },

    add: withInput((c, bits) => math.add(c, checkFits(bits)), newValueOf("or")),
    remove: withInput((c, bits) => math.replace(c, bits & readable, []), newValueOf("without")),
    toggle: withInput((c, bits) => math.toggle(c, checkFits(bits)), newValueOf("xor")),
    set(c, patch) {
      const { named, on } = patchBits(definition, patch);
      return math.replace(c, named & readable, on ? [math.literal(checkFits(on))] : []);
    },
    remap(c, before, options) {
      const { cleared, moves } = planRemap(masksOf(before), masks, options);
      return moved(c, cleared, moves);
    },
    expand: (c, hierarchy) => withRelated(c, relationsIn(hierarchy, masks, "grantors")),
    revoke(c, hierarchy, input) {
      const [grantors, implied] = [relationsIn(hierarchy, masks, "grantors"), relationsIn(hierarchy, masks, "implied")];
      // A flag is denied too if it implies one that is.
      if (input instanceof SqlInput) {
        const [held, denied] = [withRelated(c, grantors), withRelated(input.text, implied)];
        return math.toCell(math.combine("without", math.read(held), math.read(denied)), c);
      }
      const bits = BigInt(definition.of(input));
      return withRelated(c, grantors, bits | unionOf(implied.map(({ mask, related }) => (related & bits ? mask : 0n))));
    },
    fromBooleans(c, columns, toTest) {
      if (!isRecord(columns))
        fail("INVALID_INPUT", `Expected each flag's boolean column, not ${show(columns)}`, columns);
      const moves = Object.entries(columns).map(([name, column]) => ({
        mask: masks.flags.get(name) ?? fail("UNKNOWN_FLAG", unknownWord("flag", name, definition.names), name),
        test: toTest(column),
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
