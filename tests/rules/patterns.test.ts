import assert from "node:assert/strict";
import { test } from "node:test";
import { checkTreeSync } from "modebits/rules";
import { inFolder, makeAll } from "../support/files.ts";
import { refuses } from "../support/test.ts";

const NAMES = [
  "./",
  ".env",
  "a.sh",
  "new\nline.sh",
  "(auth)/",
  "(auth)/page",
  "auth/",
  "[id]/",
  "bin/",
  "bin/a.sh",
  "bin/.hidden/",
  "bin/.hidden/x",
  "src/",
  "src/bin",
  "a|b",
  'q"+@',
  "c++",
];

test("patterns select what a person would expect", () =>
  inFolder((root) => {
    makeAll(root, Object.fromEntries(NAMES.map((name) => [name, 0o700])));
    const selected = (rule, exclude) =>
      checkTreeSync(root, { exclude, rules: [{ ...rule, mode: "g+r" }] }).differences.map(({ path }) => path || ".");
    const everything = NAMES.map((name) => name.replace(/\/$/, ""));
    const cases = [
      ["**", everything],
      ["/**", everything],
      ["*", everything.slice(1)],
      ["**/", [".", "(auth)", "auth", "[id]", "bin", "bin/.hidden", "src"]],
      ...[".", "/", "./"].map((pattern) => [pattern, ["."]]),
      ...["*.sh", "**/*.sh"].map((pattern) => [pattern, ["a.sh", "bin/a.sh", "new\nline.sh"]]),
      ...["/a.sh", "./a.sh"].map((pattern) => [pattern, ["a.sh"]]),
      ["bin", ["bin", "src/bin"]],
      ...["bin/", "/bin"].map((pattern) => [pattern, ["bin"]]),
      ...["bin/**", "b*/**", "bin//**/**"].map((pattern) => [
        pattern,
        ["bin", "bin/a.sh", "bin/.hidden", "bin/.hidden/x"],
      ]),
      ["bin/*", ["bin/a.sh", "bin/.hidden"]],
      ["**/x", ["bin/.hidden/x"]],
      ["(auth)/**", ["(auth)", "(auth)/page"]],
      ["*(auth)", ["(auth)"]],
      ...["[id]", "\\[id\\]"].map((pattern) => [pattern, ["[id]"]]),
      ["{.env,src}", [".env", "src"]],
      ["{bin/**,src/bin}", ["bin", "bin/a.sh", "bin/.hidden", "bin/.hidden/x", "src/bin"]],
      ["{**/a.sh,{auth,s{r,x}c}}", ["a.sh", "bin/a.sh", "auth", "src"]],
      ["{a..c}.sh", ["a.sh", "bin/a.sh"]],
      ["[c]++", ["c++"]],
      ["[!a-m]??", ["src"]],
      ...["a|b", 'q"+@', "c++"].map((name) => [name, [name]]),
    ];
    for (const [match, expected] of cases) assert.deepEqual(selected({ match }).sort(), [...expected].sort(), match);
    assert.deepEqual(selected({ match: ["*.sh", ".env"], except: ["bin/**", "new*"] }), [".env", "a.sh"]);
    assert.deepEqual(selected({ match: "{bin,x}", type: "file" }, ".hidden"), ["src/bin"]);
  }));

test("a bad pattern is refused with the way out, and so is one that could take exponential time", () => {
  const cases = [
    ["!*.md", /"except"/],
    [" ", /it is empty/],
    ["../x", /from the root down/],
    ["a/[b", /brackets or braces/],
    ["{a,b", /brackets or braces/],
    ["[z-a]", /brackets or braces/],
    ["{aa..zz}", /numbers or single letters/],
    [String.raw`[a\\`, /brackets or braces/],
    ["src\\dist", /use \/ between names/],
    ["dist\\", /use \/ between names/],
    ["x".repeat(2000), /over 1024 characters/],
    ...["{a,a}".repeat(20), "{1..1000000000}"].map((pattern) => [pattern, /stand for over 256 patterns/]),
    ...["*a".repeat(8), "{*a,b}".repeat(6)].map((pattern) => [pattern, /exponential/]),
  ];
  for (const [match, message] of cases)
    refuses(() => checkTreeSync("none", { rules: [{ match, mode: "644" }] }), "INVALID_RULES", message);
  for (const match of ["**/*.test.*", "{*.a,*.b,*.c,*.d,*.e,*.f}", "**/a/**/*.*.{js,ts}", "*/*/*/*/*/*"]) {
    assert.throws(() => checkTreeSync("none", { rules: [{ match, mode: "644" }] }), { code: "ENOENT" });
  }
});
