// Each swap is made at the worst moment: after the walk has looked at an entry and before it acts on it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { chmodTree, chmodTreeSync, defaultAdapter } from "modebits/fs";
import { chooseBackend, resolveSystem, runSync, walkTree } from "../../lib/fs/index.ts";
import { ASSUMED_FILE } from "../../lib/fs/stat.ts";
import { inFolder, makeAll, makeDirectory, makeFile, modeOf, openBelow } from "../support/files.ts";
import { compile, NOBODY, withoutCompiler, withoutDescriptors, withoutRoot } from "../support/programs.ts";
import { testUnless } from "../support/test.ts";
import { isNative, WALKS } from "../support/walks.ts";

/** The same walk without descriptors is a plain lstat-then-chmod walk. */
const plainWalk = { ...defaultAdapter, descriptors: undefined };

const LAYOUT = ["up", "up/tree", "up/tree/a", "up/tree/a/b", "up/tree/a/b/file"];
const open = (name) => (home) => chmodSync(join(home, name), 0o777);

const SWAPS = {
  "a file": { share: open("up/tree/a/b"), when: "file", swap: "up/tree/a/b/file" },
  "a directory before it is changed": { share: open("up/tree/a"), when: "b", swap: "up/tree/a/b" },
  "a directory before it is read": { share: open("up/tree/a"), when: "b", swap: "up/tree/a/b", hook: "onChange" },
  "an ancestor of a private directory": { share: open("up/tree"), when: "file", swap: "up/tree/a" },
  "the root": { share: open("up"), when: "a", swap: "up/tree" },
  "an ancestor of the root": { share: open(""), when: "file", swap: "up" },
  "a file in a directory that the change opens": { share() {}, when: "file", swap: "up/tree/a/b/file", change: "g+w" },
  "a file in a directory that the change closes": {
    share: open("up/tree/a/b"),
    when: "file",
    swap: "up/tree/a/b/file",
    change: "go-w,o+r",
  },
  "a file in another user's directory": {
    share: (home) => chownSync(join(home, "up/tree/a/b"), NOBODY, NOBODY),
    when: "file",
    swap: "up/tree/a/b/file",
    missing: withoutRoot,
  },
  "another user's entry in a sticky ancestor": {
    share(home) {
      chmodSync(home, 0o1777);
      chownSync(join(home, "up"), NOBODY, NOBODY);
    },
    when: "file",
    swap: "up",
    missing: withoutRoot,
  },
};

/** Whether the walk changed anything in a look-alike tree, to which the swapped-in link leads. */
function escapes(
  changeTree,
  adapter,
  { share, when, swap, hook = "filter", change = "u+s" },
  options = { requireGuarantee: false },
) {
  return inFolder(async (folder) => {
    const [home, outside] = ["home", "outside"].map((side) => makeDirectory(join(folder, side), 0o700));
    for (const side of [home, outside]) {
      for (const name of LAYOUT) (name.endsWith("file") ? makeFile : makeDirectory)(join(side, name), 0o700);
    }
    share(home);
    let swaps = 0;
    const swapIn = ({ path }) => {
      if (path.endsWith(`/${when}`) && swaps++ === 0) {
        renameSync(join(home, swap), join(folder, "moved"));
        symlinkSync(join(outside, swap), join(home, swap));
      }
      return true;
    };
    await changeTree(join(home, "up/tree"), change, { adapter, ...options, [hook]: swapIn });
    if (options.requireGuarantee === false) assert.equal(swaps, 1);
    return LAYOUT.some((name) => modeOf(join(outside, name)) !== 0o700);
  });
}

for (const [name, swap] of Object.entries(SWAPS)) {
  testUnless(
    withoutDescriptors ?? swap.missing,
    `swapping ${name} for a link misleads a plain walk, and not ours`,
    async () => {
      for (const changeTree of [chmodTree, chmodTreeSync]) {
        assert.equal(await escapes(changeTree, plainWalk, swap), true);
        for (const adapter of Object.values(WALKS)) assert.equal(await escapes(changeTree, adapter, swap), false);
      }
    },
  );

  testUnless(withoutRoot, `root's walk by path stays out of a tree in which ${name} could be swapped`, async () => {
    const errors = [];
    assert.equal(await escapes(chmodTree, plainWalk, swap, { onError: (error) => errors.push(error) }), false);
    assert.equal(errors.length, 1);
    assert.match(errors[0].message, /another user can change .* --no-require-guarantee.*\(EPERM\)$/);
  });
}

