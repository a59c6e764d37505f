import assert from "node:assert/strict";
import { linkSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { defaultAdapter } from "modebits/fs";
import { checkTree, checkTreeSync, fixTree, fixTreeSync, restoreModesSync } from "modebits/rules";
import { execute, inFolder, makeAll, modeOf, withUmask } from "../support/files.ts";
import { outcomesOf, programAsNobody, withoutDescriptors, withoutRoot } from "../support/programs.ts";
import { briefly } from "../support/results.ts";
import { testUnless } from "../support/test.ts";
import { formsOf, recordingAdapter, WALKS, windowsAdapter } from "../support/walks.ts";

const CONFIG = {
  exclude: ["node_modules"],
  rules: [
    { match: "**", mode: "go-w" },
    { match: "dist/**", mode: "D755,F644" },
    { shebang: true, mode: "a+x" },
    { match: [".env", "*.pem", "secrets/**"], mode: "go=" },
  ],
};
const TREE = {
  "./": 0o755,
  "dist/": 0o700,
  "dist/cli": [0o600, "#!/bin/sh"],
  "dist/key.pem": 0o666,
  "lib.rs": [0o644, "#![no_std]"],
  "node_modules/": 0o777,
  "node_modules/x": 0o666,
};
const DIFFERENCES = [
  { path: "dist", before: 0o700, after: 0o755, rules: [0, 1] },
  { path: "dist/cli", before: 0o600, after: 0o755, rules: [0, 1, 2] },
  { path: "dist/key.pem", before: 0o666, after: 0o600, rules: [0, 1, 3] },
];
const UNUSED = [".env", "secrets/**"].map((pattern) => ({ rule: 3, pattern }));

function inTree(body) {
  return inFolder((folder) => {
    const root = makeAll(join(folder, "tree"), TREE);
    symlinkSync("node_modules", join(root, "link"));
    return body(root);
  });
}

const checks = formsOf({ checkTree, checkTreeSync });
for (const [index, [form, fixInForm]] of formsOf({ fixTree, fixTreeSync }).entries()) {
  const [check, fix] = [checks[index][1], fixInForm].map(
    (call) =>
      async (...args) =>
        briefly(await call(...args)),
  );

  test(`${form}: check lists what fix repairs, and what matched nothing`, () =>
    inTree(async (root) => {
      // Opening this would wait for ever.
      execute("mkfifo", ["-m", "644", join(root, "pipe")]);
      const expected = { checked: 6, differences: DIFFERENCES, unused: UNUSED };
      assert.deepEqual([await check(root, CONFIG), await fix(root, CONFIG, { dryRun: true })], [expected, expected]);
      const streamed = [];
      assert.deepEqual((await check(root, CONFIG, { onDifference: (found) => streamed.push(found) })).differences, []);
      assert.deepEqual([streamed.length, await fix(root, CONFIG)], [3, expected]);
      assert.deepEqual(
        [await check(root, CONFIG), modeOf(join(root, "node_modules/x"))],
        [{ ...expected, differences: [] }, 0o666],
      );
      const plain = await withUmask(0o077, () =>
        check(root, { rules: [{ shebang: false, mode: "+wx" }] }, { paths: ["lib.rs", "pipe", "dist/cli"] }),
      );
      assert.deepEqual(plain.differences, [{ path: "lib.rs", before: 0o644, after: 0o755, rules: [0] }]);
    }));

  test(`${form}: paths limit the job, and one that is wrong is never a clean check`, () =>
    inTree(async (root) => {
      const within = (...paths) => check(root, CONFIG, { paths });
      assert.deepEqual(await within(), { checked: 0, differences: [], unused: [] });
      assert.deepEqual(await within("./dist//cli", `${root}/dist/cli`, "link", "node_modules/x"), {
        checked: 1,
        differences: [DIFFERENCES[1]],
        unused: [],
      });
      for (const paths of [
        ["dist/cli", "dist/"],
        [".", "lib.rs"],
      ])
        assert.deepEqual((await within(...paths)).differences, DIFFERENCES);
      for (const path of ["..", "dist/../../x", "/", `${root}2`, ""])
        await assert.rejects(within("dist", path), { code: "INVALID_INPUT" });
      await assert.rejects(within("dist", "gone"), {
        name: "AggregateError",
        code: "ENOENT",
        differences: DIFFERENCES,
      });
      await assert.rejects(within("node_modules/gone"), { code: "ENOENT" });
      await assert.rejects(within("link/x"), { code: "ELOOP" });
      await assert.rejects(check(`${root}/gone`, CONFIG, { paths: [root] }), { code: "ENOENT" });
      assert.equal(
        (await check(`${root}/dist/cli`, { rules: [{ shebang: true, mode: "u+x" }] })).differences[0].path,
        "",
      );
      symlinkSync("tree", `${root}-link`);
      assert.equal((await check(`${root}-link`, CONFIG, { paths: [`${root}/lib.rs`] })).checked, 1);
    }));

  test(`${form}: rules that do not settle, and hard links that disagree, fail and are not written`, () =>
    inTree(async (root) => {
      const unsettled = {
        rules: [
          { match: "lib.rs", mode: "o=g" },
          { match: "lib.rs", mode: "g=u" },
        ],
      };
      linkSync(join(root, "dist/key.pem"), join(root, "dist/twin"));
      for (const walk of [check, fix]) {
        await assert.rejects(walk(root, unsettled), {
          code: "EINVAL",
          message: /do not settle: they make it 0664, and then 0666/,
        });
        await assert.rejects(
          walk(root, CONFIG, { paths: ["dist/key.pem", "dist/twin"] }),
          ({ errors, differences }) => {
            assert.deepEqual([errors.length, differences], [2, []]);
            return /should be 0600, but its hard link "dist\/twin" should be 0644/.test(
              errors.map(({ message }) => message),
            );
          },
        );
      }
      assert.deepEqual([modeOf(join(root, "lib.rs")), modeOf(join(root, "dist/twin"))], [0o644, 0o666]);

      renameSync(join(root, "dist/twin"), join(root, "twin.pem"));
      const agreeing = {
        rules: [
          { match: "dist", mode: "755" },
          { match: "*.pem", mode: "600" },
        ],
      };
      const expected = await check(root, agreeing);
      assert.deepEqual(
        expected.differences.map(({ path }) => path),
        ["dist", "dist/key.pem", "twin.pem"],
      );
      assert.deepEqual(
        [await fix(root, agreeing), await check(root, agreeing)],
        [expected, { ...expected, differences: [] }],
      );
    }));
}

test("nothing is exposed on the way: a file is written once, and its directory opens up after it", async () => {
  const manifest = "./dist type=dir mode=0755\n./dist/key.pem type=file mode=0600\n./dist/cli type=file mode=0755\n";
  for (const repair of [
    (root, options) => fixTreeSync(root, CONFIG, options),
    (root, options) => restoreModesSync(root, manifest, options),
  ]) {
    for (const hasHardLink of [false, true]) {
      await inTree((root) => {
        if (hasHardLink) linkSync(join(root, "dist/key.pem"), join(root, "../outside"));
        defaultAdapter.chmodSync(join(root, "dist"), 0o602);
        const writes = [];
        repair(root, { adapter: recordingAdapter(root, writes) });
        assert.deepEqual(
          [writes[0], writes.slice(1, 3).sort(), ...writes.slice(3)],
          ["dist 700", ["dist/cli 755", "dist/key.pem 600"], "dist 755"],
        );
      });
    }
    await inTree((root) => {
      const adapter = recordingAdapter(root, [], (name) => name.endsWith(".pem"));
      assert.throws(
        () => repair(root, { adapter }),
        ({ errors }) => `${errors.map(({ code }) => code)}` === "EPERM,ECANCELED",
      );
      assert.equal(modeOf(join(root, "dist")), 0o700);
    });
  }
});

test("a fix that the system ignores is a failure, the root of a file system is guarded, and Windows is refused", () =>
  inTree((root) => {
    const ignoring = { ...defaultAdapter, chmodSync() {} };
    assert.throws(() => fixTreeSync(root, CONFIG, { adapter: ignoring }), { code: "ENOTSUP", differences: [] });
    const top = {
      statSync: () => ({ mode: 0o040777, uid: 0, dev: 1, ino: 2 }),
      realPathSync: () => "/",
      chmodSync: assert.fail,
    };
    assert.throws(() => fixTreeSync("fake", CONFIG, { adapter: top }), { code: "PRESERVED_ROOT" });
    assert.throws(() => restoreModesSync("fake", ". type=dir mode=0700\n", { adapter: top }), {
      code: "PRESERVED_ROOT",
    });
    assert.throws(() => checkTreeSync(root, CONFIG, { adapter: windowsAdapter }), {
      code: "UNSUPPORTED",
      message: /cannot be checked on Windows/,
    });
  }));

testUnless(
  withoutRoot,
  "for an ordinary user, what cannot be read is a failure, and a locked directory is repaired",
  () =>
    inFolder((folder) => {
      const command = programAsNobody("tests/fs/call.ts", folder);
      const root = makeAll(join(folder, "tree"), {
        "./": 0o755,
        "locked/": 0,
        "locked/f": 0o666,
        secret: [0o200, "#!"],
      });
      execute("chown", ["-R", "nobody", root]);
      const call = (name, rule) => outcomesOf(command, folder, name, [root, { rules: [rule] }])[0];
      assert.deepEqual(
        call("checkTree", { shebang: true, mode: "u+x" }).errors.map(({ code }) => code),
        ["EACCES", "EACCES"],
      );
      // The real run gets into the directory, so a dry run must not take its own failure there for a reason to refuse.
      const [dryRun] = outcomesOf(command, folder, "fixTree", [root, { rules: [{ mode: "a+rX" }] }, { dryRun: true }]);
      assert.deepEqual(
        dryRun.errors.map(({ code }) => code),
        ["EACCES"],
      );
      assert.equal(call("fixTree", { mode: "u+rwX,o-w" }).result.differences.length, 3);
      assert.equal(call("fixTree", { match: "locked/**", mode: "400" }).result.differences.length, 2);
    }),
);

/** What a fix makes of two scripts, and of the plain files in a look-alike tree to which a link leads once it has begun. */
function fixWhileSwapping(adapter) {
  return inFolder((folder) => {
    const [root, outside] = Object.entries({ tree: "#!", outside: "plain" }).map(([side, text]) =>
      makeAll(join(folder, side), { "./": 0o770, "d/": 0o700, "d/a": [0o600, text], "d/b": [0o600, text] }),
    );
    const reported = [];
    const onDifference = ({ after }) => {
      if (reported.push(after) > 1) return;
      renameSync(join(root, "d"), join(folder, "moved"));
      symlinkSync(join(outside, "d"), join(root, "d"));
    };
    const rules = [
      { shebang: true, mode: "755" },
      { shebang: false, mode: "644" },
    ];
    fixTreeSync(root, { rules }, { adapter, requireGuarantee: false, onDifference });
    const modesIn = (directory) => ["a", "b"].map((name) => modeOf(join(directory, name))).sort();
    return { reported, inside: modesIn(join(folder, "moved")), outside: modesIn(join(outside, "d")) };
  });
}

testUnless(
  withoutDescriptors,
  "a link that is swapped in leads neither a write nor a shebang's read outside",
  async () => {
    for (const adapter of Object.values(WALKS)) {
      assert.deepEqual(await fixWhileSwapping(adapter), {
        reported: [0o755, 0o755],
        inside: [0o755, 0o755],
        outside: [0o600, 0o600],
      });
    }
    const byPath = await fixWhileSwapping({ ...defaultAdapter, descriptors: undefined });
    assert.deepEqual(
      byPath,
      { reported: [0o755, 0o644], inside: [0o600, 0o755], outside: [0o600, 0o644] },
      "the swap misleads a plain walk",
    );
  },
);
