import { MAX_BITS } from "../../internal/arguments.ts";
import { bigintVerbs, type Lookup, numberVerbs, type Resolve, type Verbs } from "../operators/verbs.ts";

/** The few operations in which 32-bit numbers and bigints differ. Everything else is written once, over these. */
export interface Arithmetic<B> {
  readonly width: number;
  readonly from: (bits: bigint) => B;
  /** Whether the operations below would take `x` without losing anything. */
  readonly isBits: (x: unknown) => x is B;
  readonly and: (a: B, b: B) => B;
  readonly or: (a: B, b: B) => B;
  readonly xor: (a: B, b: B) => B;
  readonly without: (a: B, b: B) => B;
  readonly same: (a: B, b: B) => boolean;
  /** Whether `a` has every bit of `b`. */
  readonly contains: (a: B, b: B) => boolean;
  /** Whether `a` has any bit of `b`. */
  readonly meets: (a: B, b: B) => boolean;
  verbs(resolve: Resolve<B>, lookup: Lookup<B>): Verbs<B>;
}

/** Results are unsigned. Arguments may be negative, because an enum's `1 << 31` is. */
export const numbers: Arithmetic<number> = {
  width: 32,
  from: Number,
  isBits: (x): x is number => typeof x === "number" && ((x | 0) === x || x >>> 0 === x),
  and: (a, b) => (a & b) >>> 0,
  or: (a, b) => (a | b) >>> 0,
  xor: (a, b) => (a ^ b) >>> 0,
  without: (a, b) => (a & ~b) >>> 0,
  same: (a, b) => (a ^ b) === 0,
  contains: (a, b) => (a & b) === (b | 0),
  meets: (a, b) => (a & b) !== 0,
  verbs: numberVerbs,
};

export const bigints: Arithmetic<bigint> = {
  width: MAX_BITS,
  from: BigInt,
  isBits: (x): x is bigint => typeof x === "bigint" && x >= 0n,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  without: (a, b) => a & ~b,
  same: (a, b) => a === b,
  contains: (a, b) => (a & b) === b,
  meets: (a, b) => (a & b) !== 0n,
  verbs: bigintVerbs,
};
