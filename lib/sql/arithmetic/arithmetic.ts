/** An operation on the bits of two cells. `lacking` gives the bits of the second that the first does not have. */
export type Operation = "and" | "or" | "xor" | "without" | "lacking";

/** An operation on the result so far, with its second operand. */
export type Step = readonly [operation: Operation, operand: string];

/**
 * Bit operations as SQL, for one type of column. `c` is a cell, which may be NULL. Masks are literals: a planner does
 * not match a partial index against a parameter.
 */
export interface SqlArithmetic {
  /**
   * Casts any expression to the cell's type. `isEncoded` says that it is a parameter or one of our results, and so in
   * the form that `encode` gives.
   */
  readonly cast: (expression: string, isEncoded: boolean) => string;
  /** A cell as text that `decode` can read. Unlike a number, text is not rounded when it passes through JSON. */
  readonly toText: (c: string) => string;
  readonly literal: (bits: bigint) => string;
  /** `read` turns a cell into an operand of `combine`. `orZero` does the same, and gives the empty set for NULL. */
  readonly read: (c: string) => string;
  readonly orZero: (c: string) => string;

  /** Tests that are all true when `c` has all of `mask`. This and the next three members give NULL if `c` is NULL. */
  readonly hasAll: (c: string, mask: bigint) => string[];
  /** Tests of which one is true when `c` has any of `mask`. */
  readonly hasAny: (c: string, mask: bigint) => string[];
  readonly equals: (c: string, bits: bigint) => string;
  readonly hasOnly: (c: string, mask: bigint) => string;

  /** `c` with the bits of `cleared` replaced by `terms`. The terms must have no bit outside `cleared`. */
  readonly replace: (c: string, cleared: bigint, terms: readonly string[]) => string;
  /** The term that is `bits` where `test` is true, and else empty. */
  readonly when: (test: string, bits: bigint) => string;
  readonly add: (c: string, mask: bigint) => string;
  readonly toggle: (c: string, mask: bigint) => string;

  /**
   * Takes `first` through each step. Every operand has been through `read`, and the result is NULL if one is. In the
   * text they keep their order, which matters to positional parameters.
   */
  readonly combine: (first: string, ...steps: Step[]) => string;
  /** The result of `combine` as a new value for `c`. */
  readonly toCell: (bits: string, c: string) => string;
  /** The aggregate of all the rows' cells, in which NULL is the empty set. For no rows it is the empty set. */
  readonly ofRows: (operation: "or" | "and", c: string) => string;
  /** As the `ofRows` of "or", where each row has one whole flag or none. It names `c` once. */
  readonly ofFlags: (c: string) => string;

  /** What to key a partial index on. */
  readonly indexKey: (c: string, mask: bigint) => string;
}

const LONGEST_CHAIN = 64;

/** Terms with an operator between them. A long chain is nested, since thousands in a row overflow a server's stack. */
export function chain(terms: readonly string[], operator: string): string {
  if (terms.length <= LONGEST_CHAIN) return terms.join(` ${operator} `);
  const half = terms.length >> 1;
  return `(${chain(terms.slice(0, half), operator)}) ${operator} (${chain(terms.slice(half), operator)})`;
}

/** The test that `c` has all of `mask`. It is NULL if `c` is, and has no brackets of its own. */
export function allOf(math: SqlArithmetic, c: string, mask: bigint): string {
  return chain(math.hasAll(c, mask), "AND");
}

/** As {@linkcode allOf}, for any of `mask`. */
export function anyOf(math: SqlArithmetic, c: string, mask: bigint): string {
  return chain(math.hasAny(c, mask), "OR");
}

/** `first` after each of `steps`, for integers or strings of bits. */
export function operate(first: string, steps: readonly Step[], xor: (a: string, b: string) => string): string {
  return steps.reduce((a, [operation, b]) => {
    const forms = {
      and: `${a} & ${b}`,
      or: `${a} | ${b}`,
      xor: xor(a, b),
      without: `${a} & ~${b}`,
      lacking: `~${a} & ${b}`,
    };
    return `(${forms[operation]})`;
  }, first);
}

/** `ofFlags`, for a type with no aggregate of bits. Flags share no bit, so their sum is their union. */
export function sumOfFlags(c: string): string {
  return `COALESCE(SUM(DISTINCT ${c}), 0)`;
}
