// Conditions. MongoDB's bit tests match no missing or null field, and do match arrays and binary data.
import { lowestBit } from "../../flags/index.ts";
import { BIT_63, type Cells } from "./cells.ts";

export type Filter = Record<string, unknown>;

export interface Filters {
  readonly has: (bits: bigint) => Filter;
  readonly hasAny: (bits: bigint) => Filter;
  readonly hasNone: (bits: bigint) => Filter;
  readonly equals: (bits: bigint) => Filter;
}

export function makeFilters(names: readonly string[], { isBig, signBit, least, toDriver }: Cells): Filters {
  const path = names.join(".");
  const readable = isBig && !signBit ? BIT_63 - 1n : 2n * BIT_63 - 1n;
  const test = (operators: object): Filter => ({ [path]: operators });

  /** Matches the integers that pass one of `tests`, and with `orEmpty` a field that is missing or null. */
  const filter = (tests: object[], orEmpty: boolean): Filter => {
    // A bit test, even of no bits, leaves out fractions.
    const integer = { $type: ["int", "long", "double"], $bitsAllClear: toDriver(0n), $gte: toDriver(least) };
    const choices = [
      ...tests.map((operators) => test({ ...integer, ...operators })),
      ...(orEmpty ? [{ [path]: null }] : []),
    ];
    const arrays = names.map((_, index) => ({ [names.slice(0, index + 1).join(".")]: { $type: "array" } }));
    const safest = BigInt(Number.MAX_SAFE_INTEGER);
    const rounded = [{ $gt: toDriver(safest) }, { $lt: toDriver(-safest) }].map((range) =>
      test({ $type: "double", ...range }),
    );
    const $nor = [...arrays, ...rounded];
    return choices.length > 1 ? { $or: choices, $nor } : { ...(choices[0] ?? test({ $in: [] })), $nor };
  };

  /** A numeric mask must be below 2^63, so that bit is tested as the sign. */
  const low = (bits: bigint): number | bigint => toDriver(bits & (BIT_63 - 1n));
  const negative = { $lt: toDriver(0n) };
  /** With no sign bit, a cell that has some bits is at least that large; which is what lets an index help. */
  const atLeast = (bits: bigint): object => (signBit ? {} : { $gte: toDriver(bits) });

  return {
    has(bits) {
      if (bits & ~readable) return filter([], false);
      return filter([{ $bitsAllSet: low(bits), ...atLeast(bits), ...(bits & BIT_63 ? negative : {}) }], bits === 0n);
    },
    hasAny(bits) {
      const byMask = low(bits) ? [{ $bitsAnySet: low(bits), ...atLeast(lowestBit(bits)) }] : [];
      return filter([...byMask, ...(bits & readable & BIT_63 ? [negative] : [])], false);
    },
    hasNone: (bits) => filter([{ $bitsAllClear: low(bits), ...(bits & BIT_63 ? { $gte: toDriver(0n) } : {}) }], true),
    equals(bits) {
      if (bits & ~readable) return filter([], false);
      const spellings = !isBig && bits & signBit ? [bits, bits - 2n * signBit] : [bits];
      return filter([{ $in: spellings.map(toDriver) }], bits === 0n);
    },
  };
}
