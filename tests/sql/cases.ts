// Every type of column, with generated definitions, hierarchies and rows for it.
import * as fc from "fast-check";
import { defineBigFlags, defineFlags, defineHierarchy } from "modebits";
import { arbitraryFlags } from "modebits/testing";
import { arbitraryDefinitionOf, arbitraryImplications } from "../support/definitions.ts";
import { sample } from "../support/property.ts";

const INTEGERS = Object.entries({ smallint: 16, integer: 32, bigint: 64 });
const MYSQL_INTEGERS = [...INTEGERS, ...Object.entries({ tinyint: 8, mediumint: 24 })];
const signed = ([type, width]) => [
  [{ type }, width - 1],
  [{ type, signBit: true }, width],
];
const withWidths = (type, ...widths) => widths.map((width) => [{ type, width }, width]);

/** The options of each type, and how many bits it holds. */
const SHAPES = {
  sqlite: INTEGERS.flatMap(signed),
  postgres: [...INTEGERS.flatMap(signed), [{ type: "numeric" }, 215], ...withWidths("bit", 12, 70)],
  mysql: [
    ...MYSQL_INTEGERS.flatMap(signed),
    [{ type: "numeric" }, 215],
    ...MYSQL_INTEGERS.map(([type, width]) => [{ type, unsigned: true }, width]),
    ...withWidths("bit", 12, 64),
    ...withWidths("set", 12, 64),
  ],
};

/** A member of a set is one bit. */
function arbitrarySetOf(width) {
  return fc.array(fc.boolean(), { minLength: width, maxLength: width }).map((used) => {
    const names = used.map((isUsed, bit) => (isUsed || bit === width - 1 ? `it's${bit}` : null));
    return (width > 32 ? defineBigFlags : defineFlags)(names, { aliases: { some: names.filter(Boolean).slice(-2) } });
  });
}

export function arbitraryCase(width, definitions = arbitraryDefinitionOf(width)) {
  return definitions.chain((F) => {
    const unknown = fc.oneof(fc.constant(0n), fc.bigInt(0n, (1n << BigInt(width)) - 1n));
    const value = fc
      .tuple(arbitraryFlags(F), unknown)
      .map(([known, bits]) => F.fromBits(BigInt(known) | (bits & ~BigInt(F.all)), { unknown: "keep" }));
    const key = fc.constantFrom(...F.names, "some", "all", "none");
    const patch = fc.array(fc.tuple(key, fc.constantFrom(true, false, undefined))).map(Object.fromEntries);
    return fc.record({
      F: fc.constant(F),
      rows: fc.array(value, { minLength: 8, maxLength: 8 }).map((rows) => [null, F.none, F.all, ...rows]),
      inputs: fc.array(fc.oneof(key, fc.array(key, { maxLength: 3 }), value), { minLength: 3, maxLength: 3 }),
      patch,
      graph: arbitraryImplications(F),
      // A shuffle of the masks among the names: every kind of move, swaps included.
      masks: fc.shuffledSubarray(
        F.names.map((name) => F.flags[name]),
        { minLength: F.names.length },
      ),
    });
  });
}

/** The cases in which `F` is a hierarchy, and one flag implies another through a third. */
function asHierarchies(cases) {
  return cases
    .filter(({ graph }) =>
      Object.values(graph).some((names) => names.some((name) => Object.hasOwn(graph, name) && graph[name][0])),
    )
    .map((each) => ({ ...each, F: defineHierarchy(each.F, each.graph) }));
}

/** `count` cases. Plain definitions and hierarchies take turns, and `turn` says which is first. */
export function sampleCases(cases, count, turn = 0) {
  const kinds = [sample(cases, count), sample(asHierarchies(cases), count)];
  return Array.from({ length: count }, (_, index) => kinds[(index + turn) % 2][index]);
}

export function shapesOf(dialect) {
  return SHAPES[dialect].map(([shape, width], index) => ({
    label: JSON.stringify(shape),
    options: { dialect, ...shape },
    width,
    cases: (count = 4) =>
      sampleCases(arbitraryCase(width, shape.type === "set" ? arbitrarySetOf(width) : undefined), count, index),
  }));
}
