// A walk on several threads must be one that a single thread could have made.
import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { join, parse } from "node:path";
import process from "node:process";
import { chmodTree, chmodTreeSync, defaultAdapter } from "modebits/fs";
import { checkTree, checkTreeSync, fixTree } from "modebits/rules";
import { main } from "../../lib/cli/main.ts";
import { run } from "../../lib/fs/steps.ts";
import { execute, inFolder, openBelow, project, runtime, withoutGnu } from "../support/files.ts";
import { outcomesOf, program, withoutRoot } from "../support/programs.ts";
import { testUnless } from "../support/test.ts";
import { build, snapshot } from "../support/trees.ts";

const missing = withoutGnu ?? (availableParallelism() > 1 ? undefined : "two cores");

/** 9,000 entries, of which the walk has listed 5,000 early; with links, hard links and names that are not UTF-8. */
const SCRIPT = `umask 026; mkdir -m 775 d; seq 5000 | xargs touch
  for d in $(seq 40); do mkdir -p d/$d/e; (cd d/$d; seq 97 | xargs touch; ln ../../$d hard; ln -s 1 link; : >"$(printf 'e/\\377')"); done`;

/**
 * Runs `body(root, watch)` while noting each worker and parcel. `watch.hold`, called back from the walk, slows it down
 * until a worker is ready, so that one takes part however quick the machine is.
 */
function withWorkers(body) {
  return inFolder(async (folder) => {
    const threads = process.getBuiltinModule("node:worker_threads");
    const { Worker } = threads;
    const watch = { started: 0, parcels: 0, isReady: false, onParcel(_worker) {} };
    watch.hold = () => {
      if (watch.started > 0 && !watch.isReady) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    };
    threads.Worker = function start(url, options) {
      // The command is imported from source, which a Node worker cannot load; so that worker comes from the build.
      const built = join(project, "dist", `${parse(url.pathname).name}.js`);
      const worker = new Worker(runtime === "node" ? built : url, options);
      const post = worker.postMessage.bind(worker);
      Object.assign(watch, { started: watch.started + 1, isReady: false });
      worker.once("message", () => Object.assign(watch, { isReady: true }));
      worker.postMessage = (parcel) => {
        watch.parcels++;
        watch.onParcel(worker);
        post(parcel);
      };
      return worker;
    };
    try {
      const root = build(join(folder, "tree"), SCRIPT);
      await body(root, watch);
      assert.deepEqual(openBelow(root), []);
    } finally {
      threads.Worker = Worker;
    }
  });
}

const reset = (root) => execute("chmod", ["-R", "u=rwX,g=rX,o=X", root]);

testUnless(missing, "threads give the same modes, counts and order, hard links included", () =>
  withWorkers(async (root, watch) => {
    // Applied twice, as to a file with two names, this gives another result than once.
    const change = "Fo=g,Fg=u,Du+s";
    const outcomes = [];
    for (const changeTree of [chmodTreeSync, chmodTree]) {
      execute("chmod", ["-R", "u=rwX,g=rX,o=X,u-s", root]);
      const changes = [];
      const result = await changeTree(root, change, { onChange: (made) => changes.push(made) && watch.hold() });
      outcomes.push({ result, changes, modes: snapshot(root) });
    }
    assert.deepEqual(outcomes[1], outcomes[0]);
    assert.ok(watch.parcels > 0);
  }),
);

testUnless(missing, "check and fix share their work, and the command keeps GNU's order", () =>
  withWorkers(async (root, watch) => {
    const config = {
      rules: [
        { mode: "go+rX" },
        { match: ["9*", "nothing"], mode: "u+x" },
        { shebang: false, match: "7", mode: "g+w" },
      ],
    };
    const expected = checkTreeSync(root, config, { onError() {} });
    for (const walk of [checkTree, fixTree]) {
      const [before, differences] = [watch.parcels, []];
      // The hard links of 9 and 7 want other modes than their twins, which are failures on any number of threads.
      const options = { onDifference: (found) => differences.push(found) && watch.hold(), onError() {} };
      const result = await walk(root, config, options);
      assert.deepEqual({ ...result, differences: differences.sort((a, b) => (a.path < b.path ? -1 : 1)) }, expected);
      assert.ok(watch.parcels > before);
    }

    reset(root);
    const theirs = execute("chmod", ["-Rv", "g+w", root]).stdout;
    reset(root);
    let ours = "";
    const before = watch.parcels;
    const out = (text) => {
      ours += text;
    };
    const now = () => watch.hold() ?? 0;
    assert.equal(
      await run(main(["chmod", "-Rv", "g+w", root], { out, err: assert.fail, errIsTerminal: true, now })),
      0,
    );
    assert.equal(ours, theirs);
    assert.ok(watch.parcels > before);
  }),
);

testUnless(missing ?? withoutRoot, "a failure on another thread is reported as on this one", () =>
  withWorkers(async (root, watch) => {
    const locked = Array.from({ length: 40 }, (_, index) => join(root, `d/${index + 1}/50`));
    const outcomes = [];
    try {
      assert.equal(execute("chattr", ["+i", ...locked]).stderr, "");
      for (const changeTree of [chmodTreeSync, chmodTree]) {
        reset(root);
        const errors = [];
        const result = await changeTree(root, "g+w", {
          onChange: watch.hold,
          onError: ({ message, cause }) => errors.push([message, cause.code]),
        });
        outcomes.push({ result, errors });
      }
    } finally {
      execute("chattr", ["-i", ...locked]);
    }
    assert.deepEqual([outcomes[1], outcomes[0].errors.length, watch.parcels > 0], [outcomes[0], 40, true]);
  }),
);

testUnless(missing, "after an abort nothing more is written, and every change has been reported", () =>
  withWorkers(async (root, watch) => {
    const controller = new AbortController();
    watch.onParcel = () => watch.parcels === 3 && controller.abort("stop");
    let reported = 0;
    const options = { signal: controller.signal, onChange: () => ++reported && watch.hold() };
    execute("find", [root, "-name", "hard", "-delete"]);
    await assert.rejects(chmodTree(root, "o+w", options), (reason) => reason === "stop");
    const changed = () => execute("find", [root, "!", "-type", "l", "-perm", "-o+w", "-printf", "."]).stdout.length;
    assert.deepEqual([changed(), changed(), reported < 9000], [reported, reported, true]);
  }),
);

testUnless(missing, "a worker that dies is an error", () =>
  withWorkers(async (root, watch) => {
    watch.onParcel = (worker) => worker.terminate();
    await assert.rejects(chmodTree(root, "o+w", { onChange: watch.hold }), {
      code: "EIO",
      path: root,
      message: /a worker thread died/,
    });
  }),
);

testUnless(missing, "no worker starts for a small tree, a callback that decides, an adapter, or one thread", () =>
  withWorkers(async (root, watch) => {
    await chmodTree(join(root, "d"), "g+w");
    await chmodTree(root, () => "o+r");
    for (const options of [{ filter: () => true }, { adapter: defaultAdapter }, { threads: 1 }])
      await chmodTree(root, "g+w", { ...options, onError() {} });
    assert.equal(watch.started, 0);
    // A bundle has no worker's file beside it.
    const folder = join(root, "..");
    const [{ result }] = outcomesOf(program("tests/fs/call.ts", folder), folder, "chmodTree", [root, "g-w"]);
    assert.deepEqual(result, { changed: 9002, unchanged: 40 });
  }),
);
