import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { checkTreeSync, compileRules, saveModesSync } from "modebits/rules";
import { execute, inFolder, makeAll } from "../support/files.ts";
import { sample } from "../support/property.ts";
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

test("in a rule that selects only files, an except that ends in a slash covers all below it", () => {
  const contents = new TextEncoder().encode("#!");
  const paths = ["vendor/tool", "a/vendor/b/tool", "lib/tool", "a/vendor", "tool"];
  const selected = (rule) => {
    const wanted = compileRules({ rules: [{ ...rule, mode: "u+x" }] });
    return paths.filter((path) => wanted({ path, type: "file", mode: 0, contents }) !== 0);
  };
  for (const selector of [{ content: "script" }, { shebang: true }, { type: "file" }]) {
    assert.deepEqual(selected({ ...selector, except: "vendor/" }), ["lib/tool", "a/vendor", "tool"]);
    assert.deepEqual(selected({ ...selector, except: "{/vendor/,lib}" }), paths.slice(1));
  }
  assert.deepEqual(selected({ except: "vendor/" }), paths);
});

/** The test for one pattern. A path that ends in a slash is a directory's. */
function matcher(match) {
  const wanted = compileRules({ rules: [{ match, mode: "g+r" }] });
  return (path) => wanted({ path, type: path.endsWith("/") ? "directory" : "file", mode: 0 }) !== 0;
}

function assertMatches(cases) {
  for (const [pattern, matching, others] of cases) {
    assert.deepEqual([...matching, ...others].filter(matcher(pattern)), matching, pattern);
  }
}

test("a pattern matches the name that is spelt as it is", () => {
  const names = [
    "[id]",
    "[...slug]",
    "[[...slug]]",
    "[[lang]]",
    "[a-z]",
    "{a,b}",
    "{a}",
    "{1..3}",
    "$(x)",
    "a^b",
    "@x",
    "[]a]",
    "!x*",
    String.raw`\[id\]`,
    String.raw`a\*?`,
  ];
  assertMatches(names.map((name) => [`app/${name}/**`, [`app/${name}/`, `app/${name}/page`], ["app/", "app/zz/page"]]));
  assertMatches([
    ["[...slug].*", ["[...slug].ts", "s.ts"], ["slug.ts"]],
    ["[user-id].*", ["[user-id].ts"], ["u.ts"]],
    ["[[...slug]].*", ["[[...slug]].ts"], ["slug.ts"]],
    ["[[user-id]].*", ["[[user-id]].ts"], ["[u].ts"]],
    ["[a-zuser-id].*", ["[a-zuser-id].ts"], ["u.ts"]],
    ["[id][z-ab]*", ["[id][z-ab].ts"], ["ib"]],
    ["[xz-a].*", ["[xz-a].ts"], ["x.ts"]],
    [String.raw`\[id\]*`, ["[id].ts"], ["i.ts"]],
    ["a/!x*", ["a/!xy"], ["a/xy", "a/y"]],
    ["a.", ["a."], ["a"]],
    ...["././a", "/./a"].map((pattern) => [pattern, ["a"], ["x/a"]]),
    ["{{name}}/*.js", ["{{name}}/a.js"], ["name/a.js"]],
    ["{a,b}*/x*", ["{a,b}*/xy", "a1/x"], ["{a,b}1/x"]],
    [String.raw`\*\?`, ["*?"], ["ab", "*"]],
    [String.raw`*\\\\`, ["a\\\\"], ["a\\", "a"]],
    [String.raw`a\/b`, ["a/b"], ["x/a/b", "b"]],
    ['*(a|b)+"@{x}', ['1(a|b)+"@{x}'], ["1a", '1(a|b)"@{x}']],
  ]);
});

test("a wildcard or a class matches whole characters, and never a slash", () =>
  assertMatches([
    ["?.txt", ["😀.txt", "é.txt", "\n.txt", "\udcff.txt"], ["😀😀.txt", ".txt", "aatxt"]],
    ["[😀-😂]", ["😁"], ["😃", "\ud83d"]],
    ["[!a]", ["😀", "b"], ["a", "bb"]],
    ["a[.-0]b", ["a.b", "a0b"], ["a/b"]],
    ["a[^/]b", ["a-b"], ["a/b"]],
    ["a?b", ["a-b"], ["a/b"]],
    ["[(+@]", ["(", "+", "@"], ["\\"]],
    ["[[:digit:]]x", ["1x"], ["ax"]],
    ["/*", ["a", ".a"], ["a/b", "./"]],
    ["a/**/b/", ["a/b/", "a/x/y/b/"], ["a/b", "x/a/b/"]],
  ]));

