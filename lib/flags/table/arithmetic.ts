/** The widest definition, in bits. */
export const MAX_BITS = 4096;

/** The few operations in which 32-bit numbers and bigints differ. Everything else is written once, over these. */
export interface Arithmetic<B> {
  readonly width: number;
  readonly from: (bits: bigint) => B;
  /** Whether `x` is an unsigned integer of this type, and no wider than it. */
  readonly isBits: (x: unknown) => x is B;
  and(a: B, b: B): B;
  or(a: B, b: B): B;
  xor(a: B, b: B): B;
  without(a: B, b: B): B;
  /** Whether `a` has every bit of `b`. */
  contains(a: B, b: B): boolean;
  /** Whether `a` has any bit of `b`. */
  meets(a: B, b: B): boolean;
}

export const numbers: Arithmetic<number> = {
  width: 32,
  from: Number,
  isBits: (x): x is number => typeof x === "number" && x >>> 0 === x,
  and: (a, b) => (a & b) >>> 0,
  or: (a, b) => (a | b) >>> 0,
  xor: (a, b) => (a ^ b) >>> 0,
  without: (a, b) => (a & ~b) >>> 0,
  contains: (a, b) => (a & b) === (b | 0),
  meets: (a, b) => (a & b) !== 0,
};

const BIG_WIDTH = /* @__PURE__ */ BigInt(MAX_BITS);

export const bigints: Arithmetic<bigint> = {
  width: MAX_BITS,
  from: BigInt,
  // What is negative or too wide has something left after the shift.
  isBits: (x): x is bigint => typeof x === "bigint" && x >> BIG_WIDTH === 0n,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  without: (a, b) => a & ~b,
  contains: (a, b) => (a & b) === b,
  meets: (a, b) => (a & b) !== 0n,
};
