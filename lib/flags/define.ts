import { checkCount } from "../internal/arguments.ts";
import { toCore, toDefinition } from "./core.ts";
import { bigints, numbers } from "./table/arithmetic.ts";
import type { DefineOptions, FlagSpec, NamesIn, Spec, WithKnownKeys } from "./table/spec.ts";
import { toTable } from "./table/table.ts";
import { checkGlyphs } from "./text/glyphs.ts";
import type { Definition as FullDefinition } from "./types.ts";

/**
 * A local copy of `Definition` with only two type arguments. Editors show every type argument, defaults too, so this
 * keeps their tooltips short.
 */
type Definition<Name extends string, Id extends string> = FullDefinition<Name, Id>;

/**
 * Turns up to 32 names into a branded `number` type and pure operators on it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defineFlags, type FlagsOf } from "modebits";
 *
 * const Role = defineFlags(["writer", "publisher", "editor"], { name: "Role" });
 * type Role = FlagsOf<typeof Role>;
 *
 * const role: Role = Role.of("writer", "editor");
 * assert.equal(role, 5);
 * assert.equal(Role.has(role, "editor"), true);
 * assert.equal(Role.format(role), "writer | editor");
 * ```
 */
export function defineFlags<const S extends Spec, const Id extends string = "", Key extends PropertyKey = never>(
  spec: WithKnownKeys<S, Key, keyof FlagSpec>,
  options?: DefineOptions<NamesIn<S>, Id, never> & { readonly aliases?: undefined },
): Definition<NamesIn<S>, NoInfer<Id>>;
/** Turns up to 32 names, and aliases for groups of them, into a branded `number` type and pure operators on it. */
export function defineFlags<
  const S extends Spec,
  const Id extends string = "",
  const Alias extends string = never,
  Key extends PropertyKey = never,
>(
  spec: WithKnownKeys<S, Key, keyof FlagSpec>,
  options?: DefineOptions<NamesIn<S>, Id, Alias>,
): FullDefinition<NamesIn<S>, NoInfer<Id>, NoInfer<Alias>>;
export function defineFlags(spec: Spec, options: DefineOptions = {}): unknown {
  checkCount(arguments, 2);
  return toDefinition(toCore(checkGlyphs(toTable(numbers, spec, options))));
}

/**
 * As {@linkcode defineFlags}, for up to 4,096 flags on a branded `bigint`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defineBigFlags } from "modebits";
 *
 * const Feature = defineBigFlags({ search: {}, audit: { bit: 70 } });
 * assert.equal(Feature.of("search", "audit"), 2n ** 70n + 1n);
 * ```
 */
export function defineBigFlags<
  const S extends Spec,
  const Id extends string = "",
  const Alias extends string = never,
  Key extends PropertyKey = never,
>(
  spec: WithKnownKeys<S, Key, keyof FlagSpec>,
  options: DefineOptions<NamesIn<S>, Id, Alias> = {},
): FullDefinition<NamesIn<S>, NoInfer<Id>, NoInfer<Alias>, bigint> {
  checkCount(arguments, 2);
  return toDefinition(toCore(checkGlyphs(toTable(bigints, spec, options))));
}
