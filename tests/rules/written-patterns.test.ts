// The patterns that `init` writes, and those that look like a slip.
import assert from "node:assert/strict";
import { test } from "node:test";
import { exactPattern, listExceptions, patternSlip } from "../../lib/rules/index.ts";

test("a slip is named, and a pattern that is meant gets no warning", () => {
  const slips = {
    backslash: ["dir\\**"],
    "start or end": [" a", "a "],
    "a comma": ["a,b", "{a,b},c"],
    "in braces": ["{a ,b}", "{a, b}", "{ a,b}", "{a,b }"],
  };
  for (const [words, patterns] of Object.entries(slips)) {
    for (const pattern of patterns) assert.ok(patternSlip(pattern)?.includes(words), pattern);
  }
  for (const pattern of ["a b", "*.{js,ts}", "{a,{bb,cc}}", "a\\,b", "\\ a\\ ", "[a,b]", "[*]"]) {
    assert.equal(patternSlip(pattern), undefined, pattern);
  }
});

test("the pattern for a path looks like no slip, and has no more escapes than it needs", () => {
  const paths = ["a b", " a ", "a,b", "a*?"];
  assert.deepEqual(paths.map(exactPattern), ["/a b", "/\\ a\\ ", "/a\\,b", "/a[*]\\?"]);
  assert.ok(paths.every((path) => patternSlip(exactPattern(path)) === undefined));
});

test("exceptions name a folder or an extension if at least half of it fails, and none of it is right", () => {
  const list = (breaking, keeping = [], others = []) =>
    listExceptions(breaking, keeping, [...breaking, ...keeping, ...others]).map(
      ({ pattern, count }) => `${pattern} ${count}`,
    );
  const pair = ["old/a.sh", "old/b.py"];
  assert.deepEqual(list([]), []);
  assert.deepEqual(list(["old/a.sh"]), ["/old/a.sh 1"]);
  assert.deepEqual(list(pair, [], ["old/c", "old/d"]), ["/old/** 2"]);
  assert.deepEqual(list(pair, [], ["old/c", "old/d", "old/e"]), ["/old/a.sh 1", "/old/b.py 1"]);
  assert.deepEqual(list(pair, ["old/c"]), ["/old/a.sh 1", "/old/b.py 1"]);
  assert.deepEqual(list(["a.x.sh", "b/c.y.sh", "d"]), ["*.sh 2", "/d 1"]);
  // Of those that cover as much, the one with the fewest other files wins, and then the deepest.
  assert.deepEqual(list(["a/b.sh", "a/c.sh"], ["d.sh"], ["a/e"]), ["/a/**/*.sh 2"]);
  assert.deepEqual(list(["a/b/c", "a/b/d"]), ["/a/b/** 2"]);
  assert.deepEqual(list(["a/b/c", "a/b/d", "a/e"]), ["/a/** 3"]);
});
