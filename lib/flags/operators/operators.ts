import { checkOneInput } from "../../internal/arguments.ts";
import type { BitsReader } from "../input/bits.ts";
import type { Named, Table } from "../table/table.ts";
import type { Operators } from "../types.ts";
import type { Operands } from "./operands.ts";
import { makePatcher } from "./patch.ts";
import { makeNamesLister } from "./set-names.ts";
import { type HotOperators, type WithInput, withShortcuts } from "./shortcuts.ts";

/** An answer for each flag. An adopted enum's other members have one too, but are not listed. */
function recordOf<B, T>({ flags, members }: Table<B>, answer: (named: Named<B>) => T): Record<string, T> {
  const record = Object.fromEntries(flags.map((flag) => [flag.name, answer(flag)]));
  for (const member of members) {
    Object.defineProperty(record, member.name, { value: answer(member), writable: true, configurable: true });
  }
  return record;
}

/** Makes an operator of a value and an input from the operation on their bits. */
export function withInput<B, Result>(
  { checkValue, checkInput }: Operands<B>,
  operation: (value: B, mask: B) => Result,
  forUndefined?: Result,
): WithInput<Result> {
  return (value, input, extra = undefined, list = undefined) => {
    checkOneInput(input, extra, list);
    const mask = checkInput(input);
    return value === undefined && forUndefined !== undefined ? forUndefined : operation(checkValue(value), mask);
  };
}

/** The constants and pure operators of a definition. */
export function makeOperators<B extends number | bigint>(
  table: Table<B>,
  operands: Operands<B>,
  bits: BitsReader<B>,
): Omit<Operators<string, string, B>, "~modebits"> {
  const { flags, masks, all, none } = table;
  const { and, or, xor, without, contains, meets } = table.math;
  const { asBits, checkValue, checkName, checkInput } = operands;
  const names = Object.freeze(flags.map((flag) => flag.name));
  const toNames = makeNamesLister(table);
  const patched = makePatcher(table, checkName);
  const onValues =
    <Result>(operation: (a: B, b: B) => Result) =>
    (a: unknown, b: unknown): Result =>
      operation(checkValue(a), checkValue(b));

  const hot: HotOperators<B> = {
    // `user?.roles` has no flag. Only here is that answer safe: it would also pass a test for a ban.
    has: withInput(operands, contains, false),
    hasAny: withInput(operands, meets, false),
    hasNone: withInput(operands, (value, mask) => !meets(value, mask)),
    add: withInput(operands, or),
    remove: withInput(operands, without),
    toggle: withInput(operands, xor),
    union: onValues(or),
  };

  return {
    flags: Object.freeze(Object.fromEntries(masks)),
    all,
    none,
    names,
    labels: Object.freeze(recordOf(table, ({ label }) => label)),

    of: (...inputs) => checkInput(inputs),
    isValid(x): x is B {
      const value = asBits(x);
      return value !== undefined && bits.read(x) === value;
    },
    isName: (x): x is string => names.includes(x as string),

    ...(typeof all === "number" ? (withShortcuts(hot as never, operands.lookup as never) as never as typeof hot) : hot),
    missing: withInput(operands, (value, mask) => without(mask, value)),
    isEmpty: (value) => checkValue(value) === none,
    isFull: (value) => contains(checkValue(value), all),
    count: (value) => toNames(checkValue(value)).length,

    set(value, patch, extra: unknown = undefined, list: unknown = undefined) {
      checkOneInput(patch, extra, list);
      return patched(checkValue(value), patch);
    },
    known: (value) => and(checkValue(value), all),

    intersection: onValues(and),
    difference: onValues(without),
    symmetricDifference: onValues(xor),
    complement: (value) => without(all, checkValue(value)),

    equals: onValues((a, b) => a === b),
    isSubsetOf: onValues((a, b) => contains(b, a)),
    isSupersetOf: onValues(contains),
    isProperSubsetOf: onValues((a, b) => contains(b, a) && a !== b),
    isProperSupersetOf: onValues((a, b) => contains(a, b) && a !== b),
    isDisjointFrom: onValues((a, b) => !meets(a, b)),

    toNames: (value) => toNames(checkValue(value)),
    toRecord(value) {
      const checked = checkValue(value);
      return recordOf(table, ({ mask }) => (mask === none ? checked === none : contains(checked, mask)));
    },
  };
}
