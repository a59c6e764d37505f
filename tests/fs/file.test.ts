import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { chownSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Mode } from "modebits";
import * as files from "modebits/fs";
import { bunAdapter } from "../../lib/fs/adapters/bun.ts";
import { probedUmask, reportedUmask } from "../../lib/fs/adapters/umask.ts";
import {
  execute,
  failingWith,
  inFolder,
  makeDirectory,
  makeFile,
  modeOf,
  runtime,
  withUmask,
} from "../support/files.ts";
import { NOBODY, outcomesOf, program, programAsNobody, withoutRoot } from "../support/programs.ts";
import { slowTest, testUnless } from "../support/test.ts";

for (const suffix of ["", "Sync"]) {
  const [readMode, chmod, copyMode] = ["readMode", "chmod", "copyMode"].map(
    (name) =>
      async (...args) =>
        await files[name + suffix](...args),
  );

  test(`chmod${suffix} sets a number exactly, and gives an expression GNU's meaning`, () =>
    inFolder(async (folder) => {
      const path = makeDirectory(join(folder, "d"), 0o2775);
      assert.deepEqual(await chmod(path, "750"), { path, before: 0o2775, after: 0o2750 });
      assert.deepEqual(await chmod(path, 0o600), { path, before: 0o2750, after: 0o600 });
      assert.equal((await chmod(path, "a+X")).after, 0o711);
      await chmod(path, Mode.parse("rwsr-sr-t"));
      assert.deepEqual([modeOf(path), await readMode(path)], [0o7755, 0o7755]);
    }));

  test(`chmod${suffix} uses the process's umask unless given one, and reads it only if it matters`, () =>
    inFolder(async (folder) => {
      const path = makeFile(join(folder, "f"), 0);
      await withUmask(0o027, async () => assert.equal((await chmod(path, "+rwx")).after, 0o750));
      const adapter = { ...files.defaultAdapter, umask: () => assert.fail("read") };
      assert.equal((await chmod(path, "=rw", { umask: 0o002, adapter })).after, 0o664);
      for (const change of ["u+x", "644", "+t", "=", "=600", 0o600]) await chmod(path, change, { adapter });
      for (const change of ["+x", "+X", "=u"]) await assert.rejects(chmod(path, change, { adapter }), /read/);
    }));

  test(`readMode${suffix} and copyMode${suffix} follow links unless told not to`, () =>
    inFolder(async (folder) => {
      const [link, path] = [join(folder, "link"), makeDirectory(join(folder, "to"), 0o2755)];
      symlinkSync(makeFile(join(folder, "from"), 0o4640), link);
      assert.deepEqual([await readMode(link), await readMode(link, { followSymlinks: false })], [0o4640, modeOf(link)]);
      assert.deepEqual(await copyMode(link, path), { path, before: 0o2755, after: 0o4640 });
    }));

  test(`chmod${suffix} takes every form of path`, () =>
    inFolder(async (folder) => {
      const path = makeFile(join(folder, "é 100%#.txt"), 0o600);
      const entry = { path, name: "é 100%#.txt", isFile: true, isDirectory: false, isSymlink: false };
      const [dirent] = readdirSync(folder, { withFileTypes: true });
      for (const input of [pathToFileURL(path), Buffer.from(path), new TextEncoder().encode(path), entry, dirent]) {
        assert.deepEqual(await chmod(input, "o+r"), { path, before: 0o600, after: 0o604 });
        await chmod(path, 0o600);
      }
    }));

  test(`chmod${suffix} reaches a name that is not UTF-8, or says that it cannot`, () =>
    inFolder(async (folder) => {
      execute("sh", ["-c", 'umask 077; touch "$(printf "é\\377")"'], { cwd: folder });
      const bytes = Buffer.concat([Buffer.from(`${folder}/é`), Buffer.of(0xff)]);
      const path = `${folder}/é\udcff`;
      if (runtime === "deno") return await assert.rejects(chmod(bytes, 0o640), { code: "EILSEQ", path });
      assert.deepEqual(await chmod(bytes, 0o640), { path, before: 0o600, after: 0o640 });
      assert.equal(await readMode(path), 0o640);
    }));

  test(`chmod${suffix} refuses bad input before any system call`, async () => {
    const adapter = new Proxy({}, { get: (_, name) => assert.fail(`${name} was called`) });
    const refused = (path, change, code, message = /./, options = {}) =>
      assert.rejects(chmod(path, change, { ...options, adapter }), { name: "ModebitsError", code, message });
    for (const change of [-1, Number.NaN, 1.5, 0o100644]) await refused("f", change, "INVALID_BITS");
    for (const change of [undefined, null, {}, 420n]) await refused("f", change, "INVALID_INPUT");
    for (const change of ["", "u+z", "888"]) await refused("f", change, "INVALID_TEXT");
    for (const change of ["-rw-r--r--", "rw-r--r--", "drwxr-xr-x."])
      await refused("f", change, "INVALID_TEXT", /Mode\.parse/);
    for (const path of [undefined, 3, {}, "a\0b", new URL("https://example.com/f")])
      await refused(path, 0o600, "INVALID_INPUT");
    for (const options of [{ umask: "022" }, { umask: -1 }, { recursive: true }])
      await refused("f", 0o600, "INVALID_OPTION", /./, options);
  });

  test(`errors of the${suffix ? " sync" : ""} functions carry a POSIX code and the path`, () =>
    inFolder(async (folder) => {
      const file = makeFile(join(folder, "f"), 0o600);
      symlinkSync("loop", join(folder, "loop"));
      const cases = { ENOENT: "missing", ENOTDIR: "f/below", ELOOP: "loop", ENAMETOOLONG: "x".repeat(300) };
      for (const [code, path] of [
        ...Object.entries(cases).map(([code, name]) => [code, join(folder, name)]),
        ["ENOENT", ""],
      ]) {
        for (const call of [
          () => readMode(path),
          () => chmod(path, 0o644),
          () => copyMode(path, file),
          () => copyMode(file, path),
        ]) {
          await assert.rejects(call, { code, path, message: new RegExp(`^Cannot access .*\\(${code}\\)$`) });
        }
      }
      const adapter = { stat: async () => ({ mode: null }), statSync: () => ({ mode: null }) };
      await assert.rejects(readMode(file, { adapter }), { code: "ENOTSUP", path: file });
    }));

  test(`chmod${suffix} fails if the write does, but not if only the look after it does`, () =>
    inFolder(async (folder) => {
      const path = makeFile(join(folder, "f"), 0o600);
      const readOnly = { ...files.defaultAdapter, chmod: failingWith("EROFS"), chmodSync: failingWith("EROFS") };
      await assert.rejects(chmod(path, "u+x", { adapter: readOnly }), {
        code: "EROFS",
        path,
        message: /^Cannot change the mode of .*: Read-only file system \(EROFS\)$/,
      });
      const look = () => (modeOf(path) === 0o600 ? { mode: 0o100600 } : failingWith("EACCES")());
      const adapter = { ...files.defaultAdapter, stat: look, statSync: look };
      assert.deepEqual(await chmod(path, "u+x", { adapter }), { path, before: 0o600, after: 0o700 });
    }));

  test(`chmod${suffix} refuses the special bits on a Bun that would drop them`, () =>
    inFolder(async (folder) => {
      const path = makeFile(join(folder, "f"), 0o600);
      const change = (mode) => chmod(path, mode, { adapter: bunAdapter });
      const real = process.versions.bun;
      try {
        for (const bun of ["1.2.0", "1.3.14", "1.4.0"]) {
          Object.assign(process.versions, { bun });
          assert.equal((await change(0o777)).after, 0o777);
          await assert.rejects(change(0o1000), { code: "ENOTSUP", message: /Bun before 1\.5/ });
          assert.equal(modeOf(path), 0o777);
        }
        for (const bun of ["1.5.0", "1.10.0", "2.0.0"]) {
          Object.assign(process.versions, { bun });
          assert.equal((await change(0o4700)).after, 0o4700);
        }
      } finally {
        if (real) process.versions.bun = real;
        else delete process.versions.bun;
      }
    }));
}

