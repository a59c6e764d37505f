// What an operator is given, checked. A forgotten `await` must not pass for a value that lacks every flag.
import { fail } from "../../internal/error.ts";
import { noun, show } from "../../internal/quote.ts";
import type { BitsReader } from "../input/bits.ts";
import { flagError } from "../issues.ts";
import { toNatural, toUnsigned } from "../table/masks.ts";
import type { Table } from "../table/table.ts";
import { makeInputReader } from "./inputs.ts";
import { makePatchReader, type PatchBits } from "./patch.ts";

/** Each of these gives unsigned bits. */
export interface Operands<B> {
  /** Each name's bits. With no prototype, "constructor" is not found in it; and it is faster than a `Map`. */
  readonly lookup: Readonly<Record<string, B>>;
  /** `x`, if it is an integer that the definition takes. */
  readonly asBits: (x: unknown) => B | undefined;
  /** What stands in the place of a value: an integer, or a driver's `null` or decimal text. */
  readonly checkValue: (value: unknown) => B;
  /** A name's bits. */
  readonly checkName: (name: string) => B;
  /** A name, an alias, an integer, or a list or `Set` of those. */
  readonly checkInput: (input: unknown) => B;
  readonly checkPatch: (patch: unknown) => PatchBits<B>;
}

/** Where a definition is stricter than most, it says why it refuses a value. */
export type ValueGuard = (value: unknown) => string | undefined;

export function makeOperands<B extends number | bigint>(
  table: Table<B>,
  bits: BitsReader<B>,
  guard?: ValueGuard,
): Operands<B> {
  const { name, none, all, adoptsNumbers } = table;
  const { isBits, from, or } = table.math;
  const lookup: Record<string, B> = Object.setPrototypeOf(Object.fromEntries(table.masks), null);
  // JavaScript's own operators make bit 31 a sign.
  const takesSigned = adoptsNumbers || (typeof all === "number" && all >= 2 ** 31);

  const fitted = (integer: bigint | undefined): B | undefined =>
    integer !== undefined && isBits(from(integer)) ? from(integer) : undefined;
  const asBits = (x: unknown): B | undefined => {
    if (isBits(x)) return x;
    return takesSigned && typeof x === "number" ? fitted(toNatural(toUnsigned(x))) : undefined;
  };

  /** No driver pads an integer with zeros: such text is more likely a string of bits. */
  const fromDecimal = (text: string): B | undefined => {
    if (!/^(0|-?[1-9]\d{0,1300})$/.test(text) || bits.isAmbiguous(text, BigInt(text))) return undefined;
    return text.startsWith("-") ? asBits(Number(text)) : fitted(BigInt(text));
  };

  const checkOddValue = (value: unknown): B => {
    const advice = guard?.(value);
    const found = value === null ? none : typeof value === "string" ? fromDecimal(value) : asBits(value);
    if (found !== undefined && !advice) return found;
    const isName = typeof value === "string" && value in lookup;
    const hint = advice ?? (isName ? `make one with of(${show(value)})` : `a value is an unsigned ${typeof none}`);
    fail("INVALID_INPUT", `Expected a ${noun(name, "value")}, not ${show(value)}: ${hint}`, value);
  };

  const checkName = (word: string): B => {
    const mask = lookup[word];
    if (mask === undefined) throw flagError(table, { kind: "unknown-flag", word }, word);
    return mask;
  };

  const checkItem = (item: unknown): B =>
    typeof item === "string"
      ? checkName(item)
      : (asBits(item) ??
        fail("INVALID_INPUT", `Expected a ${noun(name, "flag")} name, value or list, not ${show(item)}`, item));

  return {
    lookup,
    asBits,
    checkValue: (value) => (isBits(value) ? value : checkOddValue(value)),
    checkName,
    checkInput: makeInputReader(none, or, checkItem),
    checkPatch: makePatchReader(table, checkName),
  };
}
