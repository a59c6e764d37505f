import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { defineBigFlags, defineFlags, defineHierarchy, flagsFromEnum } from "modebits";
import { arbitraryFlags } from "modebits/testing";
import { arbitraryDefinition, arbitraryImplications } from "../support/definitions.ts";
import { check } from "../support/property.ts";
import { refuses } from "../support/test.ts";

function law(name, holds) {
  const cases = arbitraryDefinition.chain((F) =>
    fc.tuple(fc.constant(F), arbitraryImplications(F), arbitraryFlags(F), arbitraryFlags(F)),
  );
  test(name, () =>
    check(
      fc.property(cases, ([F, graph, a, b]) => holds(F, defineHierarchy(F, graph), a, b, graph)),
      100,
    ),
  );
}

/** By names alone: a Set visits what is added on the way. */
function reachable(graph, names) {
  const found = new Set(names);
  for (const name of found) for (const next of Object.hasOwn(graph, name) ? graph[name] : []) found.add(next);
  return found;
}

law("expand gives what can be reached", (F, H, a, _, graph) => H.expand(a) === F.of(reachable(graph, F.toNames(a))));
law("expand is extensive", (F, H, a) => F.isSubsetOf(a, H.expand(a)));
law("expand is monotone", (F, H, a, b) => F.isSubsetOf(H.expand(a), H.expand(F.union(a, b))));
law("expand is idempotent", (_, H, a) => H.expand(H.expand(a)) === H.expand(a));
law("minimal expands to the same", (_, H, a) => H.expand(H.minimal(a)) === H.expand(a));
law("minimal has nothing to spare", (F, H, a) =>
  F.toNames(H.minimal(a)).every((name) => !H.has(F.remove(H.minimal(a), name), name)),
);
law("what is revoked is not had", (_, H, a, b) => H.hasNone(H.revoke(a, b), b));
law("revoke keeps all else", (F, H, a, b) =>
  F.toNames(H.expand(a)).every((name) => F.has(H.revoke(a, b), name) === H.hasNone(F.of(name), b)),
);
law("hasAny of grantedBy is has", (F, H, a) =>
  F.names.every((name) => F.hasAny(a, H.grantedBy(name)) === H.has(a, name)),
);
law("each question is the definition's, of the expanded value", (F, H, a, b) =>
  ["has", "hasAny", "hasNone", "missing"].every((name) => H[name](a, b) === F[name](H.expand(a), b)),
);
law("remove is revoke", (_, H, a, b) => H.remove(a, b) === H.revoke(a, b));
law(
  "add and the other operators see the stored bits",
  (F, H, a, b) =>
    ["add", "union", "difference", "equals", "isSubsetOf"].every((name) => H[name](a, b) === F[name](a, b)) &&
    H.format(a) === F.format(a),
);
law("toggle of one flag is remove if it is held, and else add", (F, H, a) =>
  F.names.every((name) => H.toggle(a, name) === (H.has(a, name) ? H.remove(a, name) : H.add(a, name))),
);
law(
  "toggle is set with the opposite of each flag",
  (F, H, a, b) => H.toggle(a, b) === H.set(a, Object.fromEntries(F.toNames(b).map((name) => [name, !H.has(a, name)]))),
);
law(
  "after set, a flag is held if it was held or granted, and reaches nothing that was taken away",
  (F, H, a, b, graph) => {
    const patch = Object.fromEntries(F.toNames(b).map((name, index) => [name, index % 3 > 0]));
    const [granted, taken] = [true, false].map((wanted) => F.toNames(b).filter((name) => patch[name] === wanted));
    const held = reachable(graph, [...F.toNames(a), ...granted]);
    const isTaken = (name) => taken.some((other) => reachable(graph, [name]).has(other));
    return F.names.every((name) => H.has(H.set(a, patch), name) === (held.has(name) && !isTaken(name)));
  },
);
law(
  "a set that takes nothing away is add",
  (F, H, a, b) => H.set(a, Object.fromEntries(F.toNames(b).map((name) => [name, true]))) === F.add(a, b),
);
law("with no implications, it is its definition", (F, _, a, b) => {
  const Flat = defineHierarchy(F, {});
  return ["has", "missing", "remove", "toggle"].every((name) => Flat[name](a, b) === F[name](a, b));
});

