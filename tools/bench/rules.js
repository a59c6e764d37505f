// Rules beside find and chmod, and how their cost grows.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkTree, fixTree } from "modebits/rules";
import { execute, inFolder, modeOf } from "../../tests/support/files.ts";
import { makeTree } from "./make-tree.js";
import { longestStall, race } from "./race.js";
import { against, report } from "./report.js";

const FILE = /** @type {const} */ ("file");

// Five rules that between them select every entry once, so that find does no work twice.
const SELECTORS = [
  { rule: { type: /** @type {const} */ ("directory") }, tests: ["-type", "d"] },
  ...["*[01]", "*[23]", "*[456]", "*[789]"].map((match) => ({
    rule: { match, type: FILE },
    tests: ["-type", "f", "-name", match],
  })),
];
const fiveRules = (mode) => ({ rules: SELECTORS.map(({ rule }) => ({ ...rule, mode })) });

await inFolder(async (folder) => {
  const root = makeTree(join(folder, "tree"), 1000, 100);
  execute("sync", []);
  const stalls = [];
  for (const mode of [0o700, 0o755, 0o750]) stalls.push(await longestStall(() => fixTree(root, fiveRules(mode))));
  report("longest stall, fixing 100,000", Math.max(...stalls), "ms", { atMost: 50 });

  const after = (mode) => assert.equal(modeOf(join(root, "999/99")), mode);
  const find = (mode) => {
    for (const { tests } of SELECTORS) execute("find", [root, ...tests, "-exec", "chmod", mode.toString(8), "{}", "+"]);
  };
  // An odd number of contenders, so that each opens the tree and closes it in turn.
  const byContent = (mode) =>
    fixTree(root, {
      rules: [
        { type: "directory", mode },
        { content: "other", mode },
      ],
    });
  const times = await race({ find, fix: (mode) => fixTree(root, fiveRules(mode)), byContent }, [0o750, 0o755], {
    rounds: 7,
    after,
  });
  const check = async (mode) => assert.equal((await checkTree(root, fiveRules(mode))).differences.length, 101_001);
  const checking = await race({ check }, [0o700], { rounds: 7 });
  report("five rules, fixTree", times.fix / times.find, "× find's time", { atMost: 1 }, against(times.fix, times.find));
  report(
    "five rules, checkTree",
    checking.check / times.find,
    "× find's time",
    { atMost: 1 },
    against(checking.check, times.find),
  );
  report(
    "a content rule, fixTree",
    times.byContent / times.find,
    "× find's time",
    {},
    against(times.byContent, times.find),
  );
});

await inFolder(async (folder) => {
  const root = makeTree(join(folder, "tree"), 240, 100);
  const literal = (count) => {
    const rules = Array.from({ length: count }, (_, index) => ({
      match: `${index % 240}/${Math.floor(index / 240)}`,
      mode: "700",
    }));
    return async () => assert.equal((await checkTree(root, { rules })).differences.length, count);
  };
  const { few, many } = await race({ few: literal(400), many: literal(4000) }, [0]);
  report("4,000 literal rules, 24,000 entries", many / few, "× 400 rules", { atMost: 3 }, against(many, few));

  const deep = join(folder, "deep", "d/".repeat(500));
  mkdirSync(deep, { recursive: true });
  writeFileSync(join(deep, "x"), "");
  const matching = (match) => async () =>
    assert.equal((await checkTree(join(folder, "deep"), { rules: [{ match, mode: "700" }] })).differences.length, 1);
  const { plain, stars } = await race({ plain: matching("x"), stars: matching("**/d/**/d/**/d/**/x") }, [0]);
  report("**/d/**/d/**/d/**/x at depth 500", stars / plain, "× the pattern x", {}, against(stars, plain));
});
