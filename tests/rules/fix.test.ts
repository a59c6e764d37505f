// What a fix does on real systems that could make it expose something, or report what is not so.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, linkSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { defaultAdapter } from "modebits/fs";
import { checkTreeSync, fixTreeSync } from "modebits/rules";
import { execute, failingWith, inFolder, makeAll, modeOf, runtime } from "../support/files.ts";
import {
  compile,
  outcomesOf,
  program,
  programAsNobody,
  runCommand,
  withMounts,
  withoutCompiler,
  withoutDescriptors,
  withoutMounts,
  withoutRoot,
} from "../support/programs.ts";
import { slowTest, testUnless } from "../support/test.ts";
import { build } from "../support/trees.ts";
import { recordingAdapter, WALKS } from "../support/walks.ts";

const OPEN_DIRECTORIES_AND_CLOSE_KEYS = {
  rules: [
    { type: "directory", mode: "go+rx" },
    { match: "*.pem", mode: "go=" },
  ],
};

/** `count` directories, each with `files` files, and whatever `more` makes in it. */
function wideTree(path, count, files, more = ":") {
  return build(
    path,
    `mkdir {1..${count}}; for d in *; do cd $d; for f in {1..${files}}; do : >$f; done; ${more}; cd ..; done`,
  );
}

function failuresOf(action) {
  const failures = [];
  const result = action(({ code, path }) => failures.push(`${code} ${path.split("/tree/")[1]}`));
  return { failures: failures.sort(), fixed: result.differences.map(({ path }) => path) };
}

testUnless(withoutRoot, "in a large tree, no directory that its owner cannot list is opened up", () =>
  inFolder((folder) => {
    const command = programAsNobody("tests/fs/call.ts", folder);
    const root = wideTree(
      join(folder, "tree"),
      100,
      300,
      "mkdir sub; : >sub/key.pem; chmod 644 sub/key.pem; chmod 300 sub",
    );
    execute("chown", ["-R", "nobody", root]);
    const [{ errors }] = outcomesOf(command, folder, "fixTree", [root, OPEN_DIRECTORIES_AND_CLOSE_KEYS]);
    const count = (wanted) => errors.filter(({ code }) => code === wanted).length;
    assert.deepEqual([count("EACCES"), count("ECANCELED")], [100, 100]);
    assert.equal(execute("find", [root, "-name", "sub", "-printf", "%m\n"]).stdout, "300\n".repeat(100));
  }),
);

slowTest("a large tree needs few descriptors, and on Node little address space", () =>
  inFolder((folder) => {
    const root = wideTree(join(folder, "tree"), 240, 99);
    const after = (setUp) => ["sh", "-c", `${setUp}; exec "$@"`, "sh", ...program("tests/fs/call.ts", folder)];
    const [check] = outcomesOf(after("ulimit -n 100"), folder, "checkTree", [
      root,
      { rules: [{ shebang: true, mode: "a+x" }] },
    ]);
    assert.deepEqual([check.result.checked, check.result.differences], [24_001, []]);
    // Bun and Deno cannot even start under such a limit.
    if (runtime !== "node") return;
    // Node's own need depends on its version, and on how many of its threads get a malloc arena. So it is measured.
    const oneArena = "export MALLOC_ARENA_MAX=1";
    const idle = `"$1" -p 'fs.readFileSync("/proc/self/status", "utf8").match(/VmPeak:\\s*(\\d+)/)[1]'`;
    const limited = after(`set -e; ${oneArena}; idle=$(${idle}); ulimit -v $((idle + 200000))`);
    assert.deepEqual(outcomesOf(limited, folder, "chmodTree", [root, 0o711]), [
      { result: { changed: 24_001, unchanged: 0 } },
    ]);
  }),
);

