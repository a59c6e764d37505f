import { toDefinition } from "./define.ts";
import { type Arithmetic, bigints, numbers } from "./table/arithmetic.ts";
import type { DefineOptions } from "./table/spec.ts";
import { refuse, type Table, toMask, toTable } from "./table/table.ts";
import type { Definition } from "./types.ts";

/** A numeric enum, with its reverse entries, or an object of constants. */
export type EnumLike<Member> = { readonly [name: string]: Member | string };

/** An enum's member names. Types cannot tell which become aliases, so all count as names. */
export type MemberName<E> = Extract<keyof E, string>;

/** An enum's own members and `A | B` of them, but never another definition's values. */
export type Member<E, Bits> = Widened<Extract<E[MemberName<E>], Bits>, Bits> & { readonly "~flags"?: never };

/** `A | B` is a plain number: an enum's type takes that already, but a union of literals must be widened. */
type Widened<Members, Bits> = [Members] extends [never] ? never : Bits extends Members ? Members : Bits;

/** The options of `flagsFromEnum` and `bigFlagsFromEnum`. */
export type EnumOptions<Name extends string, Id extends string, Alias extends string> = Omit<
  DefineOptions<Name, Id, Alias>,
  "order"
>;

/** Bigint arithmetic that also takes numbers, which is what the members of a wide TypeScript enum are. */
function mixedArithmetic(): Arithmetic<bigint> {
  const widen = (x: bigint | number): bigint => BigInt(typeof x === "number" && x < 0 ? x >>> 0 : x);
  const lift =
    <T>(operation: (a: bigint, b: bigint) => T) =>
    (a: bigint, b: bigint): T =>
      operation(widen(a), widen(b));
  return {
    ...bigints,
    isBits: (x): x is bigint => bigints.isBits(x) || (Number.isSafeInteger(x) && (x as number) >= -(2 ** 31)),
    and: lift(bigints.and),
    or: lift(bigints.or),
    xor: lift(bigints.xor),
    without: lift(bigints.without),
    same: lift(bigints.same),
    contains: lift(bigints.contains),
    meets: lift(bigints.meets),
  };
}

function adopt<B>(math: Arithmetic<B>, source: EnumLike<number | bigint>, options: DefineOptions): Table<B> {
  if (typeof source !== "object" || !source || Symbol.iterator in source) {
    refuse("expected an enum or an object of constants", source);
  }
  const members = Object.entries(source)
    .filter(
      ([key, value]) => !(typeof value === "string" && typeof source[value] === "number" && `${source[value]}` === key),
    )
    .map(([name, value]): [string, bigint] => [name, toMask(value, math.width, name)]);

  const flags = new Set<string>();
  let smaller = 0n;
  // The sort is stable, so of two equal members the earlier is the flag.
  for (const [name, mask] of [...members].sort(([, a], [, b]) => Number(a - b))) {
    if (mask && !(mask & smaller)) flags.add(name);
    smaller |= mask;
  }
  const own = members.filter(([name]) => flags.has(name));
  const all = own.reduce((sum, [, mask]) => sum | mask, 0n);
  const isBuiltIn = (name: string, mask: bigint): boolean =>
    (name === "none" && !mask) || (name === "all" && mask === all);
  const aliases = members.filter(([name, mask]) => !flags.has(name) && !isBuiltIn(name, mask));
  return toTable(math, Object.fromEntries(own), options, aliases);
}

/**
 * Adopts a numeric enum or an object of constants, keeping every member's value. A member that is zero, repeats an
 * earlier one or overlaps smaller ones becomes an alias.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { flagsFromEnum } from "modebits";
 *
 * const Legacy = { None: 0, Read: 1, Write: 2, Both: 3 } as const;
 * const Access = flagsFromEnum(Legacy);
 * assert.deepEqual(Access.toNames(Legacy.Read | Legacy.Write), ["Read", "Write"]);
 * ```
 */
export function flagsFromEnum<
  const E extends EnumLike<number>,
  const Id extends string = "",
  const Alias extends string = never,
>(
  source: E,
  options: EnumOptions<MemberName<E>, Id, Alias> = {},
): Definition<MemberName<E>, NoInfer<Id>, NoInfer<Alias>, number, Member<E, number>> {
  return toDefinition(adopt(numbers, source, options));
}

/**
 * As {@linkcode flagsFromEnum}, for constants that are bigints or need more than 32 bits.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { bigFlagsFromEnum } from "modebits";
 *
 * const Bits = { Speak: 1n << 21n, Moderate: 1n << 40n };
 * const Permission = bigFlagsFromEnum(Bits);
 * assert.equal(Permission.has(Bits.Speak | Bits.Moderate, "Moderate"), true);
 * ```
 */
export function bigFlagsFromEnum<
  const E extends EnumLike<bigint | number>,
  const Id extends string = "",
  const Alias extends string = never,
>(
  source: E,
  options: EnumOptions<MemberName<E>, Id, Alias> = {},
): Definition<MemberName<E>, NoInfer<Id>, NoInfer<Alias>, bigint, Member<E, bigint> | Member<E, number>> {
  const hasNumbers = Object.values(source ?? {}).some((member) => typeof member === "number");
  return toDefinition(adopt(hasNumbers ? mixedArithmetic() : bigints, source, options));
}
