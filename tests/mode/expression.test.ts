import assert from "node:assert/strict";
import { test } from "node:test";
import { Mode } from "modebits";
import { refuses } from "../support/test.ts";

const directory = { directory: true };

test("apply gives what GNU chmod gives", () => {
  const cases = [
    [0o600, "a-rwx,u+rw", undefined, 0o600],
    [0o644, "a+X", directory, 0o755],
    [0o644, "a+X", undefined, 0o644],
    [0o644, "u+x,go+X", {}, 0o755],
    [0o2775, "775", directory, 0o2775],
    [0o2775, "00775", directory, 0o775],
    [0o7775, "755", directory, 0o6755],
    [0o7775, "0755", directory, 0o6755],
    [0o7775, "=755", directory, 0o755],
    [0o0775, "2755", directory, 0o2755],
    [0o7775, "755", {}, 0o755],
    [0o7775, "a=", directory, 0o6000],
    [0o7775, "g-s", directory, 0o5775],
    [0o0000, "7777", {}, 0o7777],
    [0o0640, "g=u,o=g-w", {}, 0o664],
    [0o0647, "u=o", {}, 0o747],
    [0o0000, "+rwx", {}, 0o755],
    [0o0000, "+rwx", { umask: 0 }, 0o777],
    [0o0777, "-w", { umask: 0o027 }, 0o577],
    [0o0777, "=r", { umask: 0o077 }, 0o400],
    [0o0000, "+st", {}, 0o7000],
    [0o0000, "ug+s,o+t", {}, 0o7000],
    [0o0000, "u+t,o+s", {}, 0],
    [0o0644, "+111,-4", {}, 0o751],
    [0o0644, "+x-7", {}, 0o750],
  ];
  for (const [mode, expression, context, expected] of cases) {
    assert.equal(Mode.apply(mode, expression, context), expected, expression);
    assert.equal(Mode.compile(expression)(mode, context), expected, expression);
  }
});

test("a bad expression is refused with the place and the way out", () => {
  const cases = [
    ["u+z", 2, 'Cannot parse mode "u+z": unexpected "z" at position 2; expected one of r w x X s t, or u g o'],
    ["", 0, /unexpected end at position 0; expected one of u g o a, or \+ - =$/],
    ["u", 1, /unexpected end/],
    ["u+x,", 4, /unexpected end/],
    ["u+x, g+x", 4, /unexpected " "/],
    ["u+ru", 3, /expected one of r w x X s t, or a comma$/],
    ["g=uo", 3, /expected a comma, or \+ - =$/],
    ["u=644", 2, /unexpected "6"/],
    ["=644+x", 4, /expected a comma$/],
    ["644,u+x", 3, /expected only the digits 0 to 7$/],
    ["u+x,644", 4, /unexpected "6"/],
    ["10000", 0, /at most 7777$/],
    ["+10000", 1, /at most 7777$/],
  ];
  for (const [input, position, message] of cases) {
    refuses(() => Mode.compile(input), "INVALID_TEXT", message, { input, position });
    refuses(() => Mode.apply(0, input), "INVALID_TEXT");
  }
  refuses(() => Mode.apply(0, 0o644), "INVALID_INPUT");
  refuses(() => Mode.apply(0, "+".repeat(70_000)), "TOO_LARGE");
});

test("a bad context is refused", () => {
  for (const umask of [-1, 0o1000, 1.5, "022", 18n])
    refuses(() => Mode.apply(0, "+x", { umask }), "INVALID_OPTION", /Expected a umask/);
  refuses(() => Mode.apply(0, "+X", { directory: () => false }), "INVALID_OPTION", /directory to be true or false/);
});

test("apply stays right past the size of its cache", () => {
  for (const _ of [1, 2])
    for (let mode = 0; mode < 600; mode++) assert.equal(Mode.apply(0, `=${mode.toString(8)}`), mode);
  assert.equal(Mode.apply(0, `${"u+r,".repeat(100)}g+w`), 0o420);
});

test("a context is an object, with no key that is nearly one of ours", () => {
  for (const context of [0o77, null, true, "022", [], Promise.resolve({})]) {
    refuses(() => Mode.apply(0, "=rwx", context), "INVALID_OPTION", /^Expected \{ directory, umask \}/);
    refuses(() => Mode.compile("=rwx")(0, context), "INVALID_OPTION");
  }
  const misses = {
    umask: ["umaks", "Umask", "mask"],
    directory: ["dir", "dirs", "isDirectory", "is_dir", "directories", "directroy"],
  };
  for (const [meant, keys] of Object.entries(misses)) {
    for (const key of keys) {
      refuses(
        () => Mode.apply(0, "=rwx", { [key]: 1 }),
        "INVALID_OPTION",
        `Unknown option "${key}": did you mean "${meant}"?`,
      );
    }
  }
  refuses(() => Mode.apply(0, "=rX", { type: "directory" }), "INVALID_OPTION", /did you mean "directory"/);
  assert.equal(Mode.apply(0, "=rX", { type: "file", kind: "directory" }), 0o444);
  assert.equal(
    Mode.apply(0, "=rX", { path: "d", direction: 1, subdir: 1, isDirectory: true, directory: true, umask: 0o77 }),
    0o500,
  );
  assert.deepEqual([[0, 0o600].map(Mode.compile("+x")), ["u+r", "g+w"].reduce(Mode.apply, 0)], [[0o111, 0o711], 0o420]);
});

test("a whole listing is no change", () => {
  for (const input of ["-rw-r--r--", "-rwxr-xr-x", "----------", "rw-r--r--"]) {
    refuses(() => Mode.apply(0o644, input), "INVALID_TEXT", /is a listing, .* Mode\.parse$/, { input, position: 0 });
    refuses(() => Mode.compile(input), "INVALID_TEXT");
  }
});

test("a clause that starts with D is for directories, and with F for the rest", () => {
  const both = (expression) => [true, false].map((directory) => Mode.apply(0o2600, expression, { directory }));
  assert.deepEqual(both("D755,F644"), [0o2755, 0o644]);
  assert.deepEqual(both("D=755,Fu+x-w"), [0o755, 0o2500]);
  assert.deepEqual(both("a+r,Do+t"), [0o3644, 0o2644]);
  for (const [input, position] of [
    ["D", 1],
    ["DF755", 1],
    ["uD+x", 1],
    ["D755+x", 4],
    ["F17777", 1],
    ["755,D755", 3],
  ]) {
    refuses(() => Mode.compile(input), "INVALID_TEXT", /expected \S/, { position });
  }
  refuses(() => Mode.compile("D755+x"), "INVALID_TEXT", /expected a comma$/);
});

test("a context may have a caller's own keys, but none that was meant as `directory`", () => {
  assert.equal(Mode.apply(0o600, "u+X", { workdir: true, dirty: true }), 0o600);
  refuses(() => Mode.apply(0o600, "u+X", { isDir: true }), "INVALID_OPTION", /did you mean "directory"/);
});
