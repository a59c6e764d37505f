// Walks beside GNU chmod -R and chmodr. Unless it says otherwise, every run changes every entry.
import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { chmodr } from "chmodr";
import { chmodTree, chmodTreeSync } from "modebits/fs";
import { nativeCalls } from "../../lib/fs/adapters/native/calls.ts";
import { execute, inFolder, modeOf, project } from "../../tests/support/files.ts";
import { makeTree } from "./make-tree.js";
import { longestStall, race } from "./race.js";
import { against, report } from "./report.js";

/** Each target is a time over GNU's. */
const TARGETS = nativeCalls()
  ? { private: 1.05, shared: 1.05, command: 0.8 }
  : { private: 1.6, shared: 3.2, command: 1.3 };

/** The command as a user runs it on this runtime. */
function runCommand(args) {
  const options =
    "Deno" in globalThis ? ["run", "-A"] : process.execArgv.filter((option) => option.includes("warning"));
  assert.equal(execute(process.execPath, [...options, join(project, "dist/cli.js"), ...args]).status, 0);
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

function reportOverGnu(title, times, atMost = undefined) {
  for (const form of ["sync", "async"]) {
    report(`${title}, ${form}`, times[form] / times.gnu, "× GNU's time", { atMost }, against(times[form], times.gnu));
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
  for (const [kind, modes] of Object.entries({ private: [0o750, 0o755], shared: [0o770, 0o775] })) {
    contenders.gnu(modes[0]);
    const times = await race(contenders, modes, { after });
    reportOverGnu(`${kind} tree`, times, TARGETS[kind]);
    const peers = await race({ ours: contenders.async, chmodr: (mode) => chmodr(root, mode) }, modes, {
      rounds: 3,
      after,
    });
    report(`${kind} tree, async, speed`, peers.chmodr / peers.ours, "× chmodr", {}, against(peers.ours, peers.chmodr));
  }
  contenders.gnu(0o755);
  reportOverGnu("already right", await race(contenders, [0o755], { rounds: 5 }));

  const empty = makeTree(join(folder, "empty"), 1, 0);
  const commandOn = (path) => (mode) => runCommand(["chmod", "-R", mode.toString(8), path]);
  // The start-up takes a turn but leaves the tree alone, so each contender has a mode of its own.
  const times = await race(
    { gnu: () => contenders.gnu(0o750), command: () => commandOn(root)(0o755), startUp: commandOn(empty) },
    [0o700],
  );
  assert.equal(modeOf(join(root, "999/99")), 0o755);
  const net = times.command - times.startUp;
  report(
    "the command, octal, less its start-up",
    net / times.gnu,
    "× GNU's time",
    { atMost: TARGETS.command },
    against(net, times.gnu),
  );
  report("the command's start-up", times.startUp, "ms");
});

await inFolder(async (folder) => {
  execute("cp", ["-R", "--attributes-only", join(project, "node_modules"), folder]);
  const contenders = contendersOn(join(folder, "node_modules"));
  const { changed } = contenders.sync(0o750);
  reportOverGnu(`node_modules, ${changed} entries`, await race(contenders, [0o750, 0o755], { rounds: 5 }));
});