test("umask is read, from the kernel or a probe file, without being set", () =>
  inFolder((folder) =>
    withUmask(0o037, () => {
      assert.deepEqual([files.umask(), probedUmask(folder), readdirSync(folder)], [0o037, 0o037, []]);
    }),
  ));

test("a system with no /proc, or no umask in it, reports none", () =>
  inFolder((folder) => {
    assert.equal(reportedUmask(join(folder, "missing")), undefined);
    assert.equal(reportedUmask(makeFile(join(folder, "status"), 0o600)), undefined);
  }));

testUnless(withoutRoot, "an ordinary user gets EPERM and EACCES, and the mode that was really set", () =>
  inFolder((folder) => {
    const command = programAsNobody("tests/fs/call.ts", folder);
    const [theirs, mine] = [makeFile(join(folder, "theirs"), 0o644), makeFile(join(folder, "mine"), 0o644)];
    const hidden = makeFile(join(makeDirectory(join(folder, "locked"), 0o700), "f"), 0o644);
    const own = makeDirectory(join(folder, "own"), 0o755);
    for (const path of [mine, own]) chownSync(path, NOBODY, 0);
    const calls = [
      [theirs, "u+x"],
      [hidden, "u+x"],
      [mine, "g+s,u+x"],
      [`${own}/.`, 0o600],
    ];
    const outcomes = outcomesOf(command, folder, "chmod", ...calls);
    assert.deepEqual(
      outcomes.slice(0, 2).map(({ code, path }) => [code, path]),
      [
        ["EPERM", theirs],
        ["EACCES", hidden],
      ],
    );
    assert.deepEqual(
      outcomes.slice(2).map(({ result }) => result.after),
      [0o744, 0o600],
    );
  }),
);

if (runtime === "deno") {
  slowTest("Deno needs only read and write permission on the paths, and one more for the umask", () =>
    inFolder(async (folder) => {
      const path = makeFile(join(makeDirectory(join(folder, "tree"), 0o700), "f"), 0o600);
      const call = (permissions, name, ...args) =>
        outcomesOf(program("tests/fs/call.ts", folder, permissions), folder, name, args)[0];
      const both = [`--allow-read=${path}`, `--allow-write=${path}`];
      assert.equal(call([both[0]], "readMode", path).result, 0o600);
      assert.equal(call([both[0]], "chmod", path, 0o644).code, "EACCES");
      assert.equal(call(both, "chmod", path, "g+r").result.after, 0o640);
      assert.equal(call(both, "readMode", "").code, "ENOENT");
      assert.match(call(both, "chmod", path, "+x").message, /--allow-sys.*or pass \{ umask \}/);
      await withUmask(0o027, () => {
        for (const extra of ["--allow-sys", "--allow-write=/tmp"]) assert.equal(call([extra], "umask").result, 0o027);
      });
      assert.deepEqual(call(["--allow-read=tree", "--allow-write=tree"], "chmodTree", "tree", "o+rX").result, {
        changed: 2,
        unchanged: 0,
      });
    }),
  );
}
