// Twin trees: find and GNU chmod apply the rules to one, and fixTree to the other.
import assert from "node:assert/strict";
import { join } from "node:path";
import * as fc from "fast-check";
import { scanTreeSync } from "modebits/fs";
import { checkTreeSync, fixTree, fixTreeSync } from "modebits/rules";
import { arbitraryExpression } from "modebits/testing";
import { execute, inFolder, runtime, withoutGnu, withUmask } from "../support/files.ts";
import { withoutRoot } from "../support/programs.ts";
import { sample } from "../support/property.ts";
import { testUnless } from "../support/test.ts";
import { arbitraryTree, buildTwins, snapshot } from "../support/trees.ts";
import { formsOf } from "../support/walks.ts";

/** Each pattern, as find's tests. */
const PATTERNS = {
  "**": ["-true"],
  a: ["-name", "a"],
  "[b-d]": ["-name", "[b-d]"],
  "*e": ["-name", "*e"],
  "/b": ["-path", "./b"],
  "c/": ["-name", "c", "-type", "d"],
  "a/**": ["-path", "./a", "-o", "-path", "./a/*"],
  "**/d/*": ["-regex", ".*/d/[^/]*"],
};
const anyOf = (patterns) => [
  "(",
  "-false",
  ...patterns.flatMap((pattern) => ["-o", "(", ...PATTERNS[pattern], ")"]),
  ")",
];
const patterns = (minLength) =>
  fc.subarray(Object.keys(PATTERNS).slice(1 - minLength), { minLength, maxLength: 1 + minLength });

const arbitraryRule = fc
  .tuple(
    fc.oneof(arbitraryExpression(), fc.constantFrom("go-w", "644", "755", "a+rX", "go=", "u+x", "g+s", "+x")),
    patterns(1),
    patterns(0),
    fc.constantFrom({}, {}, {}, { type: "file" }, { type: "directory" }, { shebang: true }, { shebang: false }),
  )
  .map(([mode, match, except, kind]) => ({ mode, match, except, ...kind }));

function runAsFind({ exclude, rules }, cwd) {
  for (const { mode, match, except, type, shebang } of rules) {
    const kind =
      shebang === undefined
        ? type
          ? ["-type", type[0]]
          : ["!", "-type", "l"]
        : ["-type", "f", ...(shebang ? ["!"] : []), "-empty"];
    const args = [
      ...[".", "-regextype", "posix-extended"],
      ...anyOf(exclude),
      "-prune",
      "-o",
      ...anyOf(match),
      "!",
      ...anyOf(except),
      ...kind,
      "-exec",
      "chmod",
      "--",
      mode,
      "{}",
      "+",
    ];
    assert.equal(execute("find", args, { cwd, env: { LC_ALL: "POSIX", LANG: "C" } }).stderr, "");
  }
}

const forms = formsOf({ fixTree, fixTreeSync });

testUnless(
  withoutGnu ?? withoutRoot,
  "fix leaves what find and chmod do, check lists just that, and is then clean",
  () =>
    inFolder((folder) =>
      withUmask(0o022, async () => {
        const config = fc.record({
          exclude: patterns(0),
          rules: fc.array(arbitraryRule, { minLength: 1, maxLength: 4 }),
        });
        const counts = { settled: 0, differences: 0 };
        for (const [index, [script, rules]] of sample(
          fc.tuple(arbitraryTree({ bytes: runtime !== "deno", foreign: false }), config),
          60,
        ).entries()) {
          // Only the scripts are not empty.
          const withScripts = `${script}\nfind tree -type f -name '[ace]' -exec sh -c 'echo "#!" >"$0"' {} ';'`;
          const [theirs, ours] = buildTwins(join(folder, `${index}`), withScripts).map((side) => join(side, "tree"));
          const label = `${withScripts}\n${JSON.stringify(rules)}`;
          const failures = [];
          const options = { onError: ({ message }) => failures.push(message) };
          const modes = () => new Map(Array.from(scanTreeSync(ours), ({ relativePath, mode }) => [relativePath, mode]));

          const [before, { differences }] = [modes(), checkTreeSync(ours, rules, options)];
          const fixed = await forms[index % forms.length][1](ours, rules, options);
          const changed = [...modes()].filter(([path, mode]) => before.get(path) !== mode);
          assert.deepEqual(changed.sort(), fixed.differences.map(({ path, after }) => [path, after]).sort(), label);
          if (failures.length > 0) {
            for (const message of failures) assert.match(message, /do not settle|could expose/);
            continue;
          }
          assert.deepEqual([fixed.differences, checkTreeSync(ours, rules).differences], [differences, []], label);
          runAsFind(rules, theirs);
          assert.deepEqual(snapshot(ours), snapshot(theirs), label);
          counts.settled++;
          counts.differences += differences.length;
        }
        assert.ok(counts.settled > 40 && counts.differences > 100, JSON.stringify(counts));
      }),
    ),
);
