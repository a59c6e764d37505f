import { checkCount, checkOptions } from "../internal/arguments.ts";
import { hex } from "../internal/quote.ts";
import { type Core, toCore, toDefinition } from "./core.ts";
import { type Arithmetic, bigints, numbers } from "./table/arithmetic.ts";
import { checkMask, definitionError } from "./table/checks.ts";
import { toLabel } from "./table/label.ts";
import { unionOf } from "./table/masks.ts";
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
export interface EnumOptions<Name extends string, Id extends string, Alias extends string>
  extends Omit<DefineOptions<Name, Id, Alias>, "order"> {
  /** Members that are no flags and are no mistake either, such as `O_RDONLY`, which is 0. They become aliases. */
  readonly notFlags?: readonly NoInfer<Name>[];
}

type AnyOptions = EnumOptions<string, string, string>;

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
 * Chooses the members that become flags. A member is left out if it is 0, overlaps a smaller member, or repeats
 * another. Of two with the same bits the first is chosen, unless `renamed` gives the second as a new name.
 */
function flagNamesOf(masks: readonly [string, bigint][], { notFlags = [], renamed }: AnyOptions): Set<string> {
  const newNames = new Set(Object.values(renamed ?? {}));
  const newFirst = (a: string, b: string): number => Number(newNames.has(b)) - Number(newNames.has(a));
  const names = new Set<string>();
  let smaller = 0n;
  for (const [name, mask] of [...masks].sort(([a, ofA], [b, ofB]) => Number(ofA - ofB) || newFirst(a, b))) {
    const isApart = mask !== 0n && !(mask & smaller);
    if (isApart && notFlags.includes(name)) continue;
    if (isApart) names.add(name);
    smaller |= mask;
  }
  return names;
}

/** Names that say that a member is the empty set, such as `None`, `NO_FLAGS` and `PROT_NONE`. */
function meansNothing(name: string): boolean {
  return /^(empty|default|no ?flags|(.* )?none)$/i.test(toLabel(name));
}

/** Refuses a member that is no flag and looks like a mistake. `all` is the bits of the flags. */
function checkMember(name: string, mask: bigint, all: bigint): void {
  const wayOut = "If it is meant so, list it in the option notFlags";
  if (mask === 0n && !meansNothing(name)) {
    throw definitionError(
      name,
      `it is 0, so every value would have it. An enum that counts 0, 1, 2 is a choice: use defineFields. ${wayOut}`,
    );
  }
  if (mask & all && mask & ~all) {
    throw definitionError(
      name,
      `its mask ${hex(mask)} has other flags' bits, and also ${hex(mask & ~all)}, which no flag has. ${wayOut}`,
    );
  }
}

function checkNotFlags(notFlags: unknown, members: readonly string[]): void {
  if (!Array.isArray(notFlags)) throw definitionError(notFlags, "notFlags must be a list of names");
  for (const name of notFlags) {
    if (!members.includes(name)) throw definitionError(name, "notFlags lists it, but it is no member");
  }
}

function adopt<B extends number | bigint>(
  math: Arithmetic<B>,
  source: EnumLike<number | bigint>,
  options: AnyOptions,
): Core<B> {
  checkOptions(options, ["name", "aliases", "retired", "renamed", "notFlags"]);
  const { notFlags = [], ...defineOptions } = options;
  const members = membersOf(source);
  checkNotFlags(
    notFlags,
    members.map(([name]) => name),
  );
  const masks = members.map(([name, value]): [string, bigint] => [name, checkMask(value, math.width, name)]);
  const flagNames = flagNamesOf(masks, options);
  const flags = masks.filter(([name]) => flagNames.has(name));
  const others = masks.filter(([name]) => !flagNames.has(name));
  const all = unionOf(flags.map(([, mask]) => mask));
  for (const [name, mask] of others) {
    // A negative member, such as `~0`, was surely written to cover many bits.
    if (!notFlags.includes(name) && (source[name] as number) >= 0) checkMember(name, mask, all);
  }
  return toCore(
    toTable(math, Object.fromEntries(flags), defineOptions, {
      members: new Map(others),
      hasNumbers: members.some(([, value]) => typeof value === "number"),
    }),
  );
}

/**
 * Adopts a numeric enum or an object of constants, keeping every member's value. A member that repeats or combines
 * others becomes an alias, and so does a `None` that is 0. One that looks like a mistake is refused, unless `notFlags`
 * lists it.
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
  checkCount(arguments, 2);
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
  checkCount(arguments, 2);
  return toDefinition(adopt(bigints, source, options));
}
