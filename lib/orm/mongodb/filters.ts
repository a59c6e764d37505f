// Conditions. MongoDB's bit tests match no missing or null field, and do match arrays and binary data.
// A filter's only keys are the path and `$nor`, so that spreading it beside a caller's `$or` or `$and` replaces neither.
import { hasSeveralBits, lowestBit } from "../../flags/index.ts";
import { needsOf, type Ranks } from "../../sql/index.ts";
import { BIT_63, type Cells } from "./cells.ts";
import { arraysAlong, type Filter } from "./paths.ts";

export interface Filters {
  readonly has: (bits: bigint) => Filter;
  readonly hasAny: (bits: bigint) => Filter;
  readonly hasNone: (bits: bigint) => Filter;
  readonly equals: (bits: bigint) => Filter;
}

/** The filters on the bits as they are stored. */
function makeStoredFilters(names: readonly string[], { isBig, signBit, least, toDriver }: Cells): Filters {
  const path = names.join(".");
  const readable = isBig && !signBit ? BIT_63 - 1n : 2n * BIT_63 - 1n;
  // A bit test, even of no bits, leaves out fractions.
  const integer = { $type: ["int", "long", "double"], $bitsAllClear: toDriver(0n), $gte: toDriver(least) };
  const safest = BigInt(Number.MAX_SAFE_INTEGER);
  // Mongoose refuses a bound past 32 bits for an Int32 path, but not a mask. This one has the bits from 53 up.
  const unsafeRanges = isBig ? [{ $gt: safest }, { $lt: -safest }] : [{ $gte: 0, $bitsAnySet: 2 ** 63 - 2 ** 53 }];
  const rounded = unsafeRanges.map((range) => ({ $type: "double", ...range }));

  /** Matches the cells that pass `test` and none of `exceptions`. */
  const filter = (test: object, ...exceptions: object[]): Filter => ({
    [path]: test,
    $nor: [...arraysAlong(names), ...[...rounded, ...exceptions].map((exception) => ({ [path]: { ...exception } }))],
  });
  const ofIntegers = (test: object): Filter => filter({ ...integer, ...test });
  /** For a test that a missing or null field passes too. */
  const ofIntegersOrEmpty = (test: object, ...exceptions: object[]): Filter =>
    filter(test, { $ne: null, $not: { ...integer } }, ...exceptions);
  const nothing = (): Filter => filter({ $in: [] });

  /** A numeric mask must be below 2^63, so that bit is tested as the sign. */
  const low = (bits: bigint): number | bigint => toDriver(bits & (BIT_63 - 1n));
  const negative = { $lt: toDriver(0n) };
  /** With no sign bit, a cell that has some bits is at least that large; which is what lets an index help. */
  const atLeast = (bits: bigint): object => (signBit ? {} : { $gte: toDriver(bits) });

  const hasNone = (bits: bigint): Filter =>
    ofIntegersOrEmpty({ $not: { $bitsAnySet: low(bits) } }, ...(bits & BIT_63 ? [negative] : []));

  return {
    has(bits) {
      if (bits & ~readable) return nothing();
      if (bits === 0n) return hasNone(0n);
      return ofIntegers({ $bitsAllSet: low(bits), ...atLeast(bits), ...(bits & BIT_63 ? negative : {}) });
    },
    hasAny(bits) {
      if (bits & readable & BIT_63) return ofIntegers({ $not: { $bitsAllClear: low(bits), $gte: toDriver(0n) } });
      return low(bits) ? ofIntegers({ $bitsAnySet: low(bits), ...atLeast(lowestBit(bits)) }) : nothing();
    },
    hasNone,
    equals(bits) {
      if (bits & ~readable) return nothing();
      if (bits === 0n) return ofIntegersOrEmpty({ $in: [toDriver(0n), null] });
      const spellings = !isBig && bits & signBit ? [bits, bits - 2n * signBit] : [bits];
      return ofIntegers({ $in: spellings.map(toDriver) });
    },
  };
}

/** The filter for documents that pass both. */
function both(first: Filter, second: Filter): Filter {
  return { ...first, $nor: [...(first.$nor as Filter[]), { $nor: [second] }] };
}

/** The filters of a definition, which count the flags that a hierarchy implies as held. */
export function makeFilters(names: readonly string[], cells: Cells, ranks: Ranks): Filters {
  const stored = makeStoredFilters(names, cells);
  return {
    has(bits) {
      const { others, implied } = needsOf(ranks, bits);
      const filters = implied.map(({ mask, grantors }) => {
        const any = stored.hasAny(mask | grantors);
        return hasSeveralBits(mask) ? both(any, { $or: [stored.has(mask), stored.hasAny(grantors)] }) : any;
      });
      if (others || filters.length === 0) filters.push(stored.has(others));
      return filters.reduce(both);
    },
    hasAny: (bits) => stored.hasAny(ranks.withGrantors(bits)),
    hasNone: (bits) => stored.hasNone(ranks.withGrantors(bits)),
    equals: stored.equals,
  };
}

/**
 * `filter`, made to survive a chain of `where` in Mongoose, which overwrites equal keys but joins the lists of `$and`.
 * This `$and` is not enumerable, so the driver does not send it, and spreading leaves a caller's own `$and` alone.
 */
export function chainable(filter: Filter): Filter {
  return Object.defineProperty({ ...filter }, "$and", {
    configurable: true,
    // Frozen, since the driver would never see a condition that was pushed on it.
    get: () => Object.freeze([filter]),
    // An `$and` that a caller assigns is an ordinary key.
    set(value) {
      Object.defineProperty(this, "$and", { value, enumerable: true, writable: true });
    },
  });
}
