// chmodTree on 100,000 files, beside GNU chmod -R and chmodr. Every run changes every entry.
import assert from "node:assert/strict";
import { join } from "node:path";
import { chmodr } from "chmodr";
import { chmodTree, chmodTreeSync } from "modebits/fs";
import { execute, inFolder, modeOf } from "../../tests/support/files.ts";
import { makeTree } from "./make-tree.js";
import { median, report } from "./report.js";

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

// First, so that no other contender's garbage is collected during it.
await inFolder(async (folder) => {
  const wide = makeTree(join(folder, "wide"), 1, 100_000);
  // So that the disk is not still busy with making it.
  execute("sync", []);
  const stalls = [];
  for (const mode of [0o700, 0o770, 0o755]) stalls.push(await longestStall(() => chmodTree(wide, mode)));
  report("longest stall, one directory of 100,000", Math.max(...stalls), "ms", { atMost: 50 });

  const controller = new AbortController();
  const stopped = chmodTree(wide, 0o700, { signal: controller.signal }).catch(() => performance.now());
  await new Promise((resolve) => setTimeout(resolve, 400));
  const aborted = performance.now();
  controller.abort();
  report("from abort to rejection", Number(await stopped) - aborted, "ms");
});

await inFolder(async (folder) => {
  const root = makeTree(join(folder, "tree"), 1000, 100);
  execute("sync", []);
  const contenders = {
    gnu: (mode) => assert.equal(execute("chmod", ["-R", mode.toString(8), root]).status, 0),
    sync: (mode) => chmodTreeSync(root, mode),
    async: (mode) => chmodTree(root, mode),
    chmodr: (mode) => chmodr(root, mode),
  };
  for (const { kind, modes, atMost } of [
    { kind: "private", modes: [0o750, 0o755], atMost: 2 },
    { kind: "shared", modes: [0o770, 0o775], atMost: "Deno" in globalThis ? 4.5 : 3.5 },
  ]) {
    const times = { gnu: [], sync: [], async: [], chmodr: [] };
    contenders.gnu(modes[0]);
    for (let round = 0; round < 7; round++) {
      for (const [name, change] of Object.entries(contenders)) {
        const [mode] = modes.reverse();
        const start = performance.now();
        await change(mode);
        times[name].push(performance.now() - start);
        assert.equal(modeOf(join(root, "999/99")), mode);
      }
    }
    const [gnu, sync, async, peer] = Object.values(times).map(median);
    const against = (ours, theirs) => `${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms`;
    report(`${kind} tree, sync`, sync / gnu, "× GNU's time", { atMost }, against(sync, gnu));
    report(`${kind} tree, async`, async / gnu, "× GNU's time", { atMost }, against(async, gnu));
    report(`${kind} tree, async, speed`, peer / async, "× chmodr", isNode ? { atLeast: 2 } : {}, against(async, peer));
  }
});
