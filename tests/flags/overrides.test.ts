import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import * as fc from "fast-check";
import { applyOverrides, defineFlags, defineHierarchy, explainOverrides, flagsFromEnum } from "modebits";
import { arbitraryFlags } from "modebits/testing";
import { arbitraryDefinition, arbitraryImplications } from "../support/definitions.ts";
import { check } from "../support/property.ts";
import { refuses, slowTest } from "../support/test.ts";

/** Tests that `holds(F, value, overrides, more, graph)` for plain definitions and for hierarchies. */
function law(name, holds) {
  const cases = arbitraryDefinition.chain((F) => {
    const side = fc.oneof(
      fc.constant(null),
      arbitraryFlags(F),
      fc.subarray([...F.names], { maxLength: F.names.length >> 2 }),
    );
    const override = fc.option(fc.record({ allow: side, deny: side }, { requiredKeys: [] }));
    const overrides = fc.array(override, { maxLength: 4 });
    return fc.tuple(
      fc.constant(F),
      fc.option(arbitraryImplications(F), { freq: 2 }),
      arbitraryFlags(F),
      overrides,
      overrides,
    );
  });
  const property = fc.property(cases, ([F, graph, ...rest]) =>
    holds(graph ? defineHierarchy(F, graph) : F, ...rest, new Map(Object.entries(graph ?? {}))),
  );
  slowTest(name, () => check(property, 100));
}

const expand = (F, value) => F.expand?.(value) ?? value;

/** The rule for one flag, by names alone. */
function model(F, value, overrides, graph, flag) {
  const reached = (names) => {
    const found = new Set(names);
    for (const name of found) for (const next of graph.get(name) ?? []) found.add(next);
    return found;
  };
  const namesOf = (side) => F.toNames(F.of(side ?? []));
  let verdict = { allowed: reached(F.toNames(value)).has(flag), by: "value" };
  for (const [by, override] of overrides.entries()) {
    if (reached(namesOf(override?.allow)).has(flag)) verdict = { allowed: true, by };
    if (namesOf(override?.deny).some((name) => reached([flag]).has(name))) verdict = { allowed: false, by };
  }
  return verdict;
}

law("each flag is decided by the last override that grants or takes it", (F, value, overrides, _, graph) => {
  const verdicts = F.names.map((flag) => model(F, value, overrides, graph, flag));
  assert.deepEqual(
    F.names.map((flag) => explainOverrides(F, value, overrides, flag)),
    verdicts,
  );
  assert.equal(applyOverrides(F, value, overrides), F.of(F.names.filter((_, index) => verdicts[index].allowed)));
});
law("empty overrides only expand", (F, value) =>
  [[], [null, {}, { allow: null, deny: [] }]].every((list) => applyOverrides(F, value, list) === expand(F, value)),
);
law(
  "two lists in turn are one list",
  (F, value, a, b) => applyOverrides(F, applyOverrides(F, value, a), b) === applyOverrides(F, value, [...a, ...b]),
);
law(
  "the same overrides again change nothing",
  (F, value, a) => applyOverrides(F, value, [...a, ...a]) === applyOverrides(F, value, a),
);
law("the last deny is not held, even if the same override allows it", (F, value, a) =>
  F.hasNone(applyOverrides(F, F.all, [...a, { allow: F.all, deny: value }]), value),
);
law("the last allow is held", (F, value, a) => F.has(applyOverrides(F, F.none, [...a, { allow: value }]), value));
law("a smaller start never gives more", (F, value, a) =>
  F.isSubsetOf(applyOverrides(F, F.remove(value, F.names.slice(0, 2)), a), applyOverrides(F, value, a)),
);
law("only the starting value can bypass", (F, value, a) => {
  for (const bypass of F.names.slice(0, 4)) {
    const [flag, isBypassed] = [F.names.at(-1), F.has(value, bypass)];
    assert.equal(applyOverrides(F, value, a, { bypass }), isBypassed ? F.all : applyOverrides(F, value, a));
    assert.deepEqual(
      explainOverrides(F, value, a, flag, { bypass }),
      isBypassed ? { allowed: true, by: "bypass" } : explainOverrides(F, value, a, flag),
    );
  }
});