testUnless(withoutDescriptors, "a file that becomes a link after it was listed is left alone", () =>
  inFolder((folder) => {
    const [root, outside] = [makeDirectory(join(folder, "tree"), 0o777), makeFile(join(folder, "outside"), 0o600)];
    const file = makeFile(join(root, "file"), 0o600);
    const listSync = (path) => {
      const names = [...defaultAdapter.listSync(path)];
      renameSync(file, join(folder, "moved"));
      symlinkSync(outside, file);
      return names;
    };
    assert.deepEqual(chmodTreeSync(root, "a+r", { adapter: { ...defaultAdapter, listSync } }), {
      changed: 0,
      unchanged: 1,
    });
    assert.equal(modeOf(outside), 0o600);
  }),
);

testUnless(
  withoutDescriptors,
  "a file goes without its stat only where a link in its place would not be followed",
  async () => {
    for (const isShared of [false, true]) {
      await inFolder((folder) => {
        const root = makeAll(join(folder, "tree"), { "./": isShared ? 0o777 : 0o700, file: 0o600, "d/": 0o700 });
        const outside = makeFile(join(folder, "outside"), 0o600);
        symlinkSync(outside, join(root, "link"));
        const assumed = [];
        const visit = (entry) => {
          if (entry.stat === ASSUMED_FILE) assumed.push(entry.name);
          if (!entry.isRegularFile) return;
          if (isShared) renameSync(join(root, "link"), entry.path);
          entry.setMode(0o644, () => {});
        };
        const settings = {
          backend: chooseBackend(resolveSystem(undefined)),
          recursive: true,
          preserveRoot: true,
          skipsStatOfFiles: true,
        };
        runSync(walkTree(root, settings, visit, ({ hasVanished }) => assert.ok(hasVanished)));
        assert.deepEqual([assumed, modeOf(outside)], [isNative(undefined) || !isShared ? ["file"] : [], 0o600]);
      });
    }
  },
);

testUnless(
  withoutDescriptors,
  "a directory that another takes the place of is not entered as if it were the first, and is not skipped in silence",
  async () => {
    for (const adapter of Object.values(WALKS)) {
      await inFolder((folder) => {
        const root = makeAll(join(folder, "tree"), { "./": 0o777, "d/": 0o700, "d/own": 0o600 });
        const other = makeAll(join(folder, "other"), { key: 0o600 });
        const onChange = ({ path }) => {
          if (path !== join(root, "d")) return;
          renameSync(path, join(folder, "moved"));
          renameSync(other, path);
        };
        const codes = [];
        chmodTreeSync(root, "u+s", { adapter, onChange, onError: ({ code }) => codes.push(code) });
        // The pinned walk holds the first directory, and finishes it where it has gone.
        assert.deepEqual(
          [codes, modeOf(join(folder, "moved/own"))],
          isNative(adapter) ? [["ESTALE"], 0o600] : [[], 0o4600],
        );
        assert.deepEqual([modeOf(join(root, "d/key")), openBelow(folder)], [0o600, []]);
      });
    }
  },
);

testUnless(
  withoutDescriptors ?? withoutCompiler,
  "while another process keeps swapping a file and a directory for links, nothing outside changes",
  () =>
    inFolder(async (folder) => {
      const entries = { "./": 0o777, file: [0o600, "#!"], "dir/": 0o700, "dir/key": 0o600 };
      const [root, outside] = ["tree", "outside"].map((side) => makeAll(join(folder, side), entries));
      for (const name of ["file", "dir"]) symlinkSync(join(outside, name), join(root, `${name}-link`));
      const swapper = spawn(compile("swap", folder), ["file", "file-link", "dir", "dir-link"], {
        cwd: root,
        stdio: "ignore",
      });
      const outsideModes = () => ["file", "dir", "dir/key"].map((name) => modeOf(join(outside, name)));
      const race = (adapter, rounds) => {
        for (let round = 0; round < rounds && `${outsideModes()}` === `${[0o600, 0o700, 0o600]}`; round++) {
          chmodTreeSync(root, 0o776 + (round % 2), {
            adapter,
            ...(adapter === plainWalk && { requireGuarantee: false, onError() {} }),
          });
        }
        return outsideModes();
      };
      try {
        for (const adapter of Object.values(WALKS)) assert.deepEqual(race(adapter, 3000), [0o600, 0o700, 0o600]);
        assert.notDeepEqual(race(plainWalk, 300_000), [0o600, 0o700, 0o600], "the race is real");
      } finally {
        swapper.kill();
        await once(swapper, "exit");
      }
    }),
);
