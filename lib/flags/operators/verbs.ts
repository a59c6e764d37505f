// The verbs that take an input are the hot path, and the one place where a rule is written for each kind of value:
// in code that both kinds share, Bun's compiler leaves guards that cost two to four times the bit operation itself.
import type { Arithmetic } from "../table/arithmetic.ts";

export interface Verbs<B> {
  readonly has: (value: B, input: unknown) => boolean;
  readonly hasAny: (value: B, input: unknown) => boolean;
  readonly hasNone: (value: B, input: unknown) => boolean;
  readonly add: (value: B, input: unknown) => B;
  readonly remove: (value: B, input: unknown) => B;
  readonly toggle: (value: B, input: unknown) => B;
}

/** Takes any input to its bits, or throws. */
export type Resolve<B> = (input: unknown) => B;

/** Each name's bits, in an object with no prototype. */
export type Lookup<B> = Readonly<Record<string, B>>;

/** Kept tiny, so that engines inline it and a constant input leaves only the bit operation. */
function int32(input: unknown, lookup: Lookup<number>, resolve: Resolve<number>): number {
  if (typeof input === "number" && (input | 0) === input) return input;
  return ((typeof input === "string" && lookup[input]) || resolve(input)) | 0;
}

export function numberVerbs(resolve: Resolve<number>, lookup: Lookup<number>): Verbs<number> {
  return {
    has: (value, input) => {
      const mask = int32(input, lookup, resolve);
      return (value & mask) === mask;
    },
    hasAny: (value, input) => (value & int32(input, lookup, resolve)) !== 0,
    hasNone: (value, input) => (value & int32(input, lookup, resolve)) === 0,
    add: (value, input) => (value | int32(input, lookup, resolve)) >>> 0,
    remove: (value, input) => (value & ~int32(input, lookup, resolve)) >>> 0,
    toggle: (value, input) => (value ^ int32(input, lookup, resolve)) >>> 0,
  };
}

export function bigintVerbs(this: Arithmetic<bigint>, resolve: Resolve<bigint>): Verbs<bigint> {
  const { contains, meets, or, without, xor } = this;
  return {
    has: (value, input) => contains(value, resolve(input)),
    hasAny: (value, input) => meets(value, resolve(input)),
    hasNone: (value, input) => !meets(value, resolve(input)),
    add: (value, input) => or(value, resolve(input)),
    remove: (value, input) => without(value, resolve(input)),
    toggle: (value, input) => xor(value, resolve(input)),
  };
}
