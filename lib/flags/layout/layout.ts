import { isRecord, MAX_BITS } from "../../internal/arguments.ts";
import { fail, hex, show } from "../../internal/quote.ts";
import type { AnyDefinition } from "../types.ts";

/** What a definition's stored integers mean, as plain JSON. Masks are hexadecimal text, since they may be bigints. */
export interface Layout {
  /** The version of this format: 1. */
  readonly version: number;
  /** What the values are: `"number"` or `"bigint"`. */
  readonly type: string;
  /** Each flag's mask. */
  readonly flags: { readonly [name: string]: string };
  /** The retired bits. */
  readonly retired: string;
}

/** A definition or a checked layout, ready for arithmetic. */
export interface Masks {
  readonly big: boolean;
  readonly flags: ReadonlyMap<string, bigint>;
  readonly all: bigint;
  readonly retired: bigint;
}

function readLayout(layout: unknown): Masks {
  const refuse: (reason: string) => never = (reason) =>
    fail("INVALID_LAYOUT", `Cannot read the layout: ${reason}`, layout);
  if (!isRecord(layout) || !isRecord(layout.flags)) {
    refuse(`expected a definition, or the parsed JSON of layoutOf, not ${show(layout)}`);
  }
  if (layout.version !== 1) refuse(`its version is ${show(layout.version)}, and this modebits reads version 1`);
  if (layout.type !== "number" && layout.type !== "bigint") refuse(`its type is ${show(layout.type)}`);
  const big = layout.type === "bigint";
  let taken = 0n;
  const take = (what: string, text: unknown): bigint => {
    const isMask =
      typeof text === "string" && /^0x[\da-f]+$/i.test(text) && text.length - 2 <= (big ? MAX_BITS : 32) / 4;
    if (!isMask) refuse(`${what} has the mask ${show(text)}; expected one like "0x4" that fits a ${layout.type}`);
    if (BigInt(text) & taken) refuse(`${what} overlaps another flag`);
    taken |= BigInt(text);
    return BigInt(text);
  };
  const flags = new Map<string, bigint>();
  for (const [name, text] of Object.entries(layout.flags)) {
    flags.set(name, take(show(name), text) || refuse(`${show(name)} has no bits`));
  }
  return { big, flags, all: taken, retired: take("retired", layout.retired) };
}

export function masksOf(source: AnyDefinition | Layout): Masks {
  if (!isRecord(source) || !("~modebits" in source)) return readLayout(source);
  const { names, flags, all, "~modebits": metadata } = source as unknown as AnyDefinition;
  return {
    big: typeof all === "bigint",
    flags: new Map(names.map((name) => [name, BigInt(flags[name])])),
    all: BigInt(all),
    retired: BigInt(metadata.retired),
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
  const { big, flags, retired } = masksOf(source);
  return {
    version: 1,
    type: big ? "bigint" : "number",
    flags: Object.fromEntries([...flags].map(([name, mask]) => [name, hex(mask)])),
    retired: hex(retired),
  };
}
