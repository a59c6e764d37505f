import type { Storage } from "./storage.ts";

/**
 * Bit operations as SQL, on an operand `c` that is not NULL. Masks are literals: a planner does not match a partial
 * index against a parameter.
 */
export interface SqlArithmetic {
  /** Tests that are all true when `c` has all of `mask`. */
  readonly hasAll: (c: string, mask: bigint) => string[];
  /** Tests of which one is true when `c` has any of `mask`. */
  readonly hasAny: (c: string, mask: bigint) => string[];
  /** `c` without the bits of `cleared`, and with `terms`, which lie within those bits. */
  readonly replace: (c: string, cleared: bigint, terms: readonly string[]) => string;
  readonly add: (c: string, mask: bigint) => string;
  readonly toggle: (c: string, mask: bigint) => string;
  /** What to key a partial index on. */
  readonly indexKey: (c: string, mask: bigint) => string;
}

function integerArithmetic({ dialect: { signed, xor }, toCell }: Storage): SqlArithmetic {
  const hasAll = (c: string, mask: bigint): string[] => {
    const literal = toCell(mask);
    return [`${literal < 0n ? signed(`${c} & ${literal}`) : `(${c} & ${literal})`} = ${literal}`];
  };
  // PostgreSQL would read `~-` as one operator.
  const not = (literal: bigint): string => (literal < 0n ? `~(${literal})` : `~${literal}`);
  return {
    hasAll,
    // For one bit the two tests are the same, and only the first matches an index.
    hasAny: (c, mask) => (mask & (mask - 1n) ? [`(${c} & ${toCell(mask)}) <> 0`] : hasAll(c, mask)),
    replace(c, cleared, terms) {
      const kept = `${c} & ${not(toCell(cleared))}`;
      return signed(terms.length > 0 ? [`(${kept})`, ...terms].join(" | ") : kept);
    },
    add: (c, mask) => signed(`${c} | ${toCell(mask)}`),
    toggle: (c, mask) => signed(xor(c, `${toCell(mask)}`)),
    // Keyed on the plain column, SQLite may prefer a scan.
    indexKey: (c, mask) => `(${c} & ${toCell(mask)})`,
  };
}

/** Each run of adjacent bits in `mask`, as the powers of two at its start and just past its end. */
function runsOf(mask: bigint): [low: bigint, high: bigint][] {
  const runs: [bigint, bigint][] = [];
  for (let rest = mask; rest; ) {
    const low = rest & -rest;
    const high = (rest + low) & ~rest;
    runs.push([low, high]);
    rest -= high - low;
  }
  return runs;
}

/** `numeric` has no bit operators, and its division rounds; `mod` by a power of two is exact. */
function numericArithmetic(): SqlArithmetic {
  const and = (c: string, mask: bigint): string =>
    `(${
      runsOf(mask)
        .map(([low, high]) => `mod(${c}, ${high}) - mod(${c}, ${low})`)
        .join(" + ") || 0
    })`;
  const replace: SqlArithmetic["replace"] = (c, cleared, terms) =>
    `(${[`${c} - ${and(c, cleared)}`, ...terms].join(" + ")})`;
  return {
    hasAll: (c, mask) => runsOf(mask).map(([low, high]) => `mod(${c}, ${high}) >= ${high - low}`),
    hasAny: (c, mask) => runsOf(mask).map(([low, high]) => `mod(${c}, ${high}) >= ${low}`),
    replace,
    add: (c, mask) => replace(c, mask, [`${mask}`]),
    toggle: (c, mask) => replace(c, mask, [`(${mask} - ${and(c, mask)})`]),
    indexKey: (c) => c,
  };
}

export function arithmeticOf(storage: Storage): SqlArithmetic {
  return storage.isNumeric ? numericArithmetic() : integerArithmetic(storage);
}
