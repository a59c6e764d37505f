import assert from "node:assert/strict";
import { rmSync, statSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { test } from "node:test";
import { chmodTree, chmodTreeSync, defaultAdapter } from "modebits/fs";
import { failingWith, inFolder, makeDirectory, makeFile, modeOf, openBelow } from "../support/files.ts";
import { withoutDescriptors } from "../support/programs.ts";
import { testUnless } from "../support/test.ts";
import { formsOf, portableAdapter } from "../support/walks.ts";

const NAMES = ["", "a", "a/deep", "a/deep/f", "a/f", "f"];

/** Runs `body` on a small tree whose directories have `mode`. */
function inTree(body, mode = 0o700) {
  return inFolder((folder) => {
    const root = join(folder, "tree");
    for (const name of NAMES)
      name.endsWith("f") ? makeFile(join(root, name), 0o600) : makeDirectory(join(root, name), mode);
    symlinkSync("nowhere", join(root, "dangling"));
    return body(root, () => NAMES.map((name) => modeOf(join(root, name))));
  });
}

for (const [form, changeTree] of formsOf({ chmodTree, chmodTreeSync })) {
  test(`${form} takes a change for files, for directories, or both`, () =>
    inTree(async (root, modes) => {
      assert.deepEqual(await changeTree(root, { files: 0o644, directories: "a+rx" }), { changed: 6, unchanged: 0 });
      assert.deepEqual(await changeTree(root, { directories: 0o750 }), { changed: 3, unchanged: 3 });
      assert.deepEqual(modes(), [0o750, 0o750, 0o750, 0o644, 0o644, 0o644]);
      assert.deepEqual(await changeTree(join(root, "f"), "u+x"), { changed: 1, unchanged: 0 });
    }));

  test(`${form} writes nothing on a second run, or with dryRun`, () =>
    inTree(async (root) => {
      const adapter = { ...defaultAdapter, chmodSync: () => assert.fail("written") };
      const [foreseen, done] = [[], []];
      const dry = await changeTree(root, "g+rX", {
        adapter,
        dryRun: true,
        onChange: (change) => foreseen.push(change),
      });
      assert.deepEqual(await changeTree(root, "g+rX", { onChange: (change) => done.push(change) }), dry);
      assert.deepEqual(foreseen, done);
      assert.deepEqual(done[0], { path: root, before: 0o700, after: 0o750 });
      assert.deepEqual(await changeTree(root, "g+rX", { adapter }), { changed: 0, unchanged: 6 });
    }));

  test(`${form} skips what filter refuses, and all below it`, () =>
    inTree(async (root, modes) => {
      const seen = [];
      await changeTree(root, "g+r", { filter: (entry) => seen.push(entry) && entry.name !== "deep" });
      assert.deepEqual(modes(), [0o740, 0o740, 0o700, 0o600, 0o640, 0o640]);
      const { uid, gid } = statSync(root);
      const place = { path: join(root, "a/deep"), relativePath: "a/deep", name: "deep", depth: 2 };
      const deep = { ...place, type: "directory", mode: 0o700, uid, gid };
      assert.deepEqual([seen.length, seen[0].name, seen.find((entry) => entry.name === "deep")], [5, "tree", deep]);
    }));

  test(`${form} goes on after failures, then throws them together unless onError took them`, () =>
    inTree(async (root, modes) => {
      const chmodSync = (path, mode) => {
        if (statSync(path).isFile()) failingWith("EROFS")();
        defaultAdapter.chmodSync(path, mode);
      };
      const adapter = { ...defaultAdapter, chmodSync };
      await assert.rejects(changeTree(root, "g+r", { adapter }), (error) => {
        assert.ok(error instanceof AggregateError);
        assert.match(error.message, /^Cannot change the mode of .*Read-only file system \(EROFS\); and 2 more failed$/);
        assert.deepEqual([error.code, error.path, error.changed], ["EROFS", error.errors[0].path, 3]);
        assert.deepEqual(error.errors.map(({ path }) => relative(root, path)).sort(), ["a/deep/f", "a/f", "f"]);
        return true;
      });
      assert.deepEqual(modes(), [0o740, 0o740, 0o740, 0o600, 0o600, 0o600]);
      const taken = [];
      assert.deepEqual(await changeTree(root, "g+r", { adapter, onError: (error) => taken.push(error.code) }), {
        changed: 0,
        unchanged: 3,
      });
      assert.deepEqual(taken, ["EROFS", "EROFS", "EROFS"]);
      await assert.rejects(changeTree(join(root, "missing"), "g+r"), { name: "AggregateError", code: "ENOENT" });
    }));

  test(`${form} refuses bad input before it changes anything`, () =>
    inTree(async (root, modes) => {
      const before = modes();
      const changes = [{}, { file: 0o644 }, { files: "u+z", directories: 0o755 }, "-rw-r--r--", undefined];
      for (const change of changes) await assert.rejects(changeTree(root, change), { name: "ModebitsError" });
      for (const options of [
        { dryrun: true },
        { dryRun: "false" },
        { preserveRoot: 0 },
        { filter: async () => false },
        { filter() {} },
        { signal: new AbortController() },
        { threads: 1 },
      ]) {
        await assert.rejects(changeTree(root, "a+r", options), { code: "INVALID_OPTION" });
      }
      await assert.rejects(changeTree(root, "a+r", { signal: AbortSignal.abort() }), { name: "AbortError" });
      assert.deepEqual(modes(), before);
    }));

  test(`${form} guards the root of a file system, however it is spelt`, async () => {
    const written = [];
    const stat = () => ({ mode: written.length > 0 ? 0o040700 : 0o040755, uid: 0, dev: 1, ino: 2 });
    const plain = {
      statSync: stat,
      realPathSync: () => "/",
      listSync: () => [],
      chmodSync: (path) => written.push(path),
    };
    const pinning = {
      ...plain,
      descriptors: () => ({ user: 0, open: () => 99, pathOf: () => "pinned", stat, close() {} }),
    };
    for (const adapter of [plain, pinning]) {
      await assert.rejects(changeTree("fake/..", 0o700, { adapter }), { code: "PRESERVED_ROOT", input: "fake/.." });
      assert.deepEqual(written, []);
      assert.deepEqual(await changeTree("fake/..", 0o700, { adapter, preserveRoot: false }), {
        changed: 1,
        unchanged: 0,
      });
      assert.equal(written.splice(0).length, 1);
    }
  });

  test(`${form} reports each name that the runtime has mangled`, () =>
    inTree(async (root) => {
      // As Deno lists two names that differ only in a byte that is not UTF-8.
      const adapter = { ...defaultAdapter, list: undefined, listSync: () => ["x\ufffd", "x\ufffd", "f"] };
      const failures = [];
      const onError = ({ code, path }) => failures.push([code, relative(root, path)]);
      assert.deepEqual(await changeTree(root, "g+r", { adapter, onError }), { changed: 2, unchanged: 0 });
      assert.deepEqual(failures, [
        ["EILSEQ", "x\ufffd"],
        ["EILSEQ", "x\ufffd"],
      ]);
    }));

  testUnless(withoutDescriptors, `${form} uses descriptors below a root whose real path it cannot learn`, () =>
    inTree(async (root, modes) => {
      const chmodSync = (path, mode) => {
        assert.match(path, /^\/proc\/\d+\/fd\/\d+$/);
        defaultAdapter.chmodSync(path, mode);
      };
      const adapter = { ...defaultAdapter, chmodSync, realPathSync: failingWith("ENAMETOOLONG") };
      await changeTree(root, "g+r", { adapter });
      assert.deepEqual(modes(), [0o740, 0o740, 0o740, 0o640, 0o640, 0o640]);
    }),
  );

  testUnless(withoutDescriptors, `${form} stays out of a shared directory for which it has no descriptor left`, () =>
    inTree(async (root, modes) => {
      const real = defaultAdapter.descriptors();
      const open = (path, follow) => (path === root ? real.open(path, follow) : failingWith("EMFILE")());
      const adapter = { ...defaultAdapter, descriptors: () => ({ ...real, open }) };
      defaultAdapter.chmodSync(join(root, "a"), 0o707);
      await assert.rejects(changeTree(root, "g+r", { adapter }), { code: "EMFILE", path: join(root, "a") });
      assert.deepEqual(modes(), [0o740, 0o747, 0o700, 0o600, 0o600, 0o640]);
    }),
  );

  for (const [kind, mode] of [
    ["private", 0o700],
    ["shared", 0o777],
  ]) {
    test(`${form} passes over what vanishes from a ${kind} tree`, async () => {
      for (const hook of ["filter", "onChange"]) {
        await inTree(async (root) => {
          const vanish = ({ path }) => {
            if (path !== root)
              for (const name of ["a", "f"]) rmSync(join(root, name), { recursive: true, force: true });
            return true;
          };
          assert.ok((await changeTree(root, "u+s", { [hook]: vanish })).changed <= 2);
        }, mode);
      }
    });

    testUnless(withoutDescriptors, `${form} leaks no descriptor from a ${kind} tree on success, failure or abort`, () =>
      inTree(async (root) => {
        const open = () => openBelow(root);
        let most = 0;
        await changeTree(root, "u+s", {
          adapter: portableAdapter,
          onChange: () => {
            most = Math.max(most, open().length);
          },
        });
        assert.equal(most, kind === "shared" ? 4 : 1, "descriptors are paid for only below shared directories");

        const controller = new AbortController();
        const atDepth = (action) => ({ filter: ({ depth }) => depth < 2 || action() || true });
        await assert.rejects(
          changeTree(
            root,
            "u-s",
            atDepth(() => assert.fail("callback")),
          ),
          /callback/,
        );
        const options = { ...atDepth(() => controller.abort("stop")), signal: controller.signal };
        await assert.rejects(changeTree(root, "u-s", options), (reason) => reason === "stop");
        const failing = failingWith("EIO");
        const descriptors = () => ({ ...defaultAdapter.descriptors(), stat: failing });
        for (const calls of [{ descriptors }, { chmodSync: failing }, { listSync: failing, list: undefined }]) {
          await assert.rejects(changeTree(root, "g+s", { adapter: { ...defaultAdapter, ...calls } }), { code: "EIO" });
        }
        assert.deepEqual(open(), []);
      }, mode),
    );
  }
}

test("chmodTree lets timers run between slices of work, so that a signal can stop it while it lists or changes", async () => {
  for (const kind of ["listed", "written"]) {
    const calls = { listed: 0, written: 0 };
    function* endless() {
      for (; ; calls.listed++) yield "name";
    }
    // Endless directories: only an abort from the event loop can end these walks.
    const adapter = {
      statSync: (path) => ({ mode: 0o040755, uid: 0, dev: 1, ino: path.length }),
      listSync: kind === "listed" ? endless : () => ["name"],
      realPathSync: (path) => `/${path}`,
      chmodSync: () => calls.written++,
    };
    const controller = new AbortController();
    const seen = new Set();
    const timer = setInterval(() => seen.add(calls[kind]).size > 3 && controller.abort(), 1);
    try {
      await assert.rejects(chmodTree("fake", 0o700, { adapter, signal: controller.signal }), { name: "AbortError" });
    } finally {
      clearInterval(timer);
    }
    assert.equal(seen.size, 4, "the timer saw the work advance three times");
    assert.equal(calls[kind], [...seen].at(-1), "nothing was done after the abort");
  }
});
