import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertLayout, compareLayouts, defineBigFlags, defineFlags, defineHierarchy, layoutOf, remap } from "modebits";
import { law } from "../support/definitions.ts";
import { refuses } from "../support/test.ts";

const Old = defineFlags(["writer", null, "editor"]);
const saved = JSON.parse(JSON.stringify(layoutOf(Old)));

test("a layout saved in format 1 keeps its meaning", () => {
  // This file stands for users' saved layouts, and must never be edited.
  const layout = JSON.parse(readFileSync(new URL("./layout-v1.json", import.meta.url), "utf8"));
  const F = defineBigFlags({ writer: 1, level: 0xf0, audit: { bit: 70 } }, { retired: 6 });
  assert.deepEqual(layoutOf(F), layout);
  assertLayout(layout, F);
  assert.deepEqual(saved, { version: 1, type: "number", flags: { writer: "0x1", editor: "0x4" }, retired: "0x2" });
});

const NAMES = ["read", "comment", null, "edit", "share"];
const May = defineHierarchy(defineFlags(NAMES), { edit: ["comment"], comment: ["read"] });

test("a layout saved in format 2 keeps its meaning", () => {
  // This file stands for users' saved layouts, and must never be edited.
  const layout = JSON.parse(readFileSync(new URL("./layout-v2.json", import.meta.url), "utf8"));
  assert.deepEqual([layoutOf(May), layoutOf(layout)], [layout, layout]);
  assertLayout(layout, May);
  for (const implies of [undefined, [], { edit: "read" }, { edit: ["raed"] }, { raed: [] }, { edit: [1] }])
    refuses(() => layoutOf({ ...layout, implies }), "INVALID_LAYOUT");
});

test("compareLayouts names each flag that now grants more or less", () => {
  const changesTo = (names, graph, options = {}) =>
    compareLayouts(layoutOf(May), defineHierarchy(defineFlags(names, options), graph))
      .map(({ kind, name }) => `${kind} ${name}`)
      .join(", ");
  const same = { edit: ["comment"], comment: ["read"] };
  const renamed = ["view", ...NAMES.slice(1)];
  for (const [changes, expected] of [
    [changesTo(NAMES, { ...same, edit: ["read", "comment"] }), ""],
    [changesTo(renamed, { ...same, comment: ["view"] }, { renamed: { read: "view" } }), ""],
    [changesTo(NAMES, { ...same, comment: ["read", "share"] }), "implication-added comment, implication-added edit"],
    [changesTo(NAMES, { ...same, edit: ["read", "share"] }), "implication-added edit, implication-removed edit"],
    [changesTo([...NAMES, "admin"], { ...same, admin: ["all"] }), "added admin"],
    [changesTo([...NAMES, "print"], { ...same, share: ["print"] }), "added print, implication-added share"],
    [changesTo([null, ...NAMES.slice(1)], { edit: ["comment"] }), "retired read"],
  ])
    assert.equal(changes, expected);
  refuses(
    () => assertLayout(layoutOf(defineFlags(NAMES)), May),
    "LAYOUT_CHANGED",
    /grant more or less.*"comment" implication-added, "edit" implication-added$/,
  );
  refuses(() => assertLayout(May, defineFlags(NAMES)), "LAYOUT_CHANGED", /"edit" implication-removed$/);
});

law("a layout survives JSON", (F) => compareLayouts(JSON.parse(JSON.stringify(layoutOf(F))), { ...F }).length === 0);

law("remap keeps each flag's name, and the way back restores the value", (F, a) => {
  const Reversed = defineBigFlags([...F.names].reverse());
  const there = remap(F, Reversed)(a);
  assert.deepEqual(Reversed.toNames(there).reverse(), F.toNames(a));
  return remap(Reversed, layoutOf(F))(there) === a;
});

test("compareLayouts names each change", () => {
  const cases = [
    [{ editor: { mask: 4, label: "Ed", glyph: "e" }, writer: 1 }, { retired: 2, aliases: { x: [] } }, ""],
    [["writer", null, "editor", "admin"], {}, "added admin"],
    [[null, null, "editor"], {}, "retired writer"],
    [["writer", null], {}, "removed editor"],
    [["editor", null, "writer"], {}, "moved writer, moved editor"],
    [["writer", "admin", "editor"], {}, "reused admin"],
    [["author", null, "editor"], {}, "removed writer, reused author"],
    [{ writer: 1, editor: 4 }, {}, "removed 0x2"],
    [["writer", null, "editor", null], {}, "retired 0x8"],
  ];
  for (const [spec, options, expected] of cases) {
    assert.equal(
      compareLayouts(saved, defineFlags(spec, options))
        .map(({ kind, name }) => `${kind} ${name}`)
        .join(", "),
      expected,
    );
  }
  assert.deepEqual(compareLayouts(defineFlags({ level: 3 }), defineFlags({}, { retired: 1 })), [
    { kind: "removed", name: "level" },
  ]);
});

