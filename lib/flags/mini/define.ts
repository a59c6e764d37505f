import { checkCount, checkOptions, strict } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { noun, show } from "../../internal/quote.ts";
import { makeEverydayOperators, onValue } from "../operators/everyday.ts";
import { makeInputReader } from "../operators/inputs.ts";
import { listByFlags } from "../operators/set-names.ts";
import { withShortcuts } from "../operators/shortcuts.ts";
import { numbers } from "../table/arithmetic.ts";
import { checkName, definitionError } from "../table/checks.ts";
import type { Definition as FullDefinition } from "../types.ts";

/** What this `defineFlags` returns: the everyday members of the full definition. */
export interface Definition<Name extends string, Id extends string = "">
  extends Pick<
    FullDefinition<Name, Id>,
    | "flags"
    | "names"
    | "all"
    | "none"
    | "of"
    | "isValid"
    | "has"
    | "hasAny"
    | "hasNone"
    | "add"
    | "remove"
    | "toggle"
    | "union"
    | "intersection"
    | "difference"
    | "toNames"
  > {}

/** Gives each name the bit of its position in the list. */
function toMasks(names: readonly (string | null)[]): Map<string, number> {
  if (!Array.isArray(names) || names.length > numbers.width) {
    throw definitionError(names, "expected a list of up to 32 names");
  }
  const masks = new Map<string, number>();
  for (const [bit, name] of names.entries()) {
    if (name === null) continue;
    checkName(name, masks);
    masks.set(name, 2 ** bit);
  }
  return masks;
}

/**
 * Turns a list of up to 32 names into a branded `number` type and pure operators on it. A `null` retires its bit.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defineFlags } from "modebits/mini";
 *
 * const Role = defineFlags(["writer", "publisher", "editor"], { name: "Role" });
 * assert.equal(Role.has(Role.of("writer", "editor"), "editor"), true);
 * ```
 */
export function defineFlags<const Names extends readonly (string | null)[], const Id extends string = "">(
  names: Names,
  options?: { readonly name?: Id },
): Definition<NonNullable<Names[number]>, NoInfer<Id>>;
export function defineFlags(names: readonly (string | null)[], options: { readonly name?: string } = {}): unknown {
  checkCount(arguments, 2);
  checkOptions(options, ["name"]);
  const { name: owner = "" } = options;
  if (typeof owner !== "string") throw definitionError(owner, "the name option must be text");
  const { isBits, or, contains } = numbers;
  const masks = toMasks(names);
  const flags = Array.from(masks, ([name, mask]) => ({ name, mask }));
  const all = [...masks.values()].reduce(or, 0);
  masks.set("all", all).set("none", 0);

  const checkBits = (x: unknown): number =>
    isBits(x) ? x : fail("INVALID_INPUT", `Expected a ${noun(owner, "value")}, not ${show(x)}`, x);
  const checkItem = (item: unknown): number =>
    typeof item === "string"
      ? (masks.get(item) ?? fail("UNKNOWN_FLAG", `Unknown ${noun(owner, "flag")} ${show(item)}`, item))
      : checkBits(item);
  const checkValue = (value: unknown): number => (value === null ? 0 : checkBits(value));
  const checks = { checkValue, checkInput: makeInputReader(0, or, checkItem) };
  const everyday = makeEverydayOperators(numbers, checks);
  const toNames = listByFlags(flags, numbers);

  return Object.freeze({
    flags: Object.freeze(Object.fromEntries(masks)),
    names: Object.freeze(toNames(all)),
    all,
    none: 0,
    isValid: strict((x: unknown) => isBits(x) && contains(all, x)),
    ...withShortcuts(everyday, Object.setPrototypeOf(Object.fromEntries(masks), null)),
    toNames: onValue(checks, toNames),
  });
}
