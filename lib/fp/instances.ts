import type { BooleanAlgebra } from "fp-ts/lib/BooleanAlgebra.js";
import type { Eq } from "fp-ts/lib/Eq.js";
import type { Monoid } from "fp-ts/lib/Monoid.js";
import type { Ord } from "fp-ts/lib/Ord.js";
import type { Show } from "fp-ts/lib/Show.js";
import type { AnyDefinition, FlagsOf } from "../flags/index.ts";
import { strict } from "../internal/arguments.ts";

/** A definition's instances of fp-ts's type classes. Their laws hold for valid values, without kept unknown bits. */
export interface Instances<Value> {
  /** The same bits. */
  readonly Eq: Eq<Value>;
  /** The integers' order. It is total, and a subset never comes after its superset. */
  readonly Ord: Ord<Value>;
  /** The definition's default text. */
  readonly Show: Show<Value>;
  /** `join` is union, `meet` is intersection and `not` is complement. */
  readonly BooleanAlgebra: BooleanAlgebra<Value>;
  /** Union, from `none`. */
  readonly MonoidUnion: Monoid<Value>;
  /** Intersection, from `all`. */
  readonly MonoidIntersection: Monoid<Value>;
  /** Symmetric difference, from `none`. */
  readonly MonoidSymmetricDifference: Monoid<Value>;
}

export function makeInstances<D extends AnyDefinition>(definition: D): Instances<FlagsOf<D>> {
  const { none, all, equals, union, intersection, symmetricDifference, complement, format } = definition;
  return {
    Eq: { equals },
    // An adopted enum's member with bit 31 is negative. `union` makes it unsigned, so that it sorts last.
    Ord: { equals, compare: strict((a, b) => (equals(a, b) ? 0 : union(a, none) < union(b, none) ? -1 : 1)) },
    Show: { show: strict((value) => format(value)) },
    BooleanAlgebra: {
      zero: none,
      one: all,
      join: union,
      meet: intersection,
      not: complement,
      implies: strict((a, b) => union(complement(a), b)),
    },
    MonoidUnion: { concat: union, empty: none },
    MonoidIntersection: { concat: intersection, empty: all },
    MonoidSymmetricDifference: { concat: symmetricDifference, empty: none },
  };
}
