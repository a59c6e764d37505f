import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Ajv } from "ajv";
import * as fc from "fast-check";
import { checkTreeSync, compileRules, loadRules } from "modebits/rules";
import { CHECK_NAMES } from "../../lib/rules/checks/list.ts";
import { configIssues } from "../../lib/rules/config/validate.ts";
import { inFolder, project } from "../support/files.ts";
import { sample } from "../support/property.ts";
import { refuses } from "../support/test.ts";

const fitsSchema = new Ajv().compile(JSON.parse(readFileSync(join(project, "rules.schema.json"), "utf8")));

function load(folder, content, name = "modebits.json") {
  writeFileSync(join(folder, name), content);
  return loadRules(join(folder, name));
}

test("version 1 of the rules file is read whole, and fits the JSON Schema", () => {
  const config = loadRules(join(project, "tests/rules/rules-v1.jsonc"));
  assert.deepEqual(config, {
    $schema: "../../rules.schema.json",
    exclude: [".git", "node_modules"],
    rules: [
      { match: "**", except: ["tmp/**"], mode: "go-w" },
      { match: ["dist/**"], type: "directory", mode: "D755,F644" },
      { shebang: true, mode: "a+x" },
    ],
  });
  assert.ok(fitsSchema(config));
});

test("version 2 of the rules file is read whole, and fits the JSON Schema", () => {
  const config = loadRules(join(project, "tests/rules/rules-v2.jsonc"));
  assert.deepEqual(config.rules, [
    { name: "programs", content: ["script", "executable"], mode: "a+x" },
    { content: "other", mode: "a-x" },
    { match: "*.node", content: "library", mode: "755" },
  ]);
  assert.ok(fitsSchema(config));
});

test("version 3 of the rules file is read whole, and fits the JSON Schema", () => {
  const config = loadRules(join(project, "tests/rules/rules-v3.jsonc"));
  assert.deepEqual(config, { git: true, rules: [{ content: "script", mode: "a+x" }] });
  assert.deepEqual([fitsSchema(config), fitsSchema({ ...config, git: "true" })], [true, false]);
});

test("version 4 of the rules file is read whole, and fits the JSON Schema", () => {
  const config = loadRules(join(project, "tests/rules/rules-v4.jsonc"));
  assert.deepEqual(config, { rules: [{ match: "*.key", optional: true, mode: "go=" }] });
  assert.ok(fitsSchema(config));
});

test("version 5 of the rules file is read whole, and fits the JSON Schema", () => {
  const config = loadRules(join(project, "tests/rules/rules-v5.jsonc"));
  assert.deepEqual(config, {
    checks: { "set-id": false, "large-id": true, "not-executable": { except: ["old/**"] } },
    rules: [{ content: "private-key", mode: "go=" }],
  });
  assert.ok(fitsSchema(config));
});

test("version 6 of the rules file is read whole, and fits the JSON Schema", () => {
  const config = loadRules(join(project, "tests/rules/rules-v6.jsonc"));
  assert.deepEqual(config.rules, [
    { owner: "root", group: "www-data", mode: "D750,F640" },
    { match: "uploads/**", owner: 33 },
    { match: "logs/**", group: "4" },
  ]);
  assert.ok(fitsSchema(config));
});

test("version 7 of the rules file is read whole, and fits the JSON Schema", () => {
  const config = loadRules(join(project, "tests/rules/rules-v7.jsonc"));
  assert.deepEqual(config, { checks: { "cannot-start": { except: "opt/**" } } });
  assert.ok(fitsSchema(config));
});

test("a fault in the checks names the cause, and the JSON Schema knows every check", () =>
  inFolder((folder) => {
    const cases = [
      ['{ "setid": false }', /Unknown check "setid": did you mean "set-id"\?/],
      ['["set-id"]', /Expected "checks" to be true, or an object/],
      ['{ "set-id": "off" }', /Expected true, false or/],
      ['{ "set-id": { "exclude": "a" } }', /Unknown key "exclude"/],
      ['{ "set-id": { "except": "!a" } }', /"!a"/],
      ['{ "set-id": false, "set-id": true }', /given twice/],
      ['{ "set-id": { "except": "a", "except": "b" } }', /given twice/],
      ["false", /at least one rule.*or write "checks": true/],
    ];
    for (const [checks, message] of cases)
      refuses(() => load(folder, `{ "checks": ${checks} }`), "INVALID_RULES", message);
    assert.ok(fitsSchema({ checks: Object.fromEntries(CHECK_NAMES.map((name) => [name, true])) }));
    refuses(() => compileRules({ checks: true }), "INVALID_RULES", /no rules to compile/);
  }));

