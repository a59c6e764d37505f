// What the rules say of an entry besides its mode: the reason, the owners, and the warnings. It needs no files.
import assert from "node:assert/strict";
import { test } from "node:test";
import { checkArchive, compileRules } from "modebits/rules";
import { hasOwners, hasRulesKey, parseRules, RuleSet } from "../../lib/rules/index.ts";
import { tarEntry, tarOf } from "../support/archives.ts";

const judge = (rules, type = "file", content = "script") =>
  new RuleSet({ rules }).select("a", type).judge(0o644, content);

test("a reason names each rule by its name, or else by its selectors", () => {
  const [fits, tooLong] = [22, 23].map((length) => "b".repeat(length));
  const cases = [
    [{ name: "tools", match: "a" }, "tools: a+x"],
    [{}, "**: a+x"],
    [{ mode: " a+x " }, "**: a+x"],
    [{ match: ["a", fits] }, `a|${fits}: a+x`],
    [{ match: ["a", tooLong] }, "a|…: a+x"],
    [{ match: `{a,${tooLong}}` }, `{a,${tooLong}}: a+x`],
    [{ match: "a", type: "file", shebang: true }, "a file shebang: a+x"],
    [{ content: ["script", "library"] }, "script|library: a+x"],
    [{ owner: "root", group: 4 }, "**: a+x, owner root, group 4"],
  ];
  for (const [rule, reason] of cases) assert.equal(judge([{ mode: "a+x", ...rule }]).reason, reason);
  assert.equal(judge([{ shebang: false, mode: "a+x" }], "file", "other").reason, "no shebang: a+x");
});

test("a reason has the rules that change the mode, or all that select the entry if none does", () => {
  const { reason, rules } = judge([{ mode: "u+x" }, { mode: "go-w" }, { mode: "o=" }]);
  assert.deepEqual([reason, rules], ["**: u+x; **: o=", [0, 1, 2]]);
  assert.equal(judge([{ mode: "u+r" }, { mode: "go-w" }]).reason, "**: u+r; **: go-w");
});

test("the last rule with an owner decides it, and likewise for the group", () => {
  const rules = [{ owner: 1, group: 1 }, { group: 2 }, { mode: "go-w" }, { owner: 3 }];
  assert.deepEqual(rules.map(hasOwners), [true, true, false, true]);
  assert.deepEqual(judge(rules).owners, {
    asked: { uid: 3, gid: 2 },
    reasons: ["**: group 2", "**: owner 3"],
    allowsSetId: false,
  });
  assert.deepEqual(judge([{ group: 2 }]).owners.asked, { uid: undefined, gid: 2 });
  assert.deepEqual(judge([{ owner: 2 }]).owners.asked, { uid: 2, gid: undefined });
  assert.equal(judge([{ mode: "go-w" }]).owners, undefined);
});

test("only a directory, or a file whose exact mode is given, may change hands while it is setuid or setgid", () => {
  const allows = (mode, type) => judge([{ owner: 1, mode }], type).owners.allowsSetId;
  assert.deepEqual([allows("4755", "file"), allows("u+s", "file"), allows("g+s", "directory")], [true, false, true]);
});

test("a pattern that matches nothing is unused, unless its rule is optional", async () => {
  const rules = [
    { match: ["a", "b"], mode: "go-w" },
    { match: "c", optional: true, mode: "go-w" },
  ];
  assert.deepEqual((await checkArchive(tarOf(tarEntry("a")), { rules })).unused, [{ rule: 0, pattern: "b" }]);
});

test("a link gets a warning only if a rule names it with no wildcard, and that rule does not except it", async () => {
  const rules = [
    { match: ["a/", "b*", "c", "d"], except: ["c", "d"], mode: "go-w" },
    { match: "d", mode: "go-w" },
  ];
  const links = ["a", "b", "c", "d"].map((name) => tarEntry(name, { type: "2", link: "x" }));
  const { warnings } = await checkArchive(tarOf(...links), { rules });
  assert.deepEqual(
    warnings.filter(({ kind }) => kind === "link").map(({ path }) => path),
    ["a", "d"],
  );
});

test("a FIFO is neither a file nor a directory, and an excluded directory keeps its mode", () => {
  const rules = [{ type: "file", mode: "u+x" }, { type: "directory", mode: "g+x" }, { mode: "o+x" }];
  assert.equal(judge(rules, "fifo").wanted, 0o645);
  assert.equal(compileRules({ rules, exclude: "a/" })({ path: "a", type: "directory", mode: 0o700 }), 0o700);
});

test("of two modebits keys in a package.json the last is used, and the first gets a warning", () => {
  const text = '{\n"modebits": 1,\n"name": "a",\n"modebits": { "checks": true }\n}';
  const warnings = [];
  assert.deepEqual(
    parseRules(text, "package.json", true, (message) => warnings.push(message)),
    { checks: true },
  );
  assert.deepEqual(warnings, [
    'package.json:2: these rules are not used, since the key "modebits" comes again: merge the two',
  ]);
  assert.deepEqual([text, '{ "name": "modebits" }', "{"].map(hasRulesKey), [true, false, false]);
});

test("a mistake under checks is reported with its own line", () => {
  const cases = [
    '{\n"checks": 1 }',
    '{ "checks": {\n"set-di": false } }',
    '{ "checks": {\n"set-id": 1 } }',
    '{ "checks": { "set-id": {\n"except": 1 } } }',
  ];
  for (const text of cases) assert.throws(() => parseRules(text, "a.json", false), { message: /^a\.json:2:/ });
});
