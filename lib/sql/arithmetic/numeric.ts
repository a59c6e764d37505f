// Flags in a `numeric` column, which has no bit operators, and whose division rounds. `mod` by a power of two is exact,
// so masks are tested with that. To combine cells, each is cut into limbs: pieces of 60 bits, which fit in an
// integer.
import { lowestBit } from "../../flags/index.ts";
import { chain, operate, type SqlArithmetic, type Step, sumOfFlags } from "./arithmetic.ts";

/** Each run of adjacent bits in `mask`, as the powers of two at its start and just past its end. */
export function runsOf(mask: bigint): [low: bigint, high: bigint][] {
  const runs: [bigint, bigint][] = [];
  for (let rest = mask; rest; ) {
    const low = lowestBit(rest);
    const high = (rest + low) & ~rest;
    runs.push([low, high]);
    rest -= high - low;
  }
  return runs;
}

export const LIMB_BITS = 60;
export const LIMB: bigint = 1n << BigInt(LIMB_BITS);

/** A limb's place, from 0 for the lowest; or the SQL for it. */
export type LimbIndex = number | string;

/** How a dialect writes its `numeric`. */
export interface NumericNotation {
  readonly capacity: number;
  /** The types to which an expression is cast, to be a cell or text. */
  readonly castType: string;
  readonly textType: string;
  /** A mask as SQL. It should be short, since one statement may have thousands. */
  readonly mask: (bits: bigint) => string;
  /** The exclusive or of two limbs. */
  readonly xor: (a: string, b: string) => string;
  /** `takeLimb` gives one limb of a cell as an integer, and `placeLimb` shifts such an integer back to its place. */
  readonly takeLimb: (c: string, index: LimbIndex) => string;
  readonly placeLimb: (limb: string, index: LimbIndex) => string;
  /** The sum of a term for each limb of the operands. `term` gets them back, under short names if the dialect gives any. */
  readonly sumOverLimbs: (
    first: string,
    steps: readonly Step[],
    term: (first: string, steps: readonly Step[], index: LimbIndex) => string,
  ) => string;
}

/** The sum of a term for each limb that the column could have, written out. */
export function sumOfEveryLimb(capacity: number, term: (index: number) => string): string {
  const terms = Array.from({ length: Math.ceil(capacity / LIMB_BITS) }, (_, index) => term(index));
  return `(${chain(terms, "+")})`;
}

export function numericArithmetic(notation: NumericNotation): SqlArithmetic {
  const { capacity, castType, textType, mask: maskOf, xor, takeLimb, placeLimb, sumOverLimbs } = notation;
  const orZero = (c: string): string => `COALESCE(${c}, 0)`;
  const below = (c: string, power: bigint): string => `mod(${c}, ${maskOf(power)})`;
  const and = (c: string, mask: bigint): string =>
    `(${
      chain(
        runsOf(mask).map(([low, high]) => `${below(c, high)} - ${below(c, low)}`),
        "+",
      ) || 0
    })`;
  const replace: SqlArithmetic["replace"] = (c, cleared, terms) =>
    `(${chain([`${orZero(c)} - ${and(orZero(c), cleared)}`, ...terms], "+")})`;

  // Each limb goes through all the steps. If each step made a whole cell, the next would repeat its text for every limb.
  const combine: SqlArithmetic["combine"] = (first, ...steps) =>
    sumOverLimbs(first, steps, (start, named, index) => {
      const onLimbs = named.map(([operation, operand]): Step => [operation, takeLimb(operand, index)]);
      return placeLimb(operate(takeLimb(start, index), onLimbs, xor), index);
    });

  return {
    cast: (expression) => `CAST(${expression} AS ${castType})`,
    toText: (c) => `CAST(${c} AS ${textType})`,
    literal: String,
    read: (c) => c,
    orZero,
    hasAll: (c, mask) => runsOf(mask).map(([low, high]) => `${below(c, high)} >= ${maskOf(high - low)}`),
    hasAny: (c, mask) => runsOf(mask).map(([low, high]) => `${below(c, high)} >= ${maskOf(low)}`),
    equals: (c, bits) => `${c} = ${bits}`,
    // The upper bound is for PostgreSQL's NaN, which equals itself and is greater than every number.
    hasOnly: (c, mask) => `${c} >= 0 AND ${c} <= ${mask} AND ${c} = ${and(c, mask)}`,
    replace,
    when: (test, bits) => `CASE WHEN ${test} THEN ${maskOf(bits)} ELSE 0 END`,
    add: (c, mask) => replace(c, mask, [`${mask}`]),
    toggle: (c, mask) => replace(c, mask, [`(${mask} - ${and(orZero(c), mask)})`]),
    combine,
    toCell: (bits) => bits,
    ofRows(operation, c) {
      const sum = sumOfEveryLimb(capacity, (index) =>
        placeLimb(`bit_${operation}(${takeLimb(orZero(c), index)})`, index),
      );
      return `(CASE WHEN COUNT(*) > 0 THEN ${sum} ELSE 0 END)`;
    },
    ofFlags: sumOfFlags,
    indexKey: (c) => c,
  };
}
