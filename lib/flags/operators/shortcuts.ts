// Fast paths for the most used operators, which cost little more than the bit operation when both arguments are small
// numbers. Anything else is passed on to the general operator. Each is written out in full, because when they share
// code, Bun's compiler adds checks that cost several times as much.

/**
 * An operator on a value, and an input or another value. `extra` and `list` are there only so that more arguments can be
 * refused. Giving them a default keeps them out of the function's `length`.
 */
export type Binary<Result> = (value: unknown, input: unknown, extra?: unknown, list?: unknown) => Result;

export interface HotOperators<B> {
  readonly has: Binary<boolean>;
  readonly hasAny: Binary<boolean>;
  readonly hasNone: Binary<boolean>;
  readonly add: Binary<B>;
  readonly remove: Binary<B>;
  readonly toggle: Binary<B>;
  readonly union: Binary<B>;
}

/**
 * Whether `x` is a whole number below 2^31, which engines handle fastest. The mask is a literal, since a named constant
 * would be looked up on each call.
 */
function isSmall(x: unknown): x is number {
  return typeof x === "number" && (x & 0x7fffffff) === x;
}

/**
 * A copy of `general` with the fast paths. Spread it into a definition in place of `general`, not after it: on Deno, a
 * member that was set twice takes a third longer to call.
 */
export function withShortcuts<General extends HotOperators<number>>(
  general: General,
  lookup: Readonly<Record<string, number>>,
): General {
  return {
    ...general,
    has(value, input, extra = undefined, list = undefined) {
      const mask = typeof input === "string" ? lookup[input] : input;
      if (isSmall(value) && isSmall(mask) && extra === undefined) return (value & mask) === mask;
      return general.has(value, input, extra, list);
    },
    hasAny(value, input, extra = undefined, list = undefined) {
      const mask = typeof input === "string" ? lookup[input] : input;
      if (isSmall(value) && isSmall(mask) && extra === undefined) return (value & mask) !== 0;
      return general.hasAny(value, input, extra, list);
    },
    hasNone(value, input, extra = undefined, list = undefined) {
      const mask = typeof input === "string" ? lookup[input] : input;
      if (isSmall(value) && isSmall(mask) && extra === undefined) return (value & mask) === 0;
      return general.hasNone(value, input, extra, list);
    },
    add(value, input, extra = undefined, list = undefined) {
      const mask = typeof input === "string" ? lookup[input] : input;
      if (isSmall(value) && isSmall(mask) && extra === undefined) return value | mask;
      return general.add(value, input, extra, list);
    },
    remove(value, input, extra = undefined, list = undefined) {
      const mask = typeof input === "string" ? lookup[input] : input;
      if (isSmall(value) && isSmall(mask) && extra === undefined) return value & ~mask;
      return general.remove(value, input, extra, list);
    },
    toggle(value, input, extra = undefined, list = undefined) {
      const mask = typeof input === "string" ? lookup[input] : input;
      if (isSmall(value) && isSmall(mask) && extra === undefined) return value ^ mask;
      return general.toggle(value, input, extra, list);
    },
    union(a, b, extra = undefined, list = undefined) {
      if (isSmall(a) && isSmall(b) && extra === undefined) return a | b;
      return general.union(a, b, extra, list);
    },
  };
}
