// The lens laws, over generated layouts.
import { test } from "node:test";
import * as fc from "fast-check";
import { defineBigFields, defineBigFlags, defineFields, defineFlags } from "modebits";
import { arbitraryFields } from "modebits/testing";
import { check } from "../support/property.ts";

function specOf(kind, low, width) {
  const mask = ((1n << BigInt(width)) - 1n) << BigInt(low);
  if (kind === "boolean") return { bit: low + width - 1 };
  if (kind === "number") return { mask };
  if (kind === "choice") return { mask, values: { first: 0, last: mask >> BigInt(low) } };
  // With gaps, the lowest bit among them.
  const names = Array.from({ length: width }, (_, bit) => (bit % 3 === 0 && width > 1 ? null : `f${bit}`));
  return { flags: (width > 20 ? defineBigFlags : defineFlags)(names), shift: low };
}

/** Layouts that cut `width` bits into fields and gaps. With no cut, one field has them all. */
function arbitraryLayout(width, define) {
  const kind = fc.constantFrom("boolean", "number", "number", "choice", "flags", "gap");
  return fc
    .tuple(
      fc.uniqueArray(fc.integer({ min: 1, max: width - 1 }), { maxLength: 10 }),
      fc.array(kind, { minLength: 11, maxLength: 11 }),
    )
    .map(([cuts, kinds]) => {
      const edges = [0, ...cuts.sort((a, b) => a - b), width];
      const fields = edges
        .slice(1)
        .flatMap((high, index) =>
          kinds[index] === "gap" ? [] : [[`p${index}`, specOf(kinds[index], edges[index], high - edges[index])]],
        );
      return { F: define(Object.fromEntries(fields)), width };
    });
}

/** `a` may have unknown bits. */
const cases = fc
  .oneof(arbitraryLayout(32, defineFields), arbitraryLayout(150, defineBigFields))
  .chain(({ F, width }) => {
    const anyBits = fc.bigInt(0n, 2n ** BigInt(width) - 1n).map((bits) => F.fromBits(bits, { unknown: "keep" }));
    return fc.tuple(fc.constant(F), fc.oneof(anyBits, arbitraryFields(F)), arbitraryFields(F), arbitraryFields(F));
  });

function law(name, holds) {
  test(name, () => check(fc.property(cases, (values) => holds(...values))));
}

/** `to` with the field `name` of `from`. */
const copy = (F, to, from, name) => F.set(to, { [name]: F.get(from, name) });

law("get gives what was set", (F, a, b) =>
  F.names.every((name) => F.get(copy(F, a, b, name), name) === F.get(b, name)),
);
law("setting what is there changes nothing", (F, a) => F.names.every((name) => copy(F, a, a, name) === a));
law("the last set wins", (F, a, b, c) =>
  F.names.every((name) => copy(F, copy(F, a, b, name), c, name) === copy(F, a, c, name)),
);
law("set leaves every other bit alone", (F, a, b) =>
  F.names.every((name) => copy(F, copy(F, a, b, name), a, name) === a),
);
law("toRecord is get of each field", (F, a) => F.names.every((name) => F.toRecord(a)[name] === F.get(a, name)));
law("of undoes toRecord, but for unknown bits", (F, a) => F.of(F.toRecord(a)) === F.fromBits(a, { unknown: "drop" }));
law(
  "parse undoes format",
  (F, a, b) => F.parse(F.format(a), { unknown: "keep" }) === a && F.tryParse(F.format(b)) === b,
);
law(
  "a value is valid when it has no unknown bit",
  (F, a, b) => F.isValid(b) && F.isValid(a) === (F.of(F.toRecord(a)) === a),
);
