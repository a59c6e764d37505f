// File systems, sandboxes and adapters on which a walk could go wrong with no error.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { chmod, chmodTree, chmodTreeSync, defaultAdapter } from "modebits/fs";
import { linuxDescriptors } from "../../lib/fs/adapters/linux.ts";
import { inheritedUmask, probedUmask } from "../../lib/fs/adapters/umask.ts";
import { modebits } from "../support/command.ts";
import { execute, failingWith, findProgram, inFolder, makeAll, modeOf, runtime, withUmask } from "../support/files.ts";
import { outcomesOf, program, runCommand, withMounts, withoutMounts, withoutRoot } from "../support/programs.ts";
import { slowTest, testUnless } from "../support/test.ts";
import { windowsAdapter } from "../support/walks.ts";

const TREE = { "./": 0o700, "a/": 0o700, "a/f": 0o600, g: 0o600 };

testUnless(
  withoutMounts ?? (findProgram("mkfs.ext2", ["/usr/sbin"]) ? undefined : "mkfs.ext2"),
  "a file system that lists no types, and a name like é",
  () =>
    inFolder((folder) => {
      const script = `truncate -s 2M image; /usr/sbin/mkfs.ext2 -q -O ^filetype image; mkdir m; mount -o loop image m
      mkdir m/tree m/tree/é; cd m/tree; touch a ü "$(printf 'x\\377')" é/z; cd ../..`;
      const [outcome] = outcomesOf(
        [...withMounts(script), ...program("tests/fs/call.ts", folder)],
        folder,
        "chmodTree",
        ["m/tree", 0o711],
      );
      assert.deepEqual(outcome, { result: { changed: 6, unchanged: 0 } });
    }),
);

testUnless(withoutMounts, "inodes above 2^53 on overlayfs are neither loops nor each other's hard links", () =>
  inFolder((cwd) => {
    const mount =
      withMounts(`mkdir -p lower upper merged; mount -t tmpfs none lower; mount -t tmpfs none upper; mkdir upper/files upper/work
      mkdir -p lower/a/b/c; : >lower/a/b/c/f; : >lower/x; : >lower/y; ln lower/x lower/x2; ln lower/y lower/y2
      mount -t overlay none -o lowerdir=lower,upperdir=upper/files,workdir=upper/work,xino=on merged`);
    assert.ok(BigInt(runCommand(mount, ["stat", "-c", "%i", "merged/a/b"], { cwd }).stdout) > 2n ** 53n);
    const { stdout } = runCommand([...mount, ...program("lib/cli/mod.ts", cwd)], ["chmod", "-RLc", "711", "merged/a"], {
      cwd,
    });
    assert.equal(stdout.match(/changed from/g).length, 4);
    const rules = [
      { match: "x*", mode: "600" },
      { match: "y*", mode: "640" },
    ];
    const [{ result }] = outcomesOf([...mount, ...program("tests/fs/call.ts", cwd)], cwd, "checkTree", [
      "merged",
      { rules },
    ]);
    assert.equal(result.differences.length, 4);
  }),
);

test("inodes that an adapter rounds are told apart by their real paths", () =>
  inFolder(async (cwd) => {
    makeAll(join(cwd, "tree"), TREE);
    execute("ln", ["-s", "..", "tree/a/loop"], { cwd });
    const statSync = (...args) => ({ mode: defaultAdapter.statSync(...args).mode, uid: 0, dev: 1, ino: 2 ** 60 });
    const adapter = { ...defaultAdapter, statSync, descriptors: undefined, inodeSync: undefined };
    assert.equal((await modebits(["chmod", "-RL", "g+r", "tree"], { cwd, adapter })).status, 0);
    assert.equal(modeOf(join(cwd, "tree/a/f")), 0o640);
  }));

test("descriptors whose numbers are the runtime's own are not used", () => {
  for (const number of [0, 100_000]) assert.equal(linuxDescriptors({ open: () => number, close() {} }), undefined);
});

testUnless(
  withoutRoot,
  "without the guarantee, root passes a directory above that is hidden, but not one that is faulty",
  () =>
    inFolder((root) => {
      const tree = join(makeAll(root, { "tree/": 0o755 }), "tree");
      const changeWith = (code) => {
        const statSync = (path, follow) =>
          path === root ? failingWith(code)() : defaultAdapter.statSync(path, follow);
        chmodTreeSync(tree, "700", { adapter: { ...defaultAdapter, descriptors: undefined, statSync } });
      };
      assert.throws(() => changeWith("EIO"), { code: "EIO" });
      assert.equal(modeOf(tree), 0o755);
      changeWith("EACCES");
      assert.equal(modeOf(tree), 0o700);
    }),
);

test("a change that the system ignores is not reported", () =>
  inFolder((folder) => {
    const root = makeAll(join(folder, "tree"), TREE);
    const changes = [];
    const options = { adapter: windowsAdapter, onChange: ({ after }) => changes.push(after) };
    assert.deepEqual(chmodTreeSync(root, "a+x,go-w", options), { changed: 0, unchanged: 4 });
    assert.deepEqual(chmodTreeSync(root, 0o400, options), { changed: 2, unchanged: 2 });
    assert.deepEqual(changes, [0o444, 0o444]);
  }));

test("each kind of change is read back until it has worked once", () =>
  inFolder((folder) => {
    const root = makeAll(join(folder, "tree"), { "./": 0o700, a: 0o600, b: 0o600, c: 0o600, d: 0o640 });
    let readBack = 0;
    const counting = (path, follow) => {
      const stat = defaultAdapter.statSync(path, follow);
      if (stat.mode & 0o004 && path.startsWith(root)) readBack++;
      return stat;
    };
    assert.equal(
      chmodTreeSync(root, { files: "o+r" }, { adapter: { ...defaultAdapter, statSync: counting } }).changed,
      4,
    );
    assert.equal(readBack, 2);
  }));