const May = defineFlags(["read", "edit", "admin"], { aliases: { boss: ["admin"] } });

test("unknown bits pass through overrides, and a driver's null or text is a value", () => {
  assert.equal(applyOverrides(May, 64 | 1, [{ allow: 128 | 2 }, { deny: "all" }]), 192);
  assert.equal(applyOverrides(May, 64 | 1, [{ deny: 64 }]), 1);
  assert.equal(applyOverrides(May, null, [{ allow: "read" }]), 1);
  assert.equal(applyOverrides(May, "3", [{ deny: "read" }]), 2);
  const Top = flagsFromEnum({ Low: 1, Top: 1 << 31 });
  assert.equal(applyOverrides(Top, 1, [{ allow: 1 << 31 }]), 2 ** 31 + 1);
});

test("an override may have no prototype, or come from another realm", () => {
  const bare = Object.assign(Object.create(null), { deny: "read" });
  for (const override of [bare, runInNewContext('({ deny: "read" })')])
    assert.equal(applyOverrides(May, May.all, [override]), 6);
});

test("an inherited or hidden deny counts, and an inherited allow does not", () => {
  const hidden = Object.defineProperty({}, "deny", { value: "edit" });
  assert.equal(applyOverrides(May, 3, [Object.create({ allow: "admin", deny: "read" }), hidden]), 0);
});

test("a slip that could lose a deny is refused, for an administrator too", () => {
  class Row {
    get denied() {
      return 1;
    }
  }
  const slips = [
    [[null, { denny: "read" }], /^Override 1: Unknown key "denny": did you mean "deny"\?$/],
    [[{ allow: 1, deny: 2, id: 7 }], /Unknown key "id"/],
    [[{ deny: undefined }], /^The deny of override 0 is undefined/],
    [[{ allow: undefined }], /^The allow of override 0 is undefined/],
    [[undefined], /override 0 .* not undefined$/],
    [new Array(1), /override 0 .* not undefined$/],
    [[[{ deny: "read" }]], /not \[…\]$/],
    [[Promise.resolve({ deny: "read" })], /Promise/],
    [[new Map([["deny", "read"]])], /Map/],
    [[new Row()], /an instance of a class$/],
    [[false], /not false$/],
    [[{ deny: false }], /not false$/],
    [[{ deny: [undefined] }], /not undefined$/],
    [[{ deny: 1n }], /not 1n$/],
    [{ deny: "read" }, /^Expected a list of overrides/],
    [undefined, /^Expected a list of overrides/],
  ];
  for (const [overrides, message] of slips) {
    refuses(() => applyOverrides(May, May.all, overrides, { bypass: "admin" }), "INVALID_INPUT", message);
    refuses(() => explainOverrides(May, May.all, overrides, "read", { bypass: "admin" }), "INVALID_INPUT", message);
  }
  refuses(() => applyOverrides(May, May.all, [{ deny: "raed" }], { bypass: "admin" }), "UNKNOWN_FLAG", /"read"/);
  refuses(() => applyOverrides(May, undefined, [{ allow: "read" }]), "INVALID_INPUT", /not undefined/);
});

test("bypass and the flag to explain are each the name of one flag", () => {
  for (const name of ["none", "all", "boss", 4, [], ["admin"], null, true]) {
    refuses(() => applyOverrides(May, May.none, [], { bypass: name }), "INVALID_INPUT", /name of one flag/);
    refuses(() => explainOverrides(May, May.all, [], name, { bypass: "admin" }), "INVALID_INPUT", /name of one flag/);
  }
  refuses(() => applyOverrides(May, May.none, [], { bypass: "amdin" }), "UNKNOWN_FLAG", /"admin"/);
  refuses(() => applyOverrides(May, May.none, [], { bypas: "admin" }), "INVALID_OPTION");
  refuses(() => applyOverrides(May, May.none, [], "admin"), "INVALID_OPTION");
});
