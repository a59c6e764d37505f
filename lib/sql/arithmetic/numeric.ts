// `numeric` has no bit operators, and its division rounds. `mod` by a power of two is exact, which serves for masks;
// two cells are cut into limbs that fit an integer.
import { lowestBit } from "../../flags/index.ts";
import type { Storage } from "../storage/storage.ts";
import { chain, type Operation, operate, type SqlArithmetic } from "./arithmetic.ts";

/** Each run of adjacent bits in `mask`, as the powers of two at its start and just past its end. */
function runsOf(mask: bigint): [low: bigint, high: bigint][] {
  const runs: [bigint, bigint][] = [];
  for (let rest = mask; rest; ) {
    const low = lowestBit(rest);
    const high = (rest + low) & ~rest;
    runs.push([low, high]);
    rest -= high - low;
  }
  return runs;
}

const LIMB_BITS = 60;
const LIMB = 1n << BigInt(LIMB_BITS);

/** A limb has more than this many decimal digits. */
const LIMB_DIGITS = 18;

/** How a dialect takes the limb with an index out of a cell, and puts one in its place. */
interface Limbs {
  readonly take: (c: string, index: number | string) => string;
  readonly place: (limb: string, index: number | string) => string;
}

const powerAt = (index: number | string): string => `trunc(power(CAST(${LIMB} AS numeric), ${index}))`;

const POSTGRES_LIMBS: Limbs = {
  take: (c, index) => `CAST(mod(div(${c}, ${powerAt(index)}), ${LIMB}) AS bigint)`,
  place: (limb, index) => `${limb} * ${powerAt(index)}`,
};

/** DIV gives an integer, so what lies above the limb goes first; past the last limb, that would need too many digits. */
function mysqlLimbs({ capacity, sqlType }: Storage): Limbs {
  const low = (index: number | string): bigint => LIMB ** BigInt(index);
  const isLast = (index: number | string): boolean => (Number(index) + 1) * LIMB_BITS >= capacity;
  return {
    take: (c, index) => `(${isLast(index) ? c : `mod(${c}, ${low(index) * LIMB})`} DIV ${low(index)})`,
    place: (limb, index) => `CAST(${limb} AS ${sqlType}) * ${low(index)}`,
  };
}

export function numericArithmetic(storage: Storage): SqlArithmetic {
  const { dialect, capacity, sqlType } = storage;
  const { take, place } = dialect.name === "mysql" ? mysqlLimbs(storage) : POSTGRES_LIMBS;
  const orZero = (c: string): string => `COALESCE(${c}, 0)`;
  const and = (c: string, mask: bigint): string =>
    `(${
      chain(
        runsOf(mask).map(([low, high]) => `mod(${c}, ${high}) - mod(${c}, ${low})`),
        "+",
      ) || 0
    })`;
  const replace: SqlArithmetic["replace"] = (c, cleared, terms) =>
    `(${chain([`${orZero(c)} - ${and(orZero(c), cleared)}`, ...terms], "+")})`;

  const sumOfLimbs = (limbAt: (index: number) => string): string =>
    `(${chain(
      Array.from({ length: Math.ceil(capacity / LIMB_BITS) }, (_, index) => place(limbAt(index), index)),
      "+",
    )})`;

  const combine = (operation: Operation, a: string, b: string): string => {
    const limbAt = (x: string, y: string, index: number | string): string =>
      operate(operation, take(x, index), take(y, index), dialect.xor);
    if (dialect.name === "mysql") return sumOfLimbs((index) => limbAt(a, b, index));
    // PostgreSQL's cells can have 69 limbs, so a subquery goes through only as many as these two have.
    const indexes = `generate_series(0, length(CAST(greatest(x, y) AS text)) / ${LIMB_DIGITS})`;
    return `(SELECT sum(${place(limbAt("x", "y", "i"), "i")}) FROM (SELECT ${a} AS x, ${b} AS y) operands, ${indexes} i)`;
  };

  return {
    cast: (expression) => `CAST(${expression} AS ${sqlType})`,
    toText: (c) => `CAST(${c} AS ${dialect.casts.text})`,
    literal: String,
    read: (c) => c,
    orZero,
    hasAll: (c, mask) => runsOf(mask).map(([low, high]) => `mod(${c}, ${high}) >= ${high - low}`),
    hasAny: (c, mask) => runsOf(mask).map(([low, high]) => `mod(${c}, ${high}) >= ${low}`),
    equals: (c, bits) => `${c} = ${bits}`,
    hasOnly: (c, mask) => `${c} >= 0 AND ${c} = ${and(c, mask)}`,
    replace,
    when: (test, bits) => `CASE WHEN ${test} THEN ${bits} ELSE 0 END`,
    add: (c, mask) => replace(c, mask, [`${mask}`]),
    toggle: (c, mask) => replace(c, mask, [`(${mask} - ${and(orZero(c), mask)})`]),
    combine,
    toCell: (bits) => bits,
    ofRows(operation, c) {
      const sum = sumOfLimbs((index) => `bit_${operation}(${take(orZero(c), index)})`);
      return `(CASE WHEN COUNT(*) > 0 THEN ${sum} ELSE 0 END)`;
    },
    indexKey: (c) => c,
  };
}
