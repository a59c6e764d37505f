import assert from "node:assert/strict";
import { test } from "node:test";
import { compileRules } from "modebits/rules";
import { refuses } from "../support/test.ts";

const bytes = (text) => new TextEncoder().encode(text);
const file = (path, mode, text = undefined) => ({ path, type: "file", mode, contents: text && bytes(text) });
const directory = (path, mode) => ({ path, type: "directory", mode });

test("each rule that selects an entry applies in order, and an entry that none selects keeps its mode", () => {
  const wanted = compileRules({
    rules: [
      { match: "dist/**", mode: "D755,F644" },
      { type: "directory", except: "dist", mode: "g+s" },
      { match: ["*.pem", "key.*"], except: "public.*", mode: "go=" },
      { match: "/exact", type: "file", mode: 0o400 },
      { match: "masked", mode: "+w" },
    ],
  });
  const cases = [
    [directory("dist", 0o700), 0o755],
    [directory("dist/lib", 0o700), 0o2755],
    [file("dist/a.js", 0o777), 0o644],
    [file("dist/key.pem", 0o777), 0o600],
    [file("dist/public.pem", 0o777), 0o644],
    [file("exact", 0o4777), 0o400],
    [directory("exact", 0o777), 0o2777],
    [file("masked", 0o444), 0o644],
    [file("README", 0o666), 0o666],
  ];
  for (const [entry, mode] of cases) assert.equal(wanted(entry), mode, entry.path);
});

test("rules apply in the order that they are written, however many there are", () => {
  const rules = Array.from({ length: 12 }, (_, index) => ({
    mode: `${index % 8}`,
    ...(index % 2 === 0 && { match: "a" }),
  }));
  assert.equal(compileRules({ rules })(file("a", 0o644)), 11 % 8);
});

test("a rule applies once, however many of its patterns match", () => {
  const wanted = compileRules({ rules: [{ match: ["a", "*", "{a,?}"], mode: "o=g,g=u" }] });
  refuses(() => wanted(file("a", 0o640)), "INVALID_RULES", /make it 0664, and then 0666/);
});

test("a path is read as archives write it", () => {
  const wanted = compileRules({ rules: [{ match: ["/bin/tool", "."], mode: "755" }] });
  for (const path of ["bin/tool", "./bin/tool", "/bin/tool", "bin//tool/", "bin/./tool", "", ".", "./"]) {
    assert.equal(wanted(directory(path, 0o700)), 0o755, path);
  }
});

test("an excluded path, or one below it, keeps its mode and is not read", () => {
  const rules = [{ shebang: false, mode: "600" }];
  const wanted = compileRules({ exclude: ["node_modules/", "*.map", "/a/b"], rules });
  for (const path of ["node_modules/x", "lib/node_modules/x/y", "x.map", "x.map/y", "a/b/c"]) {
    assert.equal(wanted(file(path, 0o644)), 0o644, path);
  }
  for (const path of ["node_modules", "x/a/b/c"]) assert.equal(wanted(file(path, 0o644, "text")), 0o600, path);
  assert.equal(compileRules({ exclude: ".", rules })(file("a/b", 0o644)), 0o644);
  assert.equal(compileRules({ exclude: "**/", rules })(file("", 0o644, "text")), 0o600);
});

test("contents are needed only where a rule's other selectors hold", () => {
  const wanted = compileRules({
    rules: [
      { match: "bin/*", content: "script", mode: "a+x" },
      { match: "bin/*", shebang: false, content: ["script", "other"], mode: "a-x" },
      { mode: "o=" },
    ],
  });
  assert.deepEqual(
    [
      file("bin/a", 0o644, "#!/bin/sh"),
      file("bin/b", 0o644, "#!"),
      file("bin/c", 0o755, "#![no_std]"),
      file("bin/d", 0o755, "x#!"),
      { ...file("bin/empty", 0o755), contents: new Uint8Array() },
      file("lib/a", 0o755),
      directory("bin/e", 0o755),
    ].map(wanted),
    [0o750, 0o750, 0o640, 0o640, 0o640, 0o750, 0o750],
  );
  for (const contents of [undefined, "#!/bin/sh"]) {
    const ask = () => wanted({ ...file("bin/a", 0o644), contents });
    refuses(ask, "INVALID_INPUT", 'A rule needs the content of "bin/a": give its bytes as contents');
  }
});

test("bad rules are refused at once, and a bad entry when it is asked about", () => {
  refuses(() => compileRules({ rules: [{ mode: "u+z" }] }), "INVALID_RULES", /at "rules.0.mode"/);
  refuses(
    () => compileRules({ rules: [{ mode: "u+x", content: ["other", "x"] }] }),
    "INVALID_RULES",
    /"rules.0.content.1"/,
  );
  const wanted = compileRules({ rules: [{ mode: "o=g" }, { mode: "g=u" }] });
  const unsettled = 'Cannot choose a mode for "a": its rules do not settle: they make it 0664, and then 0666';
  refuses(() => wanted(file("a", 0o644)), "INVALID_RULES", unsettled);
  for (const mode of [0o100644, -1, "644", 1n, undefined])
    refuses(() => wanted(file("a", mode)), "INVALID_BITS", /Mode.fromStat/);
  refuses(
    () => wanted({ ...file("a", 0), type: "symlink" }),
    "INVALID_INPUT",
    /type "symlink": expected "file", "directory"/,
  );
  refuses(() => wanted(file("a/../b", 0)), "INVALID_INPUT", /from the root down/);
  refuses(() => wanted(file(undefined, 0)), "INVALID_INPUT", /path as text/);
  refuses(() => wanted("a"), "INVALID_INPUT", /Expected { path, type, mode }/);
});

test("the rules are read once, so changing them later has no effect", () => {
  const content = ["script"];
  const wanted = compileRules({ rules: [{ content, mode: "700" }] });
  content.push("other");
  assert.equal(wanted(file("a", 0o644, "text")), 0o644);
});
