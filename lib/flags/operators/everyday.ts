// The operators that the full definition and `modebits/mini` both have.
import { checkNoMore, checkOneInput, isCallback } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import type { Arithmetic } from "../table/arithmetic.ts";
import type { Operands } from "./operands.ts";
import type { PatchBits } from "./patch.ts";
import type { Binary, HotOperators } from "./shortcuts.ts";

/** The checks that these operators make on their arguments. */
export type Checks<B> = Pick<Operands<B>, "checkValue" | "checkInput">;

export interface EverydayOperators<B> extends HotOperators<B> {
  readonly of: (...inputs: unknown[]) => B;
  readonly intersection: Binary<B>;
  readonly difference: Binary<B>;
}

/** Makes an operator of a value and an input from the operation on their bits. */
export function withInput<B, Result>(
  { checkValue, checkInput }: Checks<B>,
  operation: (value: B, mask: B) => Result,
  forUndefined?: Result,
): Binary<Result> {
  return (value, input, extra = undefined, list = undefined) => {
    checkOneInput(input, extra, list);
    const mask = checkInput(input);
    return value === undefined && forUndefined !== undefined ? forUndefined : operation(checkValue(value), mask);
  };
}

/** Makes `set` from what it does with a value and the bits of a patch. */
export function withPatch<B>(
  { checkValue, checkPatch }: Operands<B>,
  operation: (value: B, bits: PatchBits<B>) => B,
): Binary<B> {
  return (value, patch, extra = undefined, list = undefined) => {
    checkOneInput(patch, extra, list);
    return operation(checkValue(value), checkPatch(patch));
  };
}

/** Makes an operator of two values from the operation on their bits. */
export function onValues<B, Result>({ checkValue }: Checks<B>, operation: (a: B, b: B) => Result): Binary<Result> {
  return (a, b, extra = undefined, list = undefined) => {
    checkNoMore(b, extra, list);
    return operation(checkValue(a), checkValue(b));
  };
}

/** Makes an operator of one value from the operation on its bits. */
export function onValue<B, Result>(
  { checkValue }: Checks<B>,
  operation: (value: B) => Result,
): (value: unknown) => Result {
  return (value, extra: unknown = undefined, list: unknown = undefined) => {
    checkNoMore(value, extra, list);
    return operation(checkValue(value));
  };
}

export function makeEverydayOperators<B>(math: Arithmetic<B>, checks: Checks<B>): EverydayOperators<B> {
  const { and, or, xor, without, contains, meets } = math;
  return {
    of(...inputs) {
      if (inputs.length > 2 && isCallback(inputs.at(-3), inputs.at(-2), inputs.at(-1))) {
        const message = "As a callback, of would take the index and the list for flags: write (item) => of(item)";
        fail("INVALID_INPUT", message, inputs);
      }
      return checks.checkInput(inputs);
    },
    // `has(user?.roles, …)` is false when there is no user. `hasNone` throws, or a missing user would pass a test for a ban.
    has: withInput(checks, contains, false),
    hasAny: withInput(checks, meets, false),
    hasNone: withInput(checks, (value, mask) => !meets(value, mask)),
    add: withInput(checks, or),
    remove: withInput(checks, without),
    toggle: withInput(checks, xor),
    union: onValues(checks, or),
    intersection: onValues(checks, and),
    difference: onValues(checks, without),
  };
}