for (const options of ["xino=off", "xino=on", "index=on"]) {
  testUnless(withoutMounts, `on overlayfs with ${options}, every name of a file in the lower layer is fixed`, () =>
    inFolder((cwd) => {
      const mount =
        withMounts(`mkdir lower upper merged; mount -t tmpfs none lower; mount -t tmpfs none upper; mkdir upper/files upper/work
        cd lower; mkdir -m 702 d; : >a; chmod 666 a; ln a b; ln a d/c; ln a unselected; cd ..
        mount -t overlay none -o lowerdir=lower,upperdir=upper/files,workdir=upper/work,${options} merged`);
      const rules = [
        { except: "unselected", mode: "go-w" },
        { match: "d", mode: "go+rx" },
      ];
      const thenList = ["sh", "-c", '"$@"; cd merged; stat -c %a a b d/c unselected d', "sh"];
      const args = ["fixTree", JSON.stringify(["merged", { rules }])];
      const { stdout, stderr } = runCommand([...mount, ...thenList, ...program("tests/fs/call.ts", cwd)], args, {
        cwd,
      });
      const [outcome, ...modes] = stdout.trim().split("\n");
      assert.deepEqual(modes, ["644", "644", "644", "644", "755"], stderr + outcome);
      assert.deepEqual(
        JSON.parse(outcome).result.differences.map(({ path }) => path),
        ["a", "b", "d", "d/c"],
      );
    }),
  );
}

test("a directory with a hard link to a key opens only after the key is closed, and not if that fails", () =>
  inFolder((folder) => {
    const root = makeAll(join(folder, "tree"), {
      "./": 0o755,
      "pub/": 0o700,
      "sec/": 0o700,
      "sec/key": 0o644,
      "else/": 0o700,
    });
    linkSync(join(root, "sec/key"), join(root, "pub/copy"));
    const config = {
      rules: [
        { match: ["pub", "else"], mode: "755" },
        { match: "key", mode: "600" },
      ],
    };
    const refusing = recordingAdapter(root, [], (name) => name.includes("/"));
    assert.deepEqual(
      failuresOf((onError) => fixTreeSync(root, config, { adapter: refusing, onError })),
      { failures: ["ECANCELED pub", "EPERM pub/copy", "EPERM sec/key"], fixed: ["else"] },
    );
    const writes = [];
    fixTreeSync(root, config, { adapter: recordingAdapter(root, writes) });
    assert.match(`${writes}`, /^(sec\/key|pub\/copy) 600,pub 755$/);
  }));

test("an entry that cannot be told from others is a failure, and waits for no later pass", () =>
  inFolder((folder) => {
    const root = makeAll(join(folder, "tree"), { "./": 0o755, "d/": 0o700, "key.pem": 0o644 });
    linkSync(join(root, "key.pem"), join(folder, "twin"));
    const statSync = (path, follow) => {
      const { mode, nlink } = defaultAdapter.statSync(path, follow);
      return { mode, nlink, uid: 0, dev: 1, ino: 2 ** 60 };
    };
    const adapter = { ...defaultAdapter, descriptors: undefined, statSync, inodeSync: failingWith("EIO") };
    assert.deepEqual(
      failuresOf((onError) => fixTreeSync(root, OPEN_DIRECTORIES_AND_CLOSE_KEYS, { adapter, onError })),
      { failures: ["EIO d", "EIO key.pem"], fixed: [] },
    );
  }));

test("a directory keeps its sticky bit until all in it is done", () =>
  inFolder((folder) => {
    const root = makeAll(join(folder, "tree"), { "d/": 0o1777, "d/f": 0o666 });
    const writes = [];
    fixTreeSync(root, { rules: [{ match: "d/**", mode: "D0770,F600" }] }, { adapter: recordingAdapter(root, writes) });
    assert.deepEqual(writes, ["d 1770", "d/f 600", "d 770"]);
  }));

