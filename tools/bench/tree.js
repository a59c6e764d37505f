// Walks beside GNU chmod -R, chmodr and find. Unless it says otherwise, every run changes every entry.
import assert from "node:assert/strict";
import { join } from "node:path";
import { chmodr } from "chmodr";
import { chmodTree, chmodTreeSync, defaultAdapter } from "modebits/fs";
import { checkTree, fixTree } from "modebits/rules";
import { execute, inFolder, modeOf, project } from "../../tests/support/files.ts";
import { makeTree } from "./make-tree.js";
import { against, median, report } from "./report.js";

const isNode = !("Deno" in globalThis || "Bun" in globalThis);

/** The longest gap between the ticks of a 1 ms timer while `work` runs. */
async function longestStall(work) {
  let [last, longest] = [performance.now(), 0];
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await work();
  tick();
  clearInterval(timer);
  return longest;
}

/**
 * Each contender's median time, over rounds that go through them all. Each run is given the next of `modes`.
 * @param {Record<string, (mode: number) => unknown>} contenders
 * @param {number[]} modes
 */
async function race(contenders, modes, { rounds = 7, after = (_mode) => {} } = {}) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, change] of Object.entries(contenders)) {
      const [mode] = modes.reverse();
      const start = performance.now();
      await change(mode);
      times[name].push(performance.now() - start);
      after(mode);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, each]) => [name, median(each)]));
}

function contendersOn(root) {
  // So that the disk is not still busy with making it.
  execute("sync", []);
  return {
    gnu: (mode) => assert.equal(execute("chmod", ["-R", mode.toString(8), root]).status, 0),
    sync: (mode) => chmodTreeSync(root, mode),
    async: (mode) => chmodTree(root, mode),
  };
}

function reportOverGnu(title, times, targets = {}) {
  for (const form of ["sync", "async"]) {
    report(
      `${title}, ${form}`,
      times[form] / times.gnu,
      "× GNU's time",
      { atMost: targets[form] },
      against(times[form], times.gnu),
    );
  }
}

// First, so that no other contender's garbage is collected during it.
await inFolder(async (folder) => {
  const wide = makeTree(join(folder, "wide"), 1, 100_000);
  const contenders = contendersOn(wide);
  const stalls = [];
  for (const mode of [0o700, 0o770, 0o755]) stalls.push(await longestStall(() => chmodTree(wide, mode)));
  report("longest stall, one directory of 100,000", Math.max(...stalls), "ms", { atMost: 50 });

  const controller = new AbortController();
  const stopped = chmodTree(wide, 0o700, { signal: controller.signal }).catch(() => performance.now());
  await new Promise((resolve) => setTimeout(resolve, 200));
  const aborted = performance.now();
  controller.abort();
  report("from abort to rejection", Number(await stopped) - aborted, "ms");
  reportOverGnu("one directory of 100,000", await race(contenders, [0o750, 0o755], { rounds: 5 }));
});

await inFolder(async (folder) => {
  const root = makeTree(join(folder, "tree"), 1000, 100);
  const contenders = contendersOn(root);
  const after = (mode) => assert.equal(modeOf(join(root, "999/99")), mode);
  for (const { kind, modes, targets } of [
    {
      kind: "private",
      modes: [0o750, 0o755],
      targets: isNode ? { sync: 1.8, async: 1.2 } : { sync: 1.2, async: 0.85 },
    },
    { kind: "shared", modes: [0o770, 0o775], targets: isNode ? { sync: 3.2, async: 2 } : { sync: 1.2, async: 0.85 } },
  ]) {
    contenders.gnu(modes[0]);
    const times = await race({ ...contenders, chmodr: (mode) => chmodr(root, mode) }, modes, { after });
    reportOverGnu(`${kind} tree`, times, targets);
    report(
      `${kind} tree, async, speed`,
      times.chmodr / times.async,
      "× chmodr",
      { atLeast: 1 },
      against(times.async, times.chmodr),
    );
  }
  contenders.gnu(0o755);
  reportOverGnu("already right", await race(contenders, [0o755], { rounds: 5 }));

  // Five rules that between them select every entry once, so that find does no work twice.
  const selectors = [
    { rule: { type: /** @type {const} */ ("directory") }, tests: ["-type", "d"] },
    ...["*[01]", "*[23]", "*[456]", "*[789]"].map((match) => ({
      rule: { match, type: /** @type {const} */ ("file") },
      tests: ["-type", "f", "-name", match],
    })),
  ];
  const rulesFor = (mode) => ({ rules: selectors.map(({ rule }) => ({ ...rule, mode })) });
  const find = (mode) => {
    for (const { tests } of selectors) execute("find", [root, ...tests, "-exec", "chmod", mode.toString(8), "{}", "+"]);
  };
  const fixing = await race({ find, fix: (mode) => fixTree(root, rulesFor(mode)) }, [0o755, 0o750], { after });
  const check = async (mode) => assert.equal((await checkTree(root, rulesFor(mode))).differences.length, 101_001);
  for (const [name, time] of Object.entries({
    fixTree: fixing.fix,
    checkTree: (await race({ check }, [0o700])).check,
  })) {
    report(`five rules, ${name}`, time / fixing.find, "× find's time", { atMost: 1 }, against(time, fixing.find));
  }
});

await inFolder(async (folder) => {
  execute("cp", ["-R", "--attributes-only", join(project, "node_modules"), folder]);
  const contenders = contendersOn(join(folder, "node_modules"));
  const { changed } = contenders.sync(0o750);
  reportOverGnu(`node_modules, ${changed} entries`, await race(contenders, [0o750, 0o755], { rounds: 5 }));

  const small = makeTree(join(folder, "small"), 1, 100);
  const times = await race(
    {
      usual: (mode) => chmodTree(small, mode),
      portable: (mode) => chmodTree(small, mode, { adapter: defaultAdapter }),
    },
    [0o750, 0o755],
    { rounds: 501 },
  );
  report("100 files, async", times.usual / times.portable, "× portable walk", {}, against(times.usual, times.portable));
});
