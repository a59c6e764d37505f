import { type Core, toCore, toDefinition } from "./core.ts";
import { type Arithmetic, bigints, numbers } from "./table/arithmetic.ts";
import { checkMask, definitionError } from "./table/checks.ts";
import type { DefineOptions } from "./table/spec.ts";
import { toTable } from "./table/table.ts";
import type { Definition } from "./types.ts";

/** A numeric enum, with its reverse entries, or an object of constants. */
export type EnumLike<Member> = { readonly [name: string]: Member | string };

/** An enum's member names. Types cannot tell which become aliases, so all count as names. */
export type MemberName<E> = Extract<keyof E, string>;

/** An enum's own members and `A | B` of them, but never another definition's values. */
export type Member<E, Bits> = Widened<Extract<E[MemberName<E>], Bits>, Bits> & { readonly "~flags"?: never };

/**
 * `A | B` has the type `number`. An enum's type already accepts that, but a union of literal types must be widened to
 * do so.
 */
type Widened<Members, Bits> = [Members] extends [never] ? never : Bits extends Members ? Members : Bits;

/** The options of `flagsFromEnum` and `bigFlagsFromEnum`. */
export type EnumOptions<Name extends string, Id extends string, Alias extends string> = Omit<
  DefineOptions<Name, Id, Alias>,
  "order"
>;

/** An enum's members, without the reverse entries that TypeScript adds. */
function membersOf(source: EnumLike<number | bigint>): [string, unknown][] {
  if (typeof source !== "object" || !source || Symbol.iterator in source || source instanceof Promise) {
    throw definitionError(source, "expected an enum or an object of constants");
  }
  const isReverse = (key: string, value: unknown): boolean =>
    typeof value === "string" && typeof source[value] === "number" && `${source[value]}` === key;
  return Object.entries(source).filter(([key, value]) => !isReverse(key, value));
}

/**
 * Chooses the members that become flags. A member is left out if it is 0, overlaps a smaller member, or repeats an
 * earlier one.
 */
function flagNamesOf(masks: readonly [string, bigint][]): Set<string> {
  const names = new Set<string>();
  let smaller = 0n;
  for (const [name, mask] of [...masks].sort(([, a], [, b]) => Number(a - b))) {
    if (mask && !(mask & smaller)) names.add(name);
    smaller |= mask;
  }
  return names;
}

function adopt<B extends number | bigint>(
  math: Arithmetic<B>,
  source: EnumLike<number | bigint>,
  options: DefineOptions,
): Core<B> {
  const members = membersOf(source);
  const masks = members.map(([name, value]): [string, bigint] => [name, checkMask(value, math.width, name)]);
  const flagNames = flagNamesOf(masks);
  const spec = Object.fromEntries(masks.filter(([name]) => flagNames.has(name)));
  return toCore(
    toTable(math, spec, options, {
      members: new Map(masks.filter(([name]) => !flagNames.has(name))),
      hasNumbers: members.some(([, value]) => typeof value === "number"),
    }),
  );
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
  return toDefinition(adopt(bigints, source, options));
}