test("a rules file is read as people save it", () =>
  inFolder((folder) => {
    const text = '// é\n{ /* "a": 1 */ "rules": [\n\t{ "match": "é//*", "mode": "644", },\n], }\n';
    const utf16 = (saved) => Buffer.from(saved, "utf16le");
    const forms = [text, `\ufeff${text}`, text.replaceAll("\n", "\r\n")];
    const latin1Comment = Buffer.concat([Buffer.from("// é\n", "latin1"), Buffer.from(text)]);
    for (const content of [...forms, utf16(forms[1]), utf16(forms[1]).swap16(), latin1Comment]) {
      assert.deepEqual(load(folder, content), { rules: [{ match: "é//*", mode: "644" }] });
    }
    assert.deepEqual(load(folder, '{ "name": "x", "modebits": { "rules": [{ "mode": "a+r" }] } }', "package.json"), {
      rules: [{ mode: "a+r" }],
    });
    refuses(() => load(folder, "{}", "package.json"), "INVALID_RULES", /no "modebits" key/);
  }));

test("a file in another encoding is refused, with the cause", () =>
  inFolder((folder) => {
    const text = '{ "rules": [{ "match": "é", "mode": "644" }] }';
    for (const bytes of [Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()]) {
      refuses(() => load(folder, bytes), "INVALID_RULES", /UTF-16 with no byte order mark; save it as UTF-8/);
    }
    refuses(() => load(folder, Buffer.from(text, "latin1")), "INVALID_RULES", /not UTF-8/);
    assert.equal(load(folder, text.replace("é", "\ufffd")).rules[0].match, "\ufffd");
  }));