test("assertLayout says which changes are safe", () => {
  const start = "The flags differ from their saved layout.\n";
  const unsafe = 'Stored values need a remap before the layout is saved again: "writer" moved, "editor" moved';
  const check = (names) => () => assertLayout(saved, defineFlags(names));
  refuses(
    check([null, null, "editor", "admin"]),
    "LAYOUT_CHANGED",
    `${start}Safe; save the layout again: "writer" retired, "admin" added`,
  );
  refuses(check(["editor", null, "writer"]), "LAYOUT_CHANGED", start + unsafe, {
    input: compareLayouts(saved, defineFlags(["editor", null, "writer"])),
  });
  refuses(
    check(["editor", null, "writer", "admin"]),
    "LAYOUT_CHANGED",
    `${start}${unsafe}\nSafe; save the layout again: "admin" added`,
  );
});

test("a damaged layout, or one from a later format, is refused", () => {
  const cases = [
    ...[null, JSON.stringify(saved), {}].map((layout) => [layout, /^Cannot read the layout: expected a definition/]),
    [{ ...saved, version: 3 }, /its version is 3/],
    [{ ...saved, type: "int" }, /its type is "int"/],
    ...[4, "4", "0x", "0x4z", " 0x4", "0x100000000", ["0x4"]].map((a) => [
      { ...saved, flags: { a } },
      /"a" has the mask/,
    ]),
    [{ ...saved, flags: { a: "0x0" } }, /"a" has no bits/],
    [{ ...saved, flags: { a: "0x1", b: "0x5" } }, /"b" overlaps/],
    [{ ...saved, retired: "0x1" }, /retired overlaps/],
  ];
  for (const [layout, message] of cases) refuses(() => layoutOf(layout), "INVALID_LAYOUT", message);
});

test("remap renames, merges and drops, and keeps unknown bits unless a flag takes their place", () => {
  const New = defineFlags(["editor", "fresh", null, "author"]);
  assert.deepEqual([1, 4, 2, 0x45n, "5"].map(remap(saved, New, { renamed: { writer: "author" } })), [8, 1, 0, 0x49, 9]);
  assert.deepEqual([1, 4, 5].map(remap(Old, Old, { renamed: { writer: "editor" } })), [4, 4, 4]);
  assert.deepEqual([1, 7].map(remap(Old, Old, { dropped: ["writer"] })), [0, 6]);
});

test("remap refuses to lose anything", () => {
  const New = defineFlags(["editor"]);
  refuses(() => remap(Old, New), "FLAG_LOST", /"writer" would be lost: list it in renamed or in dropped/);
  refuses(
    () => remap(Old, New, { dropped: ["writr"] }),
    "UNKNOWN_FLAG",
    /^Unknown old flag "writr": did you mean "writer"/,
  );
  refuses(() => remap(Old, New, { renamed: { writr: "editor" } }), "UNKNOWN_FLAG", /old flag/);
  refuses(() => remap(Old, New, { renamed: { writer: "author" } }), "UNKNOWN_FLAG", /new flag "author"/);
  refuses(
    () => remap(Old, New, { renamed: { writer: "editor" }, dropped: ["writer"] }),
    "INVALID_OPTION",
    /both renamed and dropped/,
  );
  for (const options of [{ dropped: "writer" }, { renamed: [] }])
    refuses(() => remap(Old, New, options), "INVALID_OPTION", /Expected renamed/);
  refuses(() => remap(Old, New, { drop: [] }), "INVALID_OPTION");
  refuses(() => remap(Old, Old)(undefined), "INVALID_BITS");
  refuses(() => remap(Old, Old)(2 ** 32), "TOO_LARGE", /do not fit in 32/);
  refuses(() => remap(defineFlags({ editor: 3 }), New)(1), "INVALID_BITS", /only part of "editor"/);
});