const Role = defineFlags(["writer", "editor", "admin", "banned"], {
  name: "Role",
  aliases: { staff: ["writer", "editor"] },
});
const Access = defineHierarchy(Role, { admin: ["editor"], editor: ["writer"] });

test("values and inputs are checked as by the definition, and unknown bits stay", () => {
  assert.deepEqual(
    [Access.has(undefined, "writer"), Access.hasAny(undefined, "writer"), Access.has("4", "writer")],
    [false, false, true],
  );
  for (const name of ["hasNone", "missing", "revoke"])
    refuses(() => Access[name](undefined, "banned"), "INVALID_INPUT");
  for (const name of ["expand", "minimal"]) refuses(() => Access[name](Promise.resolve(1)), "INVALID_INPUT");
  refuses(() => Access.has(4, "writer", "banned"), "INVALID_INPUT");
  refuses(() => Access.grantedBy("writer", "banned"), "INVALID_INPUT");
  for (const input of ["staff", [], 3])
    refuses(() => Access.grantedBy(input), "INVALID_INPUT", /^Expected one Role flag, not/);
  assert.deepEqual([Access.expand(0x44), Access.minimal(0x47), Access.revoke(0x44, "editor")], [0x47, 0x44, 0x41]);
  assert.ok(Object.isFrozen(Access));
});

test("a flag may imply a group, and an adopted member may stand for its flag", () => {
  assert.equal(defineHierarchy(Role, { admin: ["all"], editor: ["staff", "none"] }).expand(2), 3);
  assert.equal(defineHierarchy(Role, { admin: ["all"] }).minimal(15), 4);
  assert.equal(defineHierarchy(defineFlags(["only"]), { only: ["all"] }).expand(1), 1);
  const Adopted = defineHierarchy(flagsFromEnum({ Low: 1, Top: 1 << 31, Boss: 1 << 31 }), { Boss: ["Low"] });
  assert.deepEqual([Adopted.has(1 << 31, 1), Adopted.grantedBy(1)], [true, 2 ** 31 + 1]);
  const Long = defineBigFlags(2000);
  const chain = Long.names.slice(1).map((name, index) => [name, [Long.names[index]]]);
  assert.equal(defineHierarchy(Long, Object.fromEntries(chain)).expand(1n), Long.all);
});

test("a hierarchy has all of its definition's members, and may be built on", () => {
  assert.deepEqual(
    Object.keys(Role).filter((name) => !(name in Access)),
    [],
  );
  const Extended = defineHierarchy({ ...Access }, { banned: ["admin"] });
  assert.equal(Extended.expand(Extended.of("banned")), Role.all);
  assert.equal(Access.expand(Access.of("banned")), Role.of("banned"));
  refuses(() => defineHierarchy(Access, { writer: ["admin"] }), "INVALID_DEFINITION", /cycle/);
  assert.equal(Access.set(Role.of("admin"), { admin: true, staff: false }), Role.none);
});

test("a cycle, an unknown name or another shape is refused", () => {
  const cases = [
    [
      { banned: ["admin"], admin: ["editor"], editor: ["writer"], writer: ["admin"] },
      "INVALID_DEFINITION",
      /"admin": .* the cycle "admin → editor → writer → admin"$/,
    ],
    [{ admin: ["admin"] }, "INVALID_DEFINITION", /"admin → admin"/],
    [{ admn: [] }, "UNKNOWN_FLAG", /did you mean "admin"/],
    [{ admin: ["edtor"] }, "UNKNOWN_FLAG", /did you mean "editor"/],
    [{ staff: ["banned"] }, "INVALID_INPUT", /one Role flag, not "staff"/],
    ...["editor", ["editor", 2], undefined].map((admin) => [
      { admin },
      "INVALID_DEFINITION",
      /must be a list of names/,
    ]),
    [[], "INVALID_DEFINITION", /an object of lists/],
  ];
  for (const [graph, code, message] of cases) refuses(() => defineHierarchy(Role, graph), code, message);
  refuses(() => defineHierarchy({}, {}), "INVALID_INPUT", /Expected a definition/);
});
