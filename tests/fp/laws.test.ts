import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { defineBigFlags, defineFlags, defineHierarchy, flagsFromEnum, Mode, Rights } from "modebits";
import { pipeable, pipeableMode } from "modebits/fp";
import { arbitraryExpression, arbitraryMode } from "modebits/testing";
import { law } from "../support/definitions.ts";
import { check } from "../support/property.ts";
import { refuses } from "../support/test.ts";

/** A law for generated definitions, and for Mode. */
function instanceLaw(name, holds) {
  law(name, (F, a, b, c) => holds(pipeable(F), a, b, c, F));
  const mode = arbitraryMode();
  test(`Mode: ${name}`, () => check(fc.property(mode, mode, mode, (a, b, c) => holds(pipeableMode, a, b, c, Mode))));
}

instanceLaw("Eq is the equality of the integers", ({ Eq }, a, b) => Eq.equals(a, a) && Eq.equals(a, b) === (a === b));
instanceLaw(
  "Ord is antisymmetric, total, and agrees with Eq",
  ({ Ord }, a, b) =>
    Ord.compare(a, b) + Ord.compare(b, a) === 0 &&
    (Ord.compare(a, b) === 0) === Ord.equals(a, b) &&
    Ord.compare(a, a) === 0,
);
instanceLaw(
  "Ord is transitive",
  ({ Ord }, a, b, c) => Ord.compare(a, b) > 0 || Ord.compare(b, c) > 0 || Ord.compare(a, c) <= 0,
);
instanceLaw("Ord extends the subset order", ({ Ord }, a, b, _, F) => Ord.compare(a, F.union(a, b)) <= 0);
instanceLaw("Show reads back", ({ Show }, a, _b, _c, F) => F.parse([a].map(Show.show)[0]) === a);

for (const name of ["Union", "Intersection", "SymmetricDifference"]) {
  instanceLaw(`Monoid${name} associates, has an identity, and is its operator`, (P, a, b, c, F) => {
    const { concat, empty } = P[`Monoid${name}`];
    assert.equal(concat(concat(a, b), c), concat(a, concat(b, c)));
    assert.deepEqual([concat(a, empty), concat(empty, a)], [a, a]);
    assert.equal(concat(a, b), F[name[0].toLowerCase() + name.slice(1)](a, b));
  });
}

instanceLaw(
  "BooleanAlgebra is a complemented, distributive lattice with implication",
  ({ BooleanAlgebra }, a, b, c) => {
    const { join, meet, not, implies, zero, one } = BooleanAlgebra;
    for (const [outer, inner, identity, bound] of [
      [join, meet, zero, one],
      [meet, join, one, zero],
    ]) {
      assert.equal(outer(a, b), outer(b, a));
      assert.equal(outer(a, outer(b, c)), outer(outer(a, b), c));
      assert.equal(outer(a, inner(b, c)), inner(outer(a, b), outer(a, c)));
      assert.deepEqual([outer(a, inner(a, b)), outer(a, identity), outer(a, not(a))], [a, a, bound]);
    }
    assert.deepEqual(
      [implies(a, a), meet(a, implies(a, b)), meet(b, implies(a, b)), implies(a, zero)],
      [one, meet(a, b), b, not(a)],
    );
  },
);

instanceLaw("each operator is its data-first twin", (P, a, b, _, F) => {
  const binary = ["union", "intersection", "difference", "symmetricDifference", "equals", "isSubsetOf", "isSupersetOf"];
  for (const name of [...binary, "isProperSubsetOf", "isProperSupersetOf", "isDisjointFrom"])
    assert.equal(P[name](b)(a), F[name](a, b), name);
  for (const name of ["has", "hasAny", "hasNone", "add", "remove", "toggle"])
    assert.equal(P[name](F.toNames(b))(a), F[name](a, b), name);
  for (const name of ["complement", "known", "isEmpty", "isFull", "count", "toNames", "toRecord"])
    assert.deepEqual(P[name](a), F[name](a));
  assert.deepEqual(
    [P.set(F.toRecord(b))(a), P.format()(a), P.format("names")(a)],
    [b, F.format(a), F.format(a, "names")],
  );
});

test("a hierarchy's operators are its data-first twins", () => {
  const H = defineHierarchy(defineFlags(["read", "edit", "admin"]), { admin: ["edit"], edit: ["read"] });
  const P = pipeable(H);
  for (let both = 0; both < 64; both++) {
    const [value, input] = [both >> 3, both & 7];
    for (const name of ["has", "hasAny", "hasNone", "missing", "add", "remove", "toggle"])
      assert.equal(P[name](input)(value), H[name](value, input), name);
    assert.equal(P.set(H.toRecord(input))(value), H.set(value, H.toRecord(input)));
  }
});

test("Ord puts an enum's negative top member last", () => {
  assert.equal(pipeable(flagsFromEnum({ Low: 1, Top: 1 << 31 })).Ord.compare(1 << 31, 1), 1);
});

test("chmod expressions are a monoid, whose concat is the comma", () => {
  const { apply, MonoidChange, replace } = pipeableMode;
  const { concat, empty } = MonoidChange;
  // A bare number cannot be joined to anything.
  const clauses = arbitraryExpression().filter((text) => !/^\d/.test(text));
  const context = fc.record({ directory: fc.boolean(), umask: fc.nat(0o777) });
  check(
    fc.property(arbitraryMode(), fc.tuple(clauses, clauses, clauses), context, (mode, texts, context) => {
      const [f, g, h] = texts.map((text) => apply(text, context));
      assert.deepEqual([concat(f, empty)(mode), concat(empty, f)(mode)], [f(mode), f(mode)]);
      const joined = Mode.apply(mode, texts.join(), context);
      assert.deepEqual([concat(concat(f, g), h)(mode), concat(f, concat(g, h))(mode)], [joined, joined]);
    }),
  );
  assert.equal(replace({ other: Rights.none })(0o777), 0o770);
});

test("the operators and the readers refuse what the definition's own do", () => {
  for (const F of [defineFlags(["read", "admin"]), defineBigFlags(["read", "admin"])]) {
    for (const name of ["has", "hasAny", "hasNone", "missing", "add", "remove", "toggle"]) {
      refuses(() => pipeable(F)[name]("read", "admin"), "INVALID_INPUT");
    }
    assert.equal(pipeable(F).missing("all")(F.all), F.none);
    assert.equal(pipeable(F).fromBits("0000000001000400").left.code, "INVALID_BITS");
  }
});
