import assert from "node:assert/strict";
import { everydayLaw, law } from "../support/definitions.ts";

const associates = (name) => (F, a, b, c) => F[name](a, F[name](b, c)) === F[name](F[name](a, b), c);

everydayLaw("union commutes", (F, a, b) => F.union(a, b) === F.union(b, a));
everydayLaw("intersection commutes", (F, a, b) => F.intersection(a, b) === F.intersection(b, a));
for (const name of ["union", "intersection", "toggle"]) everydayLaw(`${name} associates`, associates(name));
law("symmetricDifference associates", associates("symmetricDifference"));
for (const [outer, inner] of [
  ["union", "intersection"],
  ["intersection", "union"],
]) {
  everydayLaw(`${outer} absorbs ${inner}`, (F, a, b) => F[outer](a, F[inner](a, b)) === a);
  everydayLaw(
    `${outer} distributes over ${inner}`,
    (F, a, b, c) => F[outer](a, F[inner](b, c)) === F[inner](F[outer](a, b), F[outer](a, c)),
  );
  everydayLaw(
    `difference turns ${outer} into ${inner}`,
    (F, a, b, c) => F.difference(a, F[outer](b, c)) === F[inner](F.difference(a, b), F.difference(a, c)),
  );
  law(
    `complement turns ${outer} into ${inner}`,
    (F, a, b) => F.complement(F[outer](a, b)) === F[inner](F.complement(a), F.complement(b)),
  );
}
everydayLaw("none and all are the identities", (F, a) => F.union(a, F.none) === a && F.intersection(a, F.all) === a);
law("a value and its complement make all", (F, a) => F.union(a, F.complement(a)) === F.all);
law("a value and its complement share nothing", (F, a) => F.intersection(a, F.complement(a)) === F.none);
law("complement undoes itself", (F, a) => F.complement(F.complement(a)) === a);
everydayLaw("toggle undoes itself", (F, a, b) => F.toggle(F.toggle(a, b), b) === a);

law("subset is reflexive, and proper subset is not", (F, a) => F.isSubsetOf(a, a) && !F.isProperSubsetOf(a, a));
law("subset is antisymmetric", (F, a, b) => (F.isSubsetOf(a, b) && F.isSubsetOf(b, a)) === F.equals(a, b));
law("subset is transitive", (F, a, b, c) => !(F.isSubsetOf(a, b) && F.isSubsetOf(b, c)) || F.isSubsetOf(a, c));
law("subset is the order of union", (F, a, b) => F.isSubsetOf(a, b) === (F.union(a, b) === b));
law(
  "superset mirrors subset",
  (F, a, b) => F.isSupersetOf(a, b) === F.isSubsetOf(b, a) && F.isProperSupersetOf(a, b) === F.isProperSubsetOf(b, a),
);

/** Two values as sets of names, and the means to compare an operator's result with those. */
function modelOf(F, a, b) {
  const namesOf = (value) => F.names.filter((name) => (BigInt(value) & BigInt(F.flags[name])) !== 0n);
  const [A, B] = [new Set(namesOf(a)), new Set(namesOf(b))];
  const where = (keep) => F.names.filter((name) => keep(A.has(name), B.has(name)));
  const gives = (value, keep) => {
    assert.ok(F.isValid(value) && value >= 0);
    assert.deepEqual(namesOf(value), where(keep));
  };
  const [onlyA, onlyB, both] = [(x, y) => x && !y, (x, y) => y && !x, (x, y) => x && y].map(
    (keep) => where(keep).length,
  );
  return { A, B, gives, onlyA, onlyB, both };
}

everydayLaw("each everyday operator agrees with a Set of names", (F, a, b) => {
  const { A, B, gives, onlyB, both } = modelOf(F, a, b);
  for (const input of [b, B, [...B]]) {
    gives(F.of(input), (_, y) => y);
    gives(F.add(a, input), (x, y) => x || y);
    gives(F.remove(a, input), (x, y) => x && !y);
    gives(F.toggle(a, input), (x, y) => x !== y);
    assert.deepEqual([F.has(a, input), F.hasAny(a, input), F.hasNone(a, input)], [!onlyB, both > 0, !both]);
  }
  gives(F.union(a, b), (x, y) => x || y);
  gives(F.intersection(a, b), (x, y) => x && y);
  gives(F.difference(a, b), (x, y) => x && !y);
  assert.deepEqual(F.toNames(a), [...A]);
});

law("each other operator agrees with a Set of names", (F, a, b) => {
  const { A, gives, onlyA, onlyB, both } = modelOf(F, a, b);
  gives(F.symmetricDifference(a, b), (x, y) => x !== y);
  gives(F.complement(a), (x) => !x);
  gives(F.set(a, F.toRecord(b)), (_, y) => y);
  assert.deepEqual([F.equals(a, b), F.isSubsetOf(a, b), F.isDisjointFrom(a, b)], [!onlyA && !onlyB, !onlyA, !both]);
  assert.equal(F.isProperSubsetOf(a, b), !onlyA && onlyB > 0);
  assert.deepEqual([F.count(a), F.isEmpty(a), F.isFull(a)], [A.size, A.size === 0, A.size === F.names.length]);
  assert.deepEqual(
    Object.entries(F.toRecord(a)),
    F.names.map((name) => [name, A.has(name)]),
  );
});

law("the default style reads back", (F, a) => F.parse(F.format(a)) === a);
law("names read back with no style given", (F, a) => F.parse(F.format(a, "names")) === a);
for (const style of ["names", "long"])
  law(`the ${style} style reads back`, (F, a) => F.parse(F.format(a, style), style) === a);
law("the short style reads back in any order", (F, a) => {
  if (/^1{2,}$/.test(F.format(F.all, "long"))) return assert.throws(() => F.format(a, "short"), /glyphs repeat/);
  return F.parse([...F.format(a, "short")].reverse().join(""), "short") === a;
});
law("every spelling of the integer reads back", (F, a) =>
  [a, BigInt(a), `${a}`, `0x${a.toString(16)}`, `0o${a.toString(8)}`, `0b${a.toString(2)}`].every(
    (bits) => F.fromBits(bits) === a,
  ),
);
law("kept bits read back", (F, a) => {
  const kept = F.fromBits(BigInt(a) | (0xffffffffn & ~BigInt(F.all)), { unknown: "keep" });
  return F.parse(F.format(kept, "names"), "names", { unknown: "keep" }) === kept && F.known(kept) === a;
});