test("nothing gains a right below a directory that could not be closed, or looked for", () =>
  inFolder((folder) => {
    const root = makeAll(join(folder, "tree"), { "d/": 0o755, "d/gains": 0o600, "d/loses": 0o666, other: 0o600 });
    const config = {
      rules: [
        { type: "file", mode: "644" },
        { match: "d", mode: "700" },
      ],
    };
    const refusing = recordingAdapter(root, [], (name) => name === "d");
    assert.deepEqual(
      failuresOf((onError) => fixTreeSync(root, config, { adapter: refusing, onError })),
      { failures: ["ECANCELED d/gains", "EPERM d"], fixed: ["d/loses", "other"] },
    );
    let looks = 0;
    const statSync = (path, follow) =>
      (path === join(root, "d") && looks++ === 0 ? failingWith("EIO") : defaultAdapter.statSync)(path, follow);
    const options = { adapter: { ...defaultAdapter, statSync }, paths: ["d", "d/gains"] };
    assert.deepEqual(
      failuresOf((onError) => fixTreeSync(root, config, { ...options, onError })),
      { failures: ["ECANCELED d/gains", "EIO d"], fixed: [] },
    );
  }));

test("what another file replaces between two passes is a failure and is not written, and what is removed is neither", async () => {
  for (const adapter of Object.values(WALKS)) {
    await inFolder((folder) => {
      const root = makeAll(join(folder, "tree"), {
        "./": 0o700,
        "a/": 0o700,
        "b/": 0o700,
        "c/": 0o700,
        x: 0o600,
        y: 0o600,
      });
      const others = makeAll(join(folder, "others"), { "a/": 0o700, "b/": 0o700, x: 0o400, y: 0o400 });
      const config = { rules: [{ match: "*", mode: "D755,F644" }] };
      for (const name of ["x", "y"]) linkSync(join(root, name), join(folder, name));
      // The first report comes in the second pass, for one of the two files.
      let untouched = "";
      const onDifference = ({ path }) => {
        if (untouched) return;
        untouched = path === "x" ? "y" : "x";
        for (const name of ["a", untouched]) renameSync(join(others, name), join(root, name));
        for (const name of ["b", "c"]) rmSync(join(root, name), { recursive: true });
        symlinkSync(join(others, "b"), join(root, "b"));
      };
      const { failures } = failuresOf((onError) => fixTreeSync(root, config, { adapter, onDifference, onError }));
      assert.deepEqual(failures, ["ESTALE a", `ESTALE ${untouched}`]);
      assert.deepEqual([join(root, "a"), join(root, untouched), join(others, "b")].map(modeOf), [0o700, 0o400, 0o700]);
    });
  }
});

testUnless(withoutDescriptors, "every pass starts from the same root, wherever its path has come to lead", async () => {
  for (const adapter of Object.values(WALKS)) {
    await inFolder((folder) => {
      const entries = { "./": 0o700, "d/": 0o700, "d/key.pem": 0o644 };
      const [root, outside] = ["tree", "outside"].map((side) => makeAll(join(folder, side), entries));
      chmodSync(folder, 0o777);
      const onDifference = ({ path }) => {
        if (path !== "d/key.pem") return;
        renameSync(root, join(folder, "moved"));
        symlinkSync(outside, root);
      };
      fixTreeSync(root, OPEN_DIRECTORIES_AND_CLOSE_KEYS, { adapter, onDifference });
      const modes = ["moved", "moved/d", "outside", "outside/d"].map((name) => modeOf(join(folder, name)));
      assert.deepEqual(modes, [0o755, 0o755, 0o700, 0o700]);
    });
  }
});

testUnless(withoutCompiler, "a read waits for another process to give up its lease", () =>
  inFolder(async (folder) => {
    const lease = compile("lease", folder);
    const root = makeAll(join(folder, "tree"), { run: [0o644, "#!"] });
    for (const adapter of Object.values(WALKS)) {
      const holder = spawn(lease, [join(root, "run")], { stdio: ["ignore", "pipe", "inherit"] });
      const exited = once(holder, "exit");
      await once(holder.stdout, "data");
      const { differences } = checkTreeSync(root, { rules: [{ shebang: true, mode: "u+x" }] }, { adapter });
      assert.deepEqual([differences.length, (await exited)[0]], [1, 0]);
    }
  }),
);
