import { checkCount, isRecord } from "../../internal/arguments.ts";
import { ModebitsError } from "../../internal/error.ts";
import { hex, show } from "../../internal/quote.ts";
import { coreOf } from "../core.ts";
import { MAX_BITS } from "../table/arithmetic.ts";
import { unionOf } from "../table/masks.ts";
import type { AnyDefinition } from "../types.ts";

/** What a definition's stored integers mean, as plain JSON. Masks are hexadecimal text, since they may be bigints. */
export interface Layout {
  /** The version of this format: 1, or 2 for a hierarchy. */
  readonly version: number;
  /** What the values are: `"number"` or `"bigint"`. */
  readonly type: string;
  /** Each flag's mask. */
  readonly flags: { readonly [name: string]: string };
  /** The retired bits. */
  readonly retired: string;
  /** In version 2, for each flag that implies others, all of their names. */
  readonly implies?: { readonly [name: string]: readonly string[] };
}

/** A definition or a checked layout, ready for arithmetic. */
export interface Masks {
  readonly big: boolean;
  readonly flags: ReadonlyMap<string, bigint>;
  readonly all: bigint;
  readonly retired: bigint;
  /** A definition's `renamed` option. A saved layout has none. */
  readonly renamed: ReadonlyMap<string, string | null>;
  /** The bits that each flag implies, if it is a hierarchy. */
  readonly implied: ReadonlyMap<string, bigint> | undefined;
}

/** The names of the flags that `name` implies. */
export function namesImpliedBy({ flags, implied }: Masks, name: string): string[] {
  const bits = implied?.get(name);
  return bits ? [...flags].filter(([, mask]) => mask & bits).map(([other]) => other) : [];
}

function readLayout(layout: unknown): Masks {
  const damaged = (reason: string): Error =>
    new ModebitsError("INVALID_LAYOUT", `Cannot read the layout: ${reason}`, layout);
  if (!isRecord(layout) || !isRecord(layout.flags)) {
    throw damaged(`expected a definition, or the parsed JSON of layoutOf, not ${show(layout)}`);
  }
  if (layout.version !== 1 && layout.version !== 2) {
    throw damaged(`its version is ${show(layout.version)}, and this modebits reads versions 1 and 2`);
  }
  if (layout.type !== "number" && layout.type !== "bigint") throw damaged(`its type is ${show(layout.type)}`);
  const big = layout.type === "bigint";
  const mostDigits = (big ? MAX_BITS : 32) / 4;

  const readMask = (what: string, text: unknown, taken: bigint): bigint => {
    if (typeof text !== "string" || !/^0x[\da-f]+$/i.test(text) || text.length - 2 > mostDigits) {
      throw damaged(`${what} has the mask ${show(text)}; expected one like "0x4" that fits a ${layout.type}`);
    }
    if (BigInt(text) & taken) throw damaged(`${what} overlaps another flag`);
    return BigInt(text);
  };
  const flags = new Map<string, bigint>();
  let all = 0n;
  for (const [name, text] of Object.entries(layout.flags)) {
    const mask = readMask(show(name), text, all);
    if (!mask) throw damaged(`${show(name)} has no bits`);
    flags.set(name, mask);
    all |= mask;
  }

  const readImplied = (implies: unknown): Map<string, bigint> => {
    if (!isRecord(implies)) throw damaged(`its version is 2, so it needs "implies", not ${show(implies)}`);
    const maskOf = (name: string): bigint => {
      if (!flags.has(name)) throw damaged(`implies names ${show(name)}, which is no flag`);
      return flags.get(name) as bigint;
    };
    const implied = new Map<string, bigint>();
    for (const [name, names] of Object.entries(implies)) {
      if (!Array.isArray(names)) throw damaged(`what ${show(name)} implies is no list`);
      implied.set(name, unionOf(names.map(maskOf)) & ~maskOf(name));
    }
    return implied;
  };
  const implied = layout.version === 2 ? readImplied(layout.implies) : undefined;
  return { big, flags, all, retired: readMask("retired", layout.retired, all), renamed: new Map(), implied };
}

export function masksOf(source: AnyDefinition | Layout): Masks {
  if (!isRecord(source) || !("~modebits" in source)) return readLayout(source);
  const { flags, all, retired, renamed, ranks } = coreOf(source).table;
  return {
    big: typeof all === "bigint",
    flags: new Map(flags.map(({ name, mask }) => [name, BigInt(mask)])),
    all: BigInt(all),
    retired: BigInt(retired),
    renamed,
    implied: ranks && new Map(ranks.map(({ name, implied }) => [name, BigInt(implied)])),
  };
}

/**
 * What a definition's integers mean, as JSON to commit, so that `assertLayout` can guard it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defineFlags, layoutOf } from "modebits";
 *
 * assert.deepEqual(layoutOf(defineFlags(["writer", null, "editor"])), {
 *   version: 1,
 *   type: "number",
 *   flags: { writer: "0x1", editor: "0x4" },
 *   retired: "0x2",
 * });
 * ```
 */
export function layoutOf(source: AnyDefinition | Layout): Layout {
  checkCount(arguments, 1);
  const masks = masksOf(source);
  const { big, flags, retired, implied } = masks;
  const layout = {
    version: 1,
    type: big ? "bigint" : "number",
    flags: Object.fromEntries([...flags].map(([name, mask]) => [name, hex(mask)])),
    retired: hex(retired),
  };
  if (!implied) return layout;
  const implying = [...flags.keys()].filter((name) => implied.get(name));
  const implies = Object.fromEntries(implying.map((name) => [name, namesImpliedBy(masks, name)]));
  return { ...layout, version: 2, implies };
}
