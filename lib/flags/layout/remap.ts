import { checkCount, checkOptions, checkText, isRecord, strict } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { unknownWord } from "../../internal/spelling.ts";
import { readInteger } from "../input/integer.ts";
import { hasPartOf } from "../table/masks.ts";
import type { AnyDefinition, FlagsOf } from "../types.ts";
import { type Layout, type Masks, masksOf } from "./layout.ts";

/** The changes that `remap` cannot work out by matching names. */
export interface RemapOptions {
  /**
   * From old names to new, or to `null` for a flag to clear. Several old flags may merge into one. What the new
   * definition declares in its own `renamed` need not be said again.
   */
  readonly renamed?: { readonly [oldName: string]: string | null } | undefined;
  /** Old flags to clear. */
  readonly dropped?: readonly string[] | undefined;
}

/**
 * A remap as arithmetic: clear some bits, then set each new flag if the old value had one of the flags that map to it.
 */
export interface RemapPlan {
  readonly cleared: bigint;
  readonly moves: ReadonlyMap<bigint, readonly bigint[]>;
}

export function planRemap(before: Masks, after: Masks, options: RemapOptions = {}): RemapPlan {
  checkOptions(options, ["renamed", "dropped"]);
  const { renamed = {}, dropped = [] } = options;
  if (!isRecord(renamed) || !Array.isArray(dropped)) {
    fail("INVALID_OPTION", "Expected renamed to be an object of names, and dropped a list of them", options);
  }
  const newNames = new Map(Object.entries(renamed));
  const checkNames = (side: string, { flags }: Masks, names: Iterable<string>): void => {
    for (const name of names) {
      if (flags.has(name)) continue;
      const word = typeof name === "string" ? name : show(name);
      fail("UNKNOWN_FLAG", unknownWord(`${side} flag`, word, [...flags.keys()]), name);
    }
  };
  checkNames("old", before, [...newNames.keys(), ...dropped]);
  checkNames(
    "new",
    after,
    [...newNames.values()].filter((name) => name !== null),
  );

  const moves = new Map<bigint, bigint[]>();
  for (const [name, mask] of before.flags) {
    if (dropped.includes(name)) {
      if (newNames.get(name)) fail("INVALID_OPTION", `${show(name)} is both renamed and dropped`, name);
      continue;
    }
    const newName = (newNames.has(name) ? newNames : after.renamed).get(name);
    if (newName === null) continue;
    const target =
      after.flags.get(newName ?? name) ??
      fail("FLAG_LOST", `The flag ${show(name)} would be lost: list it in renamed or in dropped`, name);
    moves.set(target, [...(moves.get(target) ?? []), mask]);
  }
  let cleared = before.all | after.all;
  for (const [target, sources] of moves) {
    if (sources.some((source) => source !== target)) continue;
    moves.delete(target);
    cleared &= ~target;
  }
  return { cleared, moves };
}

/**
 * A function from the values of one definition or saved layout to those of another, matching flags by name. It refuses
 * to lose a flag that `dropped` does not list. Unknown bits stay, unless `after` gives their place to a flag.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defineFlags, remap } from "modebits";
 *
 * const Old = defineFlags(["writer", "editor"]);
 * const New = defineFlags(["editor", "author"]);
 * const migrate = remap(Old, New, { renamed: { writer: "author" } });
 * assert.equal(migrate(Old.of("writer")), New.of("author"));
 * ```
 */
export function remap<After extends AnyDefinition | Layout>(
  before: AnyDefinition | Layout,
  after: After,
  options?: RemapOptions,
): (value: number | bigint | string) => After extends AnyDefinition ? FlagsOf<After> : number | bigint {
  checkCount(arguments, 3);
  const [old, now] = [masksOf(before), masksOf(after)];
  const { cleared, moves } = planRemap(old, now, options);
  return strict((value: number | bigint | string) => {
    const bits = readInteger(typeof value === "string" ? checkText(value) : value);
    if (Array.isArray(bits))
      fail("INVALID_BITS", `Cannot remap ${show(value)}: expected a safe whole number, 0 or more`, value);
    for (const [name, mask] of old.flags) {
      if (hasPartOf(bits, mask)) fail("INVALID_BITS", `${show(value)} has only part of ${show(name)}`, value);
    }
    let result = bits & ~cleared;
    for (const [target, sources] of moves) if (sources.some((source) => bits & source)) result |= target;
    if (!now.big && result >> 32n) fail("TOO_LARGE", `${show(value)} has unknown bits that do not fit in 32`, value);
    return (now.big ? result : Number(result)) as never;
  });
}
