// The operators that the full definition and `modebits/mini` both have.
import { checkOneInput } from "../../internal/arguments.ts";
import type { Arithmetic } from "../table/arithmetic.ts";
import type { Operands } from "./operands.ts";
import type { PatchBits } from "./patch.ts";
import type { HotOperators, WithInput } from "./shortcuts.ts";

/** The checks that these operators make on their arguments. */
export type Checks<B> = Pick<Operands<B>, "checkValue" | "checkInput">;

export interface EverydayOperators<B> extends HotOperators<B> {
  readonly of: (...inputs: unknown[]) => B;
  readonly intersection: (a: unknown, b: unknown) => B;
  readonly difference: (a: unknown, b: unknown) => B;
}

/** Makes an operator of a value and an input from the operation on their bits. */
export function withInput<B, Result>(
  { checkValue, checkInput }: Checks<B>,
  operation: (value: B, mask: B) => Result,
  forUndefined?: Result,
): WithInput<Result> {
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
): WithInput<B> {
  return (value, patch, extra = undefined, list = undefined) => {
    checkOneInput(patch, extra, list);
    return operation(checkValue(value), checkPatch(patch));
  };
}

/** Makes an operator of two values from the operation on their bits. */
export function onValues<B, Result>(
  { checkValue }: Checks<B>,
  operation: (a: B, b: B) => Result,
): (a: unknown, b: unknown) => Result {
  return (a, b) => operation(checkValue(a), checkValue(b));
}

export function makeEverydayOperators<B>(math: Arithmetic<B>, checks: Checks<B>): EverydayOperators<B> {
  const { and, or, xor, without, contains, meets } = math;
  return {
    of: (...inputs) => checks.checkInput(inputs),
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
