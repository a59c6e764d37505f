// The hot operators for the usual case, small numbers, where they cost little more than the bit operation. All else goes
// to the general ones. Each is written out: in shared code, Bun's compiler leaves guards that cost several times as much.

/** The arguments after the input are there to be refused. Their default keeps them out of the function's `length`. */
export type WithInput<Result> = (value: unknown, input: unknown, extra?: unknown, list?: unknown) => Result;

export interface HotOperators<B> {
  readonly has: WithInput<boolean>;
  readonly hasAny: WithInput<boolean>;
  readonly hasNone: WithInput<boolean>;
  readonly add: WithInput<B>;
  readonly remove: WithInput<B>;
  readonly toggle: WithInput<B>;
  readonly union: (a: unknown, b: unknown) => B;
}

/** Whether `x` is an integer from 0 up that engines hold in a register. A named mask would be looked up on each call. */
function isSmall(x: unknown): x is number {
  return typeof x === "number" && (x & 0x7fffffff) === x;
}

export function withShortcuts(
  general: HotOperators<number>,
  lookup: Readonly<Record<string, number>>,
): HotOperators<number> {
  return {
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
    union: (a, b) => (isSmall(a) && isSmall(b) ? a | b : general.union(a, b)),
  };
}
