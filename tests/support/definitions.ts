import { test } from "node:test";
import * as fc from "fast-check";
import { defineBigFlags, defineFlags } from "modebits";
import { defineFlags as defineMini } from "modebits/mini";
import { arbitraryFlags } from "modebits/testing";
import { check } from "./property.ts";

const AWKWARD_NAMES = ["has", "constructor", "__proto__", "toString", "Read", "read", "2fa", "é", "a-b", "ALL"];

/** Specs of up to `width` bits, in any order, with gaps, multi-bit masks, awkward names and often the top bit. */
export function arbitrarySpec(width) {
  const position = fc.oneof(fc.nat(width - 1), fc.constantFrom(0, width - 1, Math.min(31, width - 1)));
  const group = fc.nat(24);
  return fc
    .tuple(
      fc.uniqueArray(fc.tuple(position, group), { selector: ([bit]) => bit, maxLength: 24, size: "max" }),
      fc.boolean(),
    )
    .map(([bits, hasGlyphs]) => {
      const masks = new Map();
      for (const [bit, owner] of bits) masks.set(owner, (masks.get(owner) ?? 0n) | (1n << BigInt(bit)));
      return Object.fromEntries(
        [...masks].map(([owner, mask]) => [
          AWKWARD_NAMES[owner] ?? `flag${owner}`,
          hasGlyphs ? { mask, glyph: String.fromCodePoint(owner % 2 ? 0x3b1 + owner : 0x1f600 + owner) } : mask,
        ]),
      );
    });
}

/** Definitions of up to `width` bits, each with an alias `some` for every other flag. */
export function arbitraryDefinitionOf(width, define = width > 32 ? defineBigFlags : defineFlags) {
  return arbitrarySpec(width).map((spec) =>
    define(spec, { aliases: { some: Object.keys(spec).filter((_, index) => index % 2) } }),
  );
}

export const arbitraryDefinition = fc.oneof(
  arbitraryDefinitionOf(32),
  arbitraryDefinitionOf(6),
  arbitraryDefinitionOf(200),
  fc.nat(32).map((digits) => defineFlags(digits)),
  fc
    .array(fc.boolean(), { minLength: 32, maxLength: 32 })
    .map((used) => defineFlags(used.map((isUsed, bit) => (isUsed || bit === 31 ? `flag${bit}` : null)))),
);

/** Lists of up to 32 names, with gaps, awkward names and often the top bit. */
export const arbitraryList = fc
  .array(fc.boolean(), { maxLength: 32, size: "max" })
  .chain((used) => fc.constantFrom(used, [...Array(32 - used.length).fill(false), ...used]))
  .map((used) => used.map((isUsed, bit) => (isUsed ? (AWKWARD_NAMES[bit] ?? `flag${bit}`) : null)));

function arbitraryValues(F) {
  // Two free values are seldom equal or nested, which is where the order laws bite.
  const value = fc.oneof(
    arbitraryFlags(F),
    arbitraryFlags(F),
    fc.constantFrom(F.none, F.all, F.of(F.names.slice(0, 2))),
  );
  return [value, value, value];
}

/** Tests that `holds(F, a, b, c)` for generated definitions and their values. */
export function law(name, holds) {
  const cases = arbitraryDefinition.chain((F) => fc.tuple(fc.constant(F), ...arbitraryValues(F)));
  test(name, () => check(fc.property(cases, (values) => holds(...values))));
}

/** As `law`, for one that uses only the operators of `modebits/mini`, and so is tested on that too. */
export function everydayLaw(name, holds) {
  law(name, holds);
  const cases = arbitraryList.chain((list) =>
    fc.tuple(fc.constant(defineMini(list)), ...arbitraryValues(defineFlags(list))),
  );
  test(`mini: ${name}`, () => check(fc.property(cases, (values) => holds(...values))));
}

/** Graphs without a cycle over a definition's flags: in some order of them, each may imply those after it. */
export function arbitraryImplications(F) {
  return fc
    .tuple(fc.shuffledSubarray([...F.names]), fc.array(fc.tuple(fc.nat(), fc.nat(3)), { maxLength: 20, size: "max" }))
    .map(([order, edges]) =>
      Object.fromEntries(
        order.map((name, index) => [
          name,
          edges.filter(([from]) => from % order.length === index).flatMap(([, step]) => order[index + step + 1] ?? []),
        ]),
      ),
    );
}
