import { strict } from "../../internal/arguments.ts";
import type { BitsReader } from "../input/bits.ts";
import type { Named, Table } from "../table/table.ts";
import type { Operators } from "../types.ts";
import { makeEverydayOperators, onValue, onValues, withInput, withPatch } from "./everyday.ts";
import type { Operands } from "./operands.ts";
import { makeNamesLister } from "./set-names.ts";
import { withShortcuts } from "./shortcuts.ts";

/** An object with `answer` for each flag. An adopted enum's other members are in it too, but are not enumerable. */
function recordOf<B, T>({ flags, members }: Table<B>, answer: (named: Named<B>) => T): Record<string, T> {
  const record = Object.fromEntries(flags.map((flag) => [flag.name, answer(flag)]));
  for (const member of members) {
    Object.defineProperty(record, member.name, { value: answer(member), writable: true, configurable: true });
  }
  return record;
}

/** The constants and pure operators of a definition. */
export function makeOperators<B extends number | bigint>(
  table: Table<B>,
  operands: Operands<B>,
  bits: BitsReader<B>,
): Omit<Operators<string, string, B>, "~modebits"> {
  const { flags, masks, all, none } = table;
  const { and, or, xor, without, contains, meets } = table.math;
  const { asBits } = operands;
  const names = Object.freeze(flags.map((flag) => flag.name));
  const toNames = makeNamesLister(table);
  const everyday = makeEverydayOperators(table.math, operands);

  return {
    flags: Object.freeze(Object.fromEntries(masks)),
    all,
    none,
    names,
    labels: Object.freeze(recordOf(table, ({ label }) => label)),

    ...(typeof all === "number" ? withShortcuts(everyday as never, operands.lookup as never) : everyday),

    isValid: strict((x: unknown): x is B => {
      const value = asBits(x);
      return value !== undefined && bits.read(x) === value;
    }),
    isName: strict((x: unknown): x is string => names.includes(x as string)),

    missing: withInput(operands, (value, mask) => without(mask, value)),
    isEmpty: onValue(operands, (value) => value === none),
    isFull: onValue(operands, (value) => contains(value, all)),
    count: onValue(operands, (value) => toNames(value).length),

    set: withPatch(operands, (value, { on, off }) => without(or(value, on), off)),
    known: onValue(operands, (value) => and(value, all)),

    symmetricDifference: onValues(operands, xor),
    complement: onValue(operands, (value) => without(all, value)),

    equals: onValues(operands, (a, b) => a === b),
    isSubsetOf: onValues(operands, (a, b) => contains(b, a)),
    isSupersetOf: onValues(operands, contains),
    isProperSubsetOf: onValues(operands, (a, b) => contains(b, a) && a !== b),
    isProperSupersetOf: onValues(operands, (a, b) => contains(a, b) && a !== b),
    isDisjointFrom: onValues(operands, (a, b) => !meets(a, b)),

    toNames: onValue(operands, toNames),
    toRecord: onValue(operands, (value) =>
      recordOf(table, ({ mask }) => (mask === none ? value === none : contains(value, mask))),
    ),
  };
}
