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
