// A root job gives a user their folder, while that user tries to be given root's file too.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, lstatSync, renameSync, symlinkSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { defaultAdapter } from "modebits/fs";
import { fixTreeSync } from "modebits/rules";
import { execute, openBelow } from "../support/files.ts";
import { describeTree, failuresOf, testAsRoot } from "../support/owners.ts";
import { compile, withoutCompiler } from "../support/programs.ts";
import { isNative, WALKS } from "../support/walks.ts";

const CONFIG = { rules: [{ owner: 5001, mode: "u+x" }] };
const SET_UP =
  "rm -rf tree outside moved; text {tree,outside}/{file,dir/key}; chmod -R go= tree outside; chown 5001 tree";
const UNTOUCHED = ["dir 700 0:0", "dir/key 600 0:0", "file 600 0:0"];

/** A plain lstat-then-chown walk. */
const PLAIN = { adapter: { ...defaultAdapter, descriptors: undefined }, requireGuarantee: false };

/** Fixes the tree, and calls `swap` once the walk has looked at its entry number `count`, before it acts on it. */
function fixWithSwap(cwd, options, count, swap) {
  fixTreeSync(join(cwd, "tree"), CONFIG, { ...options, onError() {}, onProgress: (seen) => seen === count && swap() });
  return describeTree(join(cwd, "outside"));
}

const SWAPS = {
  "a file for a symbolic link": ["file", "file", symlinkSync],
  "a file for a hard link": ["file", "file", linkSync],
  "a directory for a symbolic link": ["dir", "dir", symlinkSync],
  "a directory for a hard link": ["dir", "file", linkSync],
};

for (const [title, [name, target, link]] of Object.entries(SWAPS)) {
  testAsRoot(`swapping ${title} at any moment gives away nothing outside`, (cwd, sh) => {
    const swap = () => {
      renameSync(join(cwd, "tree", name), join(cwd, "moved"));
      link(join(cwd, "outside", target), join(cwd, "tree", name));
    };
    const outcomesFor = (options) =>
      [1, 2, 3, 4].map((count) => {
        sh(SET_UP);
        return fixWithSwap(cwd, options, count, swap);
      });
    for (const adapter of Object.values(WALKS)) assert.deepEqual(outcomesFor({ adapter }), Array(4).fill(UNTOUCHED));
    assert.deepEqual(openBelow(cwd), []);
    if (name === target)
      assert.notDeepEqual(outcomesFor(PLAIN), Array(4).fill(UNTOUCHED), "the swap misleads a plain walk");
  });
}

testAsRoot(
  "a directory that becomes a hard link while its subdirectory changes hands gives away nothing",
  (cwd, sh) => {
    for (const adapter of Object.values(WALKS)) {
      sh(`${SET_UP}; mkdir tree/dir/sub`);
      const onDifference = ({ path }) => path === "dir/sub" && sh("mv tree/dir moved; ln outside/file tree/dir");
      fixTreeSync(join(cwd, "tree"), CONFIG, { adapter, onDifference, onError() {} });
      assert.deepEqual(
        [describeTree(join(cwd, "outside")), lstatSync(join(cwd, "tree/dir")).isFile()],
        [UNTOUCHED, true],
      );
    }
  },
);

testAsRoot(
  "a hard link that is removed between the open and the count is not taken for the only name",
  async (cwd, sh) => {
    sh(`${SET_UP}; ln outside/file tree/bait`);
    const real = defaultAdapter.descriptors();
    const open = (path, follow) => {
      const descriptor = real.open(path, follow);
      if (path.endsWith("/bait")) unlinkSync(path);
      return descriptor;
    };
    const adapter = { ...defaultAdapter, descriptors: () => ({ ...real, open }) };
    assert.deepEqual(await failuresOf((options) => fixTreeSync(join(cwd, "tree"), CONFIG, { ...options, adapter })), [
      "bait ESTALE",
    ]);
    assert.deepEqual(describeTree(join(cwd, "outside")), UNTOUCHED);
  },
);

testAsRoot("the native walk counts a file's links again once it has opened it", async (cwd, sh) => {
  sh(`${SET_UP}; rm -r tree/dir`);
  const onProgress = (seen) => seen === 2 && sh("ln tree/file moved");
  const failures = await failuresOf((options) => fixTreeSync(join(cwd, "tree"), CONFIG, { ...options, onProgress }));
  // The other walk has opened the file and counted before the link is made.
  assert.deepEqual(failures, isNative(undefined) ? ["file ESTALE"] : []);
});

testAsRoot("a name counts once, even if its directory is moved so that the walk comes to it twice", (cwd, sh) => {
  for (const adapter of Object.values(WALKS)) {
    sh(`${SET_UP}; rm -r tree/*; mkdir tree/a tree/b`);
    const [first, second] = defaultAdapter.listSync(join(cwd, "tree"));
    sh(`ln outside/file tree/${first}/bait`);
    assert.deepEqual(
      fixWithSwap(cwd, { adapter }, 3, () => sh(`mv -T tree/${first} tree/${second}`)),
      UNTOUCHED,
    );
  }
});

testAsRoot(
  "where anyone may link to any file, hard links in another user's directory do not change hands",
  async (cwd, sh) => {
    for (const [setting, expected] of [
      ["0", ["file EMLINK", "twin EMLINK"]],
      ["1", []],
    ]) {
      sh(`${SET_UP}; ln tree/file tree/twin`);
      const readAtSync = (path, ...range) =>
        path === "/proc/sys/fs/protected_hardlinks"
          ? new TextEncoder().encode(setting)
          : defaultAdapter.readAtSync(path, ...range);
      const adapter = { ...defaultAdapter, readAtSync };
      assert.deepEqual(
        await failuresOf((options) => fixTreeSync(join(cwd, "tree"), CONFIG, { ...options, adapter })),
        expected,
      );
    }
  },
);

testAsRoot(
  "while another process keeps linking an outside file in, it is never given away, as chown -R gives it",
  async (cwd, sh) => {
    sh(`${SET_UP}; rm -r tree/*`);
    const linker = spawn(compile("relink", cwd), ["outside/file", "tree/bait"], { cwd, stdio: "ignore" });
    const isStolen = () => lstatSync(join(cwd, "outside/file")).uid !== 0;
    const race = (rounds, giveAway) => {
      for (let round = 0; round < rounds && !isStolen(); round++) giveAway();
      return isStolen();
    };
    try {
      for (const adapter of Object.values(WALKS)) {
        assert.equal(
          race(Number(process.env.RUNS ?? 2000), () =>
            fixTreeSync(join(cwd, "tree"), CONFIG, { adapter, onError() {} }),
          ),
          false,
        );
      }
      assert.equal(
        race(10_000, () => execute("chown", ["-R", "5001", join(cwd, "tree")])),
        true,
        "the race is real",
      );
    } finally {
      linker.kill();
      await once(linker, "exit");
    }
  },
  withoutCompiler,
);
