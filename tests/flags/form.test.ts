import assert from "node:assert/strict";
import { parse } from "node:querystring";
import { test } from "node:test";
import * as fc from "fast-check";
import { defineFlags, defineHierarchy, fromForm, schemaOf, toForm } from "modebits";
import { arbitraryFlags } from "modebits/testing";
import { arbitraryDefinition, arbitraryImplications } from "../support/definitions.ts";
import { post, submit } from "../support/forms.ts";
import { check } from "../support/property.ts";
import { refuses } from "../support/test.ts";

const Role = defineFlags(["writer", "editor", "admin", null], {
  name: "Role",
  aliases: { staff: ["writer", "editor"], nobody: [] },
});
const only = { only: "staff" };
const read = (before, boxes, options = only) => fromForm(Role, post("r", before, boxes), "r", options);

test("toForm gives the hidden field twice, and a box for each offered flag", () => {
  assert.deepEqual(toForm(Role, Role.of("writer", "admin"), "roles", only), [
    { type: "hidden", name: "roles.before", value: "writer" },
    { type: "hidden", name: "roles.before", value: "" },
    { type: "checkbox", name: "roles", value: "writer", label: "Writer", checked: true },
    { type: "checkbox", name: "roles", value: "editor", label: "Editor", checked: false },
  ]);
  assert.deepEqual(toForm(Role, null, "roles"), toForm(Role, Role.none, "roles"));
  refuses(() => toForm(Role, undefined, "roles"), "INVALID_INPUT");
  refuses(() => toForm(Role, Role.none), "INVALID_INPUT");
  refuses(() => toForm(Role, Role.none, "roles", { onyl: "staff" }), "INVALID_OPTION");
});

test("fromForm gives only the boxes that changed", () => {
  assert.deepEqual(read("writer", ["writer", "editor"]), { editor: true });
  assert.deepEqual(read("writer", ["none", " Editor ", "nobody", "editor", ""]), { writer: false, editor: true });
  assert.deepEqual(read("writer,editor", []), { writer: false, editor: false });
  assert.deepEqual(read("", []), {});
  assert.deepEqual(fromForm(Role, new URLSearchParams("other=editor"), "r"), {});
  // Those were ticked when the form was made, by a newer release or for someone who was allowed more.
  assert.deepEqual(read("admin,newer,all", ["all", "newer", "admin", "writer"]), { writer: true });
});

test("fromForm refuses a change of an alias, of a flag that is not on offer, or of anything else", () => {
  for (const change of [(word, options) => read("", [word], options), (word, options) => read(word, [], options)]) {
    refuses(() => change("admin"), "FLAG_NOT_ALLOWED", 'The Role flag "admin" is not allowed here');
    for (const alias of ["all", "ALL", "staff"])
      refuses(
        () => change(alias, {}),
        "FLAG_NOT_ALLOWED",
        `The Role alias "${alias}" is not allowed here: name each flag`,
      );
    for (const word of ["on", "4", "0x4", "admn", "__proto__"])
      refuses(() => change(word), "UNKNOWN_FLAG", /: expected "writer", "editor"$/);
    refuses(() => change("x".repeat(70_000)), "TOO_LARGE");
  }
  for (const options of [{ only: undefined }, { current: undefined }])
    refuses(() => read("", [], options), "INVALID_INPUT");
  refuses(() => read("", [], { onyl: "staff" }), "INVALID_OPTION");
  refuses(() => fromForm(Role, new FormData()), "INVALID_INPUT");
  for (const r of [new Blob(["editor"]), { 0: "editor" }, [["editor"]], 2])
    refuses(() => fromForm(Role, { "r.before": ["", ""], r }, "r"), "INVALID_INPUT", /^Expected text/);
});

test("a post may come in any shape that keeps repeated fields, and in no other", () => {
  for (const before of ["", "admin"]) {
    const posted = post("r", before, ["writer", "editor"]);
    const expected = { writer: true, editor: true, ...(before && { admin: false }) };
    const form = new FormData();
    for (const entry of posted) form.append(...entry);
    const body = parse(`${posted}`);
    // Fastify's objects are of the third kind, and the fourth joins each list with commas.
    for (const whole of [
      form,
      body,
      Object.assign(Object.create(Object.create(null)), body),
      new URLSearchParams({ ...body }),
    ])
      assert.deepEqual(fromForm(Role, whole, "r"), expected);

    const [last, first] = [Object.fromEntries(posted), Object.fromEntries([...posted].reverse())];
    for (const cut of [last, first, new URLSearchParams(last)])
      refuses(() => fromForm(Role, cut, "r"), "INVALID_INPUT", /only one "r.before", so it has lost values/);
  }
  for (const posted of [new URLSearchParams("r=writer"), new URLSearchParams("r="), { r: "writer" }])
    refuses(() => fromForm(Role, posted, "r"), "INVALID_INPUT", /lacks "r.before": make the form with toForm/);
  const request = new (class {
    body = {};
  })();
  for (const other of [undefined, "r=writer", [], new Map(), Promise.resolve({}), request])
    refuses(() => fromForm(Role, other, "r"), "INVALID_INPUT", /^Expected a FormData/);
  assert.deepEqual(fromForm(Role, {}, "constructor"), {});
});

const May = defineHierarchy(defineFlags(["read", "edit", "admin"]), { admin: ["edit"], edit: ["read"] });

test("someone who holds only read cannot strip an admin by unticking it", () => {
  const untick = (options) => fromForm(May, post("r", "read", []), "r", { only: "read", ...options });
  for (const options of [{}, { current: May.of("admin") }, { current: May.of("edit") }])
    refuses(() => untick(options), "FLAG_NOT_ALLOWED", /^Cannot take away the flag "read": .* not allowed here$/);
  for (const options of [{ current: May.of("read") }, { current: null }, { only: "admin" }])
    assert.deepEqual(untick(options), { read: false });
});

const cases = arbitraryDefinition.chain((F) =>
  fc.tuple(
    arbitraryImplications(F).map((graph) => defineHierarchy(F, graph)),
    ...Array.from({ length: 4 }, () => arbitraryFlags(F)),
    fc.boolean(),
  ),
);

test("a form and a patch change what was clicked, unless that would change a flag outside only", () =>
  check(
    fc.property(cases, ([H, shown, current, only, clicks, knowsCurrent]) => {
      const offered = H.expand(only);
      const clicked = H.toNames(H.intersection(clicks, offered));
      const patch = Object.fromEntries(clicked.map((name) => [name, !H.has(shown, name)]));
      const outsideOf = (value) => H.difference(H.expand(value), offered);
      const start = knowsCurrent ? current : H.all;
      const isSafe = outsideOf(H.set(start, patch)) === outsideOf(start);

      const options = { only, ...(knowsCurrent && { current }) };
      const posted = submit(toForm(H, shown, "f", { only }), clicked);
      const { value, issues } = schemaOf(H, { as: "patch", ...options })["~standard"].validate(patch);
      if (isSafe) return assert.deepEqual([fromForm(H, posted, "f", options), value], [patch, patch]);
      refuses(() => fromForm(H, posted, "f", options), "FLAG_NOT_ALLOWED");
      assert.match(issues[0].message, /^Cannot take away/);
    }),
    400,
  ));

test("a schema takes the flags that only implies, and no others", () =>
  check(
    fc.property(cases, ([H, value, , only]) => {
      const { validate } = schemaOf(H, { only })["~standard"];
      const inputs = [H.toNames(value), H.toNames(H.intersection(value, H.expand(only)))];
      return inputs.every((names) => validate(names).value === (H.has(only, names) ? H.of(names) : undefined));
    }),
  ));