test("an async function uses whichever form of chmod was replaced, and never the real one", () =>
  inFolder(async (folder) => {
    const root = makeAll(join(folder, "tree"), TREE);
    for (const name of ["chmod", "chmodSync"]) {
      const modes = [];
      const adapter = { ...defaultAdapter, [name]: async (_, mode) => void modes.push(mode) };
      await chmodTree(root, 0o711, { adapter });
      await chmod(root, 0o755, { adapter });
      await chmod(root, 0o777, { adapter, followSymlinks: false });
      assert.deepEqual(
        [modes, modeOf(root), modeOf(join(root, "g"))],
        [[0o711, 0o711, 0o711, 0o711, 0o755, 0o777], 0o700, 0o600],
      );
    }
    const failing = { ...defaultAdapter, chmod: async () => failingWith("EROFS")() };
    await assert.rejects(chmodTree(root, 0o711, { adapter: failing }), { code: "EROFS", changed: 0 });

    const real = defaultAdapter.chmodSync;
    defaultAdapter.chmodSync = failingWith("EIO");
    try {
      assert.throws(() => chmodTreeSync(root, 0o711), { code: "EIO" });
    } finally {
      defaultAdapter.chmodSync = real;
    }
    assert.throws(() => chmodTreeSync(root, 0o711, { adapter: {} }), {
      code: "INVALID_OPTION",
      message: /has no statSync/,
    });
  }));

test("a rare error has its POSIX code, however the runtime words it, and a bug is no failure", () =>
  inFolder((folder) => {
    const root = makeAll(join(folder, "tree"), TREE);
    const walkWith = (error) => () => {
      const chmodSync = () => {
        throw error;
      };
      chmodTreeSync(root, 0o711, { adapter: { ...defaultAdapter, chmodSync } });
    };
    for (const [error, code] of [
      [new Error("Stale file handle (os error 116): chmod 'f'"), "ESTALE"],
      [Object.assign(new Error("?"), { code: "Unknown system error -122", errno: -122 }), "EDQUOT"],
    ]) {
      assert.throws(walkWith(error), { code, message: /: (Stale file handle|Disk quota exceeded) \(E.*and 3 more/ });
    }
    for (const bug of [new TypeError("bug"), Object.assign(new TypeError("bug"), { code: "ERR_INVALID_ARG_TYPE" })]) {
      assert.throws(walkWith(bug), (thrown) => thrown === bug);
    }
  }));

test("past the first thousand, failures are kept without their stack and cause", () => {
  const adapter = {
    statSync: (path) => ({ mode: path === "fake" ? 0o040700 : 0o100600, uid: 0, dev: 1, ino: 2 }),
    realPathSync: () => "/fake",
    listSync: () => Array.from({ length: 1002 }, (_, index) => `${index}`),
    chmodSync: failingWith("EROFS"),
  };
  assert.throws(
    () => chmodTreeSync("fake", { files: 0o644 }, { adapter }),
    ({ errors }) => {
      const [full, light] = errors.slice(999);
      assert.deepEqual([errors.length, full.cause.code, typeof full.stack], [1002, "EROFS", "string"]);
      assert.deepEqual(
        [light instanceof Error, light.code, light.path, light.cause, light.stack],
        [true, "EROFS", "fake/1000", undefined, undefined],
      );
      return /^Cannot change the mode of "fake\/1000"/.test(light.message);
    },
  );
});

testUnless(findProgram("setfacl") ? undefined : "setfacl", "a default ACL does not pass for the umask", () =>
  inFolder((folder) =>
    withUmask(0o027, () => {
      assert.equal(execute("setfacl", ["-d", "-m", "u::rwx,g::rwx,o::rwx", folder]).status, 0);
      assert.throws(() => probedUmask(folder), { code: "ENOTSUP", message: /default ACL/ });
      assert.equal(inheritedUmask(), 0o027);
    }),
  ),
);

if (runtime === "node") {
  slowTest("under Node's permissions, a walk does what it may and reports the rest as EACCES", () =>
    inFolder((folder) => {
      const root = makeAll(join(folder, "tree"), TREE);
      const [node, script] = program("tests/fs/call.ts", folder);
      const flag = process.allowedNodeEnvironmentFlags.has("--permission")
        ? "--permission"
        : "--experimental-permission";
      const call = (readable, writable, ...args) =>
        outcomesOf(
          [node, flag, `--allow-fs-read=${readable}`, `--allow-fs-write=${writable}`, script],
          folder,
          "chmodTree",
          args,
        )[0];
      assert.deepEqual(call(folder, root, root, "+r").result, { changed: 4, unchanged: 0 });
      assert.equal(call("*", root, root, "o-r", { requireGuarantee: true }).code, "UNSUPPORTED");
      const { code, changed, errors } = call("*", join(root, "a"), root, "o-r");
      assert.deepEqual([code, changed, errors.length], ["EACCES", 2, 2]);
    }),
  );
}

if (runtime === "deno") {
  slowTest("the command's advice on a umask that Deno may not read names no option of the library", () =>
    inFolder((cwd) => {
      makeAll(cwd, { f: 0o600 });
      const { stderr } = runCommand(
        program("lib/cli/mod.ts", cwd, ["-R", `--allow-write=${cwd}`]),
        ["chmod", "+x", "f"],
        { cwd },
      );
      assert.match(stderr, /--allow-sys.*as in u\+x or a\+x\n$/);
      assert.equal(statSync(join(cwd, "f")).mode & 0o777, 0o600);
    }),
  );
}
