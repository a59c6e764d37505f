// The members that take an input, as they are for the stored bits, with no hierarchy.
import { chain, type Operation } from "./arithmetic/arithmetic.ts";
import type { Members } from "./inputs.ts";
import type { Storage } from "./storage/storage.ts";

/** Past this many flags in one condition, a test for each costs more than an index could save: seconds for a row. */
const MOST_SEPARATE_TESTS = 256;

const always = (c: string): string => `(${c} IS NULL OR ${c} IS NOT NULL)`;
const never = (c: string): string => `(${c} IS NULL AND ${c} IS NOT NULL)`;

/**
 * Makes a test false if the input is NULL. A driver binds a forgotten `undefined` as NULL, and that must not grant
 * anything.
 */
const unlessNull = (test: string): string => `((${test}) IS TRUE)`;

/**
 * `isColumn` says that the cell is a plain column, whose conditions are written so that a partial index can serve them.
 * Any other cell may be long and slow, so its conditions name it as few times as they can.
 */
export function storedMembers({ masks, math, readable, checkFits }: Storage, isColumn: boolean): Members {
  const zero = math.literal(0n);
  const testOf = (operation: Operation, comparison: string) => (c: string, b: string) =>
    unlessNull(`${math.combine(math.orZero(c), [operation, math.read(b)])} ${comparison} ${zero}`);
  const newValueOf = (operation: Operation) => (c: string, b: string) =>
    math.toCell(math.combine(math.orZero(c), [operation, math.orZero(b)]), c);

  // Makes a test false for a NULL cell. With COALESCE or IS TRUE, the planner would not use a partial index.
  const guarded = (c: string, test: string): string => (isColumn ? `(${c} IS NOT NULL AND ${test})` : unlessNull(test));

  // One test for each flag: a planner matches a partial index only against the identical test.
  const byFlag = (bits: bigint): bigint[] => {
    if (!isColumn && bits !== 0n) return [bits];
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

  return {
    has: { constant: hasAll, cell: testOf("lacking", "=") },
    hasAny: { constant: hasAny, cell: testOf("and", "<>") },
    hasNone: { constant: (c, bits) => `(NOT ${hasAny(c, bits)})`, cell: testOf("and", "=") },
    equals: { constant: equals, cell: (c, b) => unlessNull(`${math.orZero(c)} = ${math.read(b)}`) },
    add: { constant: (c, bits) => math.add(c, checkFits(bits)), cell: newValueOf("or") },
    remove: { constant: (c, bits) => math.replace(c, bits & readable, []), cell: newValueOf("without") },
    toggle: { constant: (c, bits) => math.toggle(c, checkFits(bits)), cell: newValueOf("xor") },
  };
}
