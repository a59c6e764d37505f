// What a hierarchy makes of bits. The operators use it on their own values, and the stores on bigints.
import type { Arithmetic } from "./table/arithmetic.ts";
import type { Rank } from "./table/table.ts";

export interface Ranking<B> {
  /** `bits`, with every flag that they imply. */
  readonly expand: (bits: B) => B;
  /** `bits`, without the flags that their other flags imply. */
  readonly minimal: (bits: B) => B;
  /** `bits`, with every flag that implies any of them. */
  readonly withGrantors: (bits: B) => B;
}

export function makeRanking<B>(math: Arithmetic<B>, ranks: readonly Rank<B>[]): Ranking<B> {
  const { or, without, contains, meets } = math;
  const none = math.from(0n);
  const implying = ranks.filter(({ implied }) => implied !== none);
  const impliedBy = (bits: B): B =>
    implying.reduce((sum, { mask, implied }) => (contains(bits, mask) ? or(sum, implied) : sum), none);
  return {
    expand: (bits) => or(bits, impliedBy(bits)),
    minimal: (bits) => without(bits, impliedBy(bits)),
    withGrantors: (bits) =>
      implying.reduce((sum, { mask, implied }) => (meets(implied, bits) ? or(sum, mask) : sum), bits),
  };
}
