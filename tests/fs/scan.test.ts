import assert from "node:assert/strict";
import { chmodSync, renameSync, statSync, symlinkSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import * as files from "modebits/fs";
import { failingWith, inFolder, makeAll, modeOf, openBelow } from "../support/files.ts";
import { withoutDescriptors } from "../support/programs.ts";
import { testUnless } from "../support/test.ts";
import { formsOf } from "../support/walks.ts";

const { chmod, chmodSync: chmodNow, chmodTree, chmodTreeSync, defaultAdapter, scanTree, scanTreeSync } = files;

function inTree(body) {
  return inFolder((folder) => {
    const root = makeAll(join(folder, "tree"), { "./": 0o770, "a/": 0o770, "a/run.sh": 0o600, f: 0o640 });
    symlinkSync("a", join(root, "link"));
    return body(root);
  });
}

async function collect(entries) {
  const found = [];
  for await (const entry of entries) found.push(entry);
  return found;
}

for (const [form, scan] of formsOf({ scanTree, scanTreeSync }, 1)) {
  test(`${form} gives each entry, a directory before its own, and follows no link`, () =>
    inTree(async (root) => {
      const found = await collect(await scan(root));
      const paths = found.map(({ relativePath }) => relativePath);
      assert.deepEqual(found.map(({ relativePath, type }) => `${relativePath}:${type}`).sort(), [
        ":directory",
        "a/run.sh:file",
        "a:directory",
        "f:file",
        "link:symlink",
      ]);
      assert.deepEqual([paths[0], paths[paths.indexOf("a") + 1]], ["", "a/run.sh"]);
      const { uid, gid } = statSync(root);
      const expected = {
        path: `${root}/a/run.sh`,
        relativePath: "a/run.sh",
        name: "run.sh",
        type: "file",
        mode: 0o600,
        uid,
        gid,
        depth: 2,
      };
      assert.deepEqual(found[paths.indexOf("a/run.sh")], expected);
      assert.equal(
        (await collect(await scan(`${root}/`, { filter: ({ relativePath }) => relativePath !== "a" }))).length,
        3,
      );
    }));

  testUnless(
    withoutDescriptors,
    `${form} reads no further than it is asked, and leaving the loop frees every descriptor`,
    () =>
      inTree(async (root) => {
        for await (const { name } of await scan(root)) {
          if (name === "a") makeAll(root, { "a/late": 0o600 });
          if (name !== "late") continue;
          assert.notDeepEqual(openBelow(root), []);
          chmodSync(root, 0o700);
          break;
        }
        assert.deepEqual([openBelow(root), modeOf(root)], [[], 0o700]);
      }),
  );

  test(`${form} handles failures, signals and bad options as chmodTree does`, () =>
    inTree(async (root) => {
      const adapter = { ...defaultAdapter, listSync: failingWith("EIO") };
      await assert.rejects(collect(await scan(root, { adapter })), { name: "AggregateError", code: "EIO", path: root });
      const codes = [];
      assert.equal((await collect(await scan(root, { adapter, onError: ({ code }) => codes.push(code) }))).length, 1);
      assert.deepEqual(codes, ["EIO"]);
      await assert.rejects(collect(await scan(root, { signal: AbortSignal.abort() })), { name: "AbortError" });
      for (const options of [
        { signal: new AbortController() },
        { filter() {} },
        { filter: async () => true },
        { dryRun: true },
      ]) {
        await assert.rejects(collect(await scan(root, options)), { code: "INVALID_OPTION" });
      }
      const unsafe = { adapter: { ...defaultAdapter, descriptors: undefined }, requireGuarantee: true };
      await assert.rejects(collect(await scan(root, unsafe)), { code: "UNSUPPORTED" });
    }));
}

for (const [form, changeTree] of formsOf({ chmodTree, chmodTreeSync })) {
  test(`${form} takes a function, and clauses for directories and files`, () =>
    inTree(async (root) => {
      const choose = ({ name, type }) => (name.endsWith(".sh") ? "u+x" : type === "directory" ? 0o750 : undefined);
      assert.deepEqual(await changeTree(root, choose), { changed: 3, unchanged: 1 });
      const modes = () => ["", "a/run.sh", "f"].map((name) => modeOf(join(root, name)));
      assert.deepEqual(modes(), [0o750, 0o700, 0o640]);
      await assert.rejects(
        changeTree(root, async () => 0o600),
        { code: "INVALID_INPUT", message: /Promise/ },
      );
      await changeTree(root, " D775,F644\n");
      assert.deepEqual(modes(), [0o775, 0o644, 0o644]);
    }));
}

for (const [form, change] of formsOf({ chmod, chmodSync: chmodNow })) {
  test(`${form} can refuse a link, and takes a change as a setting spells it`, () =>
    inTree(async (root) => {
      const refusing = { followSymlinks: false };
      for (const path of [`${root}/link`, `${root}/link/`])
        await assert.rejects(change(path, 0o755, refusing), { code: "ELOOP", path });
      await assert.rejects(change(`${root}/none`, 0o755, refusing), { code: "ENOENT" });
      assert.deepEqual([modeOf(`${root}/a`), openBelow(root)], [0o770, []]);
      for (const text of ["0o755", "755\n", " 0O755 "]) {
        chmodSync(`${root}/f`, 0o640);
        assert.deepEqual(await change(`${root}/f`, text, refusing), { path: `${root}/f`, before: 0o640, after: 0o755 });
      }
      await assert.rejects(change(root, " 0o758"), { code: "INVALID_TEXT", position: 5 });
    }));

  test(`${form} changes an open file, whatever has become of its name`, () =>
    inTree(async (root) => {
      const file = await open(`${root}/f`);
      try {
        makeAll(root, { other: 0o600 });
        renameSync(`${root}/f`, `${root}/moved`);
        const { before, after } = await change(file, "u+x");
        assert.deepEqual(
          [before, after, modeOf(`${root}/moved`), await files.readMode(file)],
          [0o640, 0o740, 0o740, 0o740],
        );
        assert.equal((await change({ fd: file.fd, path: `${root}/other` }, "u+x")).after, 0o700);
        const stubbed = { ...defaultAdapter, chmod: async () => {}, chmodSync() {} };
        assert.equal((await change(file, 0o600, { adapter: stubbed })).after, 0o740);
      } finally {
        await file.close();
      }
      await assert.rejects(change({ fd: -1 }, 0o600), { code: "INVALID_INPUT" });
      await assert.rejects(change({ fd: 1_000_000 }, 0o600), { code: "EBADF" });
    }));
}

testUnless(withoutDescriptors, "a file that becomes a link after chmod has looked at it does not lead outside", () =>
  inTree(async (root) => {
    const [path, key] = [`${root}/f`, `${root}/a/run.sh`];
    const swapFirst = (target, mode) => {
      renameSync(path, `${root}/moved`);
      symlinkSync(key, path);
      defaultAdapter.chmodSync(target, mode);
    };
    await chmod(path, 0o755, { followSymlinks: false, adapter: { ...defaultAdapter, chmodSync: swapFirst } });
    assert.deepEqual([modeOf(key), modeOf(`${root}/moved`)], [0o600, 0o755]);
  }),
);
