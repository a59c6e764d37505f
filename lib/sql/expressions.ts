import { type Layout, masksOf } from "../flags/layout/layout.ts";
import { planRemap, type RemapOptions } from "../flags/layout/remap.ts";
import type { AnyDefinition, Patch } from "../flags/types.ts";
import { arithmeticOf } from "./arithmetic.ts";
import type { Storage } from "./storage.ts";

/**
 * Every condition and new value, as text about a column reference `c`. Each names `c` even where the answer is fixed,
 * so that a misspelt column is always an error.
 */
export interface Expressions {
  readonly has: (c: string, input: unknown) => string;
  readonly hasAny: (c: string, input: unknown) => string;
  readonly hasNone: (c: string, input: unknown) => string;
  readonly equals: (c: string, input: unknown) => string;
  readonly isEmpty: (c: string) => string;
  readonly add: (c: string, input: unknown) => string;
  readonly remove: (c: string, input: unknown) => string;
  readonly toggle: (c: string, input: unknown) => string;
  readonly set: (c: string, patch: Patch<AnyDefinition>) => string;
  readonly remap: (c: string, before: AnyDefinition | Layout, options?: RemapOptions) => string;
}

const always = (c: string): string => `(${c} IS NULL OR ${c} IS NOT NULL)`;
const never = (c: string): string => `(${c} IS NULL AND ${c} IS NOT NULL)`;
const isEmpty = (c: string): string => `(${c} IS NULL OR ${c} = 0)`;
const orZero = (c: string): string => `COALESCE(${c}, 0)`;

/** False for NULL, in the one form that keeps a partial index usable: COALESCE and IS TRUE both lose it. */
const guarded = (c: string, test: string): string => `(${c} IS NOT NULL AND ${test})`;

export function expressionsOf(definition: AnyDefinition, storage: Storage): Expressions {
  const { readable, checkFits, toCell } = storage;
  const math = arithmeticOf(storage);
  const masks = masksOf(definition);
  const bitsOf = (input: unknown): bigint => BigInt(definition.of(input));

  // One test for each flag: a planner matches a partial index only against the identical test.
  const byFlag = (bits: bigint): bigint[] =>
    [...masks.flags.values(), ~masks.all].map((mask) => bits & mask).filter((part) => part !== 0n);

  const hasAny = (c: string, input: unknown): string => {
    const tests = byFlag(bitsOf(input) & readable).flatMap((mask) => math.hasAny(c, mask));
    if (tests.length === 0) return never(c);
    return guarded(c, tests.length > 1 ? `(${tests.join(" OR ")})` : tests.join());
  };

  return {
    has(c, input) {
      const bits = bitsOf(input);
      if (bits & ~readable) return never(c);
      return bits
        ? guarded(
            c,
            byFlag(bits)
              .flatMap((mask) => math.hasAll(c, mask))
              .join(" AND "),
          )
        : always(c);
    },
    hasAny,
    hasNone: (c, input) => `(NOT ${hasAny(c, input)})`,
    equals(c, input) {
      const bits = bitsOf(input);
      if (bits & ~readable) return never(c);
      return bits ? guarded(c, `${c} = ${toCell(bits)}`) : isEmpty(c);
    },
    isEmpty,

    add: (c, input) => math.add(orZero(c), checkFits(bitsOf(input))),
    remove: (c, input) => math.replace(orZero(c), bitsOf(input) & readable, []),
    toggle: (c, input) => math.toggle(orZero(c), checkFits(bitsOf(input))),
    set(c, patch) {
      const on = checkFits(BigInt(definition.set(definition.none, patch)));
      const named = bitsOf(Object.keys(patch).filter((key) => patch[key] !== undefined));
      return math.replace(orZero(c), named & readable, on ? [`${toCell(on)}`] : []);
    },
    remap(c, before, options) {
      const { cleared, moves } = planRemap(masksOf(before), masks, options);
      // Every term reads the old cell, so swaps need no spare bit.
      const terms = [...moves].map(([target, sources]) => {
        const tests = sources.flatMap((source) => math.hasAny(c, checkFits(source)));
        return `CASE WHEN ${tests.join(" OR ")} THEN ${toCell(target)} ELSE 0 END`;
      });
      return math.replace(orZero(c), cleared & readable, terms);
    },
  };
}

/** The arguments for a query builder's `sql` tag: the text, with the builder's own `column` at each mention of it. */
export function templateOf<Column>(column: Column, write: (c: string) => string): [TemplateStringsArray, ...Column[]] {
  const pieces = write("\0").split("\0");
  return [Object.assign(pieces, { raw: pieces }), ...pieces.slice(1).map(() => column)];
}
