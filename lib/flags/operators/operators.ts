import { isRecord } from "../../internal/arguments.ts";
import { fail, raise, show } from "../../internal/quote.ts";
import type { Table } from "../table/table.ts";
import { noun, unknownFlag } from "../text/names.ts";
import type { Operators } from "../types.ts";
import { namesLister } from "./set-names.ts";

/** The constants and pure operators of a definition. */
export function operatorsOf<B extends number | bigint>(table: Table<B>): Operators<string, string, B> {
  const { name, flags, masks, all, none, retired } = table;
  const { isBits, and, or, xor, without, same, contains, meets } = table.math;
  const labels = Object.fromEntries(flags.map((flag) => [flag.name, flag.label]));

  // Faster than a Map for names that the engine has interned; with no prototype, "constructor" is not found in it.
  const lookup: Record<string, B> = Object.setPrototypeOf(Object.fromEntries(masks), null);
  const byName = (input: string): B => lookup[input] ?? raise(unknownFlag(name, masks.keys(), input));
  const gather = (input: unknown): B => {
    if (!Array.isArray(input) && !(input instanceof Set)) {
      fail("INVALID_INPUT", `Expected a ${noun(name, "flag")} name, value or list, not ${show(input)}`, input);
    }
    let mask = none;
    for (const item of input) mask = or(mask, maskOf(item));
    return mask;
  };
  const maskOf = (input: unknown): B =>
    isBits(input) ? input : typeof input === "string" ? byName(input) : gather(input);

  const toNames = namesLister(table);

  const set = (value: B, patch: unknown): B => {
    if (!isRecord(patch)) fail("INVALID_INPUT", `Expected an object of booleans, not ${show(patch)}`, patch);
    let [aliasesOn, off, flagsOn]: [B, B, B] = [none, none, none];
    for (const [key, wanted] of Object.entries(patch)) {
      const mask = byName(key);
      if (wanted === undefined) continue;
      if (typeof wanted !== "boolean") {
        fail("INVALID_INPUT", `Cannot set ${show(key)} to ${show(wanted)}: expected true or false`, wanted);
      }
      if (!wanted) off = or(off, mask);
      else if (Object.hasOwn(labels, key)) flagsOn = or(flagsOn, mask);
      else aliasesOn = or(aliasesOn, mask);
    }
    return or(without(or(value, aliasesOn), off), flagsOn);
  };

  return {
    flags: Object.freeze(Object.fromEntries(masks)),
    all,
    none,
    names: Object.freeze(flags.map((flag) => flag.name)),
    labels: Object.freeze(labels),
    "~modebits": Object.freeze({ name, retired }),

    of: (...inputs) => gather(inputs),
    isValid: (x): x is B =>
      isBits(x) && and(x, all) === x && flags.every(({ mask }) => contains(x, mask) || !meets(x, mask)),

    ...table.math.verbs(maskOf, lookup),
    isEmpty: (value) => same(value, none),
    isFull: (value) => contains(value, all),
    count: (value) => toNames(value).length,

    set,
    known: (value) => and(value, all),

    union: or,
    intersection: and,
    difference: without,
    symmetricDifference: xor,
    complement: (value) => without(all, value),

    equals: same,
    isSubsetOf: (a, b) => contains(b, a),
    isSupersetOf: contains,
    isProperSubsetOf: (a, b) => contains(b, a) && !same(a, b),
    isProperSupersetOf: (a, b) => contains(a, b) && !same(a, b),
    isDisjointFrom: (a, b) => !meets(a, b),

    toNames,
    toRecord: (value) => Object.fromEntries(flags.map((flag) => [flag.name, contains(value, flag.mask)])),
  };
}
