// modebits/mini is held to the full definition: the same answers, and at least the same refusals.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { defineFlags, defineHierarchy, ModebitsError } from "modebits";
import { defineFlags as defineMini } from "modebits/mini";
import { arbitraryList } from "../support/definitions.ts";
import { check } from "../support/property.ts";
import { refuses } from "../support/test.ts";

const CONSTANTS = ["flags", "names", "all", "none"];
const OPERATORS = "of isValid has hasAny hasNone add remove toggle union intersection difference toNames".split(" ");

function outcomeOf(action) {
  try {
    return { result: action() };
  } catch (error) {
    assert.ok(error instanceof ModebitsError, error);
    return { code: error.code };
  }
}

const JUNK = [undefined, null, Number.NaN, 1.5, -0, 2 ** 32, 1n, true, "", "raed", "toString", {}, Promise.resolve(1)];

/** What the full definition takes, and the mini one may refuse. */
const isLenient = (item) => (typeof item === "string" ? /^-?\d+$/.test(item) : typeof item === "number" && item < 0);

function arbitraryArguments(list) {
  const item = fc.oneof(
    fc.constantFrom("all", "none", ...list.filter(Boolean)),
    fc.nat(2 ** 32 - 1),
    fc.nat(255),
    fc.constantFrom(...JUNK, -1, "5"),
  );
  const items = fc.array(item, { maxLength: 3 });
  const nested = items.chain((some) => fc.constantFrom(some, new Set(some), [some, [some]]));
  return fc.array(fc.oneof(item, item, item, nested), { minLength: 1, maxLength: 3 });
}

const flatten = (item) => (Array.isArray(item) || item instanceof Set ? [...item].flatMap(flatten) : [item]);

test("it has just its own members, frozen, with the full definition's constants", () =>
  check(
    fc.property(arbitraryList, (list) => {
      const [mini, full] = [defineMini(list), defineFlags(list)];
      assert.deepEqual(Object.keys(mini).sort(), [...CONSTANTS, ...OPERATORS].sort());
      assert.ok([mini, mini.flags, mini.names].every(Object.isFrozen));
      for (const name of CONSTANTS) assert.deepEqual(mini[name], full[name]);
    }),
  ));

test("each operator gives what the full one gives, and refuses what it refuses with the same code", async () => {
  const counts = { answered: 0, refused: 0 };
  const cases = arbitraryList.chain((list) =>
    fc.tuple(fc.constant(list), fc.array(arbitraryArguments(list), { minLength: 20, maxLength: 20 })),
  );
  await check(
    fc.property(cases, ([list, calls]) => {
      const [mini, full] = [defineMini(list), defineFlags(list)];
      for (const name of OPERATORS) {
        for (const args of calls) {
          const [ours, theirs] = [mini, full].map((F) => outcomeOf(() => F[name](...args)));
          counts[ours.code ? "refused" : "answered"]++;
          if (!(ours.code && flatten(args).some(isLenient))) assert.deepEqual(ours, theirs, name);
        }
      }
    }),
  );
  assert.ok(counts.answered > 5000 && counts.refused > 5000, JSON.stringify(counts));
});

test("it refuses the lists and the options that the full one refuses", () => {
  const name = fc.constantFrom(
    "a",
    "b",
    "A",
    "__proto__",
    null,
    "all",
    "none",
    "",
    "1",
    "0x1",
    "a b",
    "a|b",
    1,
    undefined,
  );
  const lists = fc.oneof(fc.array(name, { maxLength: 3 }), fc.constant(Array(33).fill(null)));
  const options = fc.constantFrom(undefined, {}, { name: "Role" }, { name: 1 }, { nmae: "Role" }, null, "Role");
  return check(
    fc.property(lists, options, (list, given) => {
      const [ours, theirs] = [defineMini, defineFlags].map((define) => outcomeOf(() => define(list, given).flags));
      assert.deepEqual(ours.result, theirs.result);
    }),
    1000,
  );
});

test("it refuses what only the full one can do, and does not ignore it", () => {
  for (const spec of [{ read: 1 }, 8, "ab"])
    refuses(() => defineMini(spec), "INVALID_DEFINITION", /a list of up to 32/);
  for (const options of [{ order: "high-first" }, { retired: 1 }, { aliases: {} }]) {
    refuses(() => defineMini(["a"], options), "INVALID_OPTION");
  }
  refuses(() => defineHierarchy(defineMini(["a"]), {}), "INVALID_INPUT", /defineFlags of "modebits"/);
});

test("its errors name the definition and the input", () => {
  const Role = defineMini(["writer"], { name: "Role" });
  refuses(() => Role.of("raed"), "UNKNOWN_FLAG", 'Unknown Role flag "raed"');
  refuses(() => Role.hasNone(undefined, "writer"), "INVALID_INPUT", "Expected a Role value, not undefined");
});