test("a fault gets the file, the line and the way out; the JSON Schema finds those of shape too", () =>
  inFolder((folder) => {
    const ofShape = [
      ['{ "mach": "a", "mode": "644" }', /Unknown key "mach": did you mean "match"\?/],
      ['{ "mode": 644 }', /644 is decimal, .* such as "644"/],
      ['{ "mode": 420 }', /is decimal/],
      ['{ "mode": 755 }', /such as "755"/],
      ['{ "mode": 100755 }', /such as "644"/],
      ['{ "match": "a" }', /Expected a mode as text/],
      ['{ "owner": "www-data:www-data" }', /has a colon: give the user as "owner", and the group as "group"/],
      ...['""', '" root"', '"-R"', '"a\\nb"', "-1", "1.5", "4294967295", "null", "true", '["root"]'].map((group) => [
        `{ "group": ${group} }`,
        /Expected "group" to be a name or a number from 0 to 4294967294/,
      ]),
      ['{ "owner": 0, "mode": null }', /Expected a mode as text/],
      ['{ "match": [], "mode": "644" }', /leave it out/],
      ['{ "match": ["a", "!b"], "mode": "644" }', /"except"/],
      ['{ "except": 1, "mode": "644" }', /expected text/],
      ['{ "type": "dir", "mode": "644" }', /"file" or "directory"/],
      ['{ "optional": "yes", "mode": "644" }', /"optional" to be true or false/],
      ['{ "shebang": "true", "mode": "644" }', /true or false/],
      [
        '{ "content": "binary", "mode": "644" }',
        /"script", "executable", "library", "other", "private-key" or a list of them, not "binary"/,
      ],
      ['{ "content": ["script", 1], "mode": "644" }', /Expected the content/],
      ['{ "content": null, "mode": "644" }', /Expected the content/],
      ['{ "content": [], "mode": "644" }', /has no kind/],
      ['{ "name": " ", "mode": "644" }', /Expected a name/],
      ['{ "name": 1, "mode": "644" }', /Expected a name/],
      ['{ "shebang": true, "type": "directory", "mode": "644" }', /"shebang" selects only files/],
      ['{ "content": "other", "type": "directory", "mode": "644" }', /"content" selects only files/],
      ['{ "content": "script", "shebang": false, "mode": "644" }', /No file can fit both/],
      ['{ "content": ["other", "library"], "shebang": true, "mode": "644" }', /No file can fit both/],
      ['{ "mode": "u+z" }', /unexpected "z"[^:]*$/],
      ['{ "mode": "rw-r--r--" }', /write it in octal/],
      ['"644"', /Expected a rule such as { "match"/],
    ];
    const others = [
      ['{ "mode": "644", "mode": "600" }', /given twice/],
      ["{ 'mode': '644' }", /Unexpected "'": write JSON/],
      ['{ "mode": 0644 }', /write JSON/],
    ];
    for (const [rule, message] of [...ofShape, ...others]) {
      const text = `{ "rules": [\r\n{ "mode": "a+r" },\r\n${rule}\r\n] }`;
      refuses(
        () => load(folder, text),
        "INVALID_RULES",
        new RegExp(`^${folder}/modebits.json:3:\\d+: .*${message.source}`),
      );
    }
    for (const [rule] of ofShape) assert.equal(fitsSchema({ rules: [JSON.parse(rule)] }), false, rule);
    for (const text of ['{ "rules": [] }', "{}", "[]", '{ "rule": [] }']) {
      refuses(() => load(folder, text), "INVALID_RULES", /json:1:\d+: .*"rules"/);
      assert.equal(fitsSchema(JSON.parse(text)), false);
    }
    for (const text of ["", "{"]) refuses(() => load(folder, text), "INVALID_RULES", /Unexpected (end|"{")/);
    refuses(() => load(folder, "[".repeat(200_000)), "INVALID_RULES", /nested too deeply/);
    refuses(() => load(folder, `${"[".repeat(3000)}${"]".repeat(3000)}`), "INVALID_RULES");
    refuses(() => load(folder, " ".repeat(2 ** 20 + 1)), "TOO_LARGE");
    assert.throws(() => loadRules(join(folder, "none")), { code: "ENOENT" });
  }));

test("the JSON Schema takes just the rules that the validator does", () => {
  const either = (good, bad) =>
    fc.oneof({ arbitrary: fc.constantFrom(...good), weight: 9 }, fc.constantFrom(...bad, null, 1, {}));
  const patterns = either(["a", " b", ["a", "b/**"], []], ["", " ", "!a", ["a", "!b"], [1]]);
  const pieces = [..."ugoarwxXst+-=,DF 07z", "644", "0o", "u+x", "go=", "+7", "10000"];
  const rule = fc.record(
    {
      mode: either(["644", "go-w"], [""]),
      match: patterns,
      except: patterns,
      type: either(["file", "directory"], ["dir"]),
      shebang: either([true, false], ["true"]),
      content: either(
        ["script", "other", ["script"], ["script", "library"], ["private-key"]],
        ["binary", [], ["script", 1]],
      ),
      name: either(["a"], ["", " "]),
    },
    { requiredKeys: ["mode"] },
  );
  const whole = fc.record(
    {
      rules: fc.array(rule, { maxLength: 2 }),
      exclude: patterns,
      git: either([true, false], ["true"]),
      $schema: either(["a"], []),
      checks: fc.oneof(
        either([true, false], ["true", []]),
        fc.dictionary(
          either(CHECK_NAMES, ["setid"]).map(String),
          fc.oneof(either([true, false], [{ a: 1 }]), fc.record({ except: patterns })),
          { maxKeys: 2 },
        ),
      ),
    },
    { requiredKeys: [] },
  );
  const ofMode = fc
    .array(fc.constantFrom(...pieces), { maxLength: 5 })
    .map((parts) => ({ rules: [{ mode: parts.join("") }] }));
  const counts = { true: 0, false: 0 };
  for (const config of [...sample(whole, 5000), ...sample(ofMode, 20_000)]) {
    const isValid = configIssues(config, false).next().done;
    assert.equal(fitsSchema(config), isValid, JSON.stringify(config));
    counts[isValid]++;
  }
  assert.ok(counts.true > 1000 && counts.false > 1000, JSON.stringify(counts));
});

test("an error points at the key that is wrong, in a file and in code", () =>
  inFolder((folder) => {
    const good = { mode: "644" };
    const cases = [
      ...["match", "except", "type", "shebang", "name"].map((key) => [
        `rules.0.${key}`,
        { rules: [{ [key]: 1, ...good }] },
      ]),
      ["rules.0.match", { rules: [{ match: [], ...good }] }],
      ["exclude", { exclude: 1, rules: [good] }],
      ["git", { git: "true", rules: [good] }],
      ["rule", { rule: 1, rules: [good] }],
      ["rules", { rules: 1, exclude: "a" }],
    ];
    for (const [place, config] of cases) {
      refuses(() => compileRules(config), "INVALID_RULES", new RegExp(`^Cannot use the rules at "${place}": `));
      const text = JSON.stringify(config);
      const column = text.indexOf(`"${place.split(".").at(-1)}"`) + 1;
      refuses(() => load(folder, text), "INVALID_RULES", new RegExp(`json:1:${column}: `));
    }
    refuses(() => compileRules(null), "INVALID_RULES", /^Cannot use the rules: Expected { "rules"/);
    refuses(() => load(folder, "[]", "package.json"), "INVALID_RULES", /no "modebits" key/);
  }));

test("rules in code may have a number for a mode, but not one that looks decimal", () =>
  inFolder((folder) => {
    assert.equal(checkTreeSync(folder, { rules: [{ mode: 0o711 }] }).differences[0].after, 0o711);
    for (const rule of [{ mode: 755 }, { mode: -1 }, { mode: "755", match: undefined }]) {
      refuses(
        () => checkTreeSync(folder, { rules: [rule] }),
        "INVALID_RULES",
        /^Cannot use the rules at "rules.0.(mode|match)": /,
      );
    }
  }));