test("braces stand for what they do in bash", () => {
  const patterns = ["{1..9..2}", "{a,{b}}", "{8..12}", "{08..11}", "{3..1}", "{e..a}", "{a..e..2}", "x{,y}{a,b{c,d}}"];
  const expansions = patterns.map((pattern) =>
    execute("bash", ["-c", `echo ${pattern}`])
      .stdout.trim()
      .split(" "),
  );
  const all = [...new Set(expansions.flat())];
  assert.ok(all.length > 20);
  assertMatches(
    patterns.map((pattern, index) => [
      pattern,
      expansions[index],
      all.filter((name) => !expansions[index].includes(name)),
    ]),
  );
  assertMatches([
    [`\${a,b}`, ["$a", "$b"], ["a"]],
    ["{[,x],y}", [",", "x", "y"], ["["]],
    [String.raw`\{a,b\}`, ["{a,b}"], ["a"]],
    [String.raw`{a\,b,c}`, ["a,b", "c"], ["a", "b"]],
    ["{,a}", ["a"], ["./"]],
    ["{a..z}{a..z}", ["ab"], ["a1"]],
    [`{a,b}${"[x]".repeat(12)}`, [`a${"x".repeat(12)}`], ["ax"]],
    ["{1..256}", ["1", "256"], ["257"]],
  ]);
});

test("several ** match at any depth", () => {
  const deep = "d/".repeat(500);
  assertMatches([
    ["**/d/**/d/**/d/**/x", [`${deep}x`, "d/d/d/x"], [`${deep}y`, "d/d/x"]],
    ["**/d/".repeat(20), [deep], ["d/".repeat(19)]],
  ]);
});

test("a bad pattern is refused with the way out", () => {
  const cases = [
    ["!*.md", /"except"/],
    [" ", /it is empty/],
    ["../x", /from the root down/],
    ["a/./b", /from the root down/],
    ["a/[b", /brackets or braces/],
    ["{a,b", /brackets or braces/],
    ...["[z-a]", "[!z-a]", "[a-cz-a]", "{x,y}/{a/b"].map((pattern) => [pattern, /brackets or braces/]),
    ["{aa..zz}", /numbers or single letters/],
    [String.raw`[a\\`, /brackets or braces/],
    ["src\\dist", /use \/ between names/],
    ["dist\\", /use \/ between names/],
    ["x".repeat(1025), /over 1024 characters/],
    ...["{a,a}".repeat(20), "{1..257}", "{1..1000000000}"].map((pattern) => [pattern, /stand for over 256 patterns/]),
  ];
  for (const [match, message] of cases)
    refuses(() => checkTreeSync("none", { rules: [{ match, mode: "644" }] }), "INVALID_RULES", message);
});

test("stars, marks and classes match what they do in bash", () => {
  const joined = (...pieces) => fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((each) => each.join(""));
  const names = sample(joined("a", "b", "1"), 40);
  const patterns = sample(joined("*", "*", "?", "a", "b", "1", "[a1]", "[!a]"), 150);
  const script = `for pattern; do for name in ${names.join(" ")}; do [[ $name == $pattern ]] && printf '%s ' $name; done; echo; done`;
  const lines = execute("bash", ["-c", script, "-", ...patterns]).stdout.split("\n");
  assertMatches(
    patterns.map((pattern, index) => {
      const matched = lines[index].split(" ").filter(Boolean);
      return [pattern, matched, names.filter((name) => !matched.includes(name))];
    }),
  );
});

// With backtracking, none of these would ever end.
test("any number of stars match a long name", () => {
  const dashes = "-".repeat(4000);
  assertMatches([
    ["*-*-*-*.js", [`${dashes}.js`, "a-b-c-d.js"], [dashes, "a-b-c.js"]],
    [`${"*-".repeat(300)}x`, [`${dashes}x`], [dashes, `${"-".repeat(299)}x`]],
    [`${"*[-a]?".repeat(100)}*x`, [`${dashes}x`], [dashes]],
    [`${"*[ab]".repeat(100)}x`, [`${"[ab]".repeat(900)}x`], ["[ab]".repeat(900)]],
    [String.raw`*[ab]*\]*`, ["[ab]"], ["[cd]"]],
    ["[id]-*[ab]*.ts", ["[id]-xa.ts", "i-[ab].ts"], ["[id]-c.ts"]],
  ]);
});

test("a pattern at one of the limits is taken", () =>
  assertMatches([
    ["x".repeat(1024), ["x".repeat(1024)], ["x"]],
    [`{10..17}${"*a".repeat(4)}`, ["17aaaa"], ["17aaa"]],
    ["**a".repeat(4), ["aaaa"], ["aaa"]],
    ["[*a]x".repeat(5), ["*xaxaxaxax"], ["bxaxaxaxax"]],
    ["{*.a,*.b,*.c,*.d,*.e,*.f}", ["x.f"], ["x.g"]],
    ["**/a/**/*.*.{js,ts}", ["a/x.y.ts"], ["a/x.ts"]],
    ["*/*/*/*/*/*", ["a/b/c/d/e/f"], ["a/b"]],
  ]));

test("an option takes one pattern or a list, and refuses anything else", () =>
  inFolder((root) => {
    makeAll(root, { a: 0o600, b: 0o600 });
    assert.deepEqual(saveModesSync(root, { exclude: "a" }).match(/^\.\/\w/gm), ["./b"]);
    refuses(() => saveModesSync(root, { exclude: [1] }), "INVALID_OPTION", "Cannot use the pattern 1: expected text");
  }));
