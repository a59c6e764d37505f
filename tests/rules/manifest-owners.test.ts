// Owners in manifests: ours, and those of mtree and bsdtar.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { restoreModes, saveModes } from "modebits/rules";
import { modebits } from "../support/command.ts";
import { execute, findProgram, project } from "../support/files.ts";
import { describeTree, failuresOf, testAsRoot } from "../support/owners.ts";

const SAVED = readFileSync(join(project, "tests/rules/manifest-owners.mtree"), "utf8");
const withoutTools = findProgram("bsdtar") && findProgram("mtree") ? undefined : "bsdtar and NetBSD's mtree";

const PLAIN = "rm -rf t; text t/d/f 't/run me'";
const OWNED = `${PLAIN}; cd t; chown 0:1 .; chown 5001:5002 d; chown 4294967294:5002 d/f; chown 1:1 run*
  chmod 750 .; chmod 2770 d; chmod 640 d/f; chmod 4755 run*; cd ..`;

testAsRoot("owners are saved and restored only on request", async (cwd, sh) => {
  const root = join(cwd, "t");
  sh(OWNED);
  const wanted = describeTree(cwd);
  assert.equal(await saveModes(root, { owners: true }), SAVED);
  assert.equal((await modebits(["save", "--owners", "t"], { cwd })).stdout, SAVED);
  assert.equal(await saveModes(root), SAVED.replace(/ [ug]id=\d+/g, ""));

  sh(PLAIN);
  const modesOnly = await restoreModes(root, SAVED);
  assert.deepEqual(
    [modesOnly.warnings.map(({ kind }) => kind), describeTree(cwd).at(-1)],
    [["owners"], "t/run me 4755 0:0"],
  );
  const file = join(project, "tests/rules/manifest-owners.mtree");
  const checked = await modebits(["restore", "--owners", "--check", file, "t"], { cwd });
  assert.deepEqual([checked.status, checked.stderr], [1, ""]);
  assert.match(checked.stdout, /^'run me' +4755 +root:root → daemon:daemon$/m);
  const { differences } = await restoreModes(root, SAVED, { owners: true });
  assert.deepEqual(differences[0], {
    path: "",
    before: 0o750,
    after: 0o750,
    owners: { before: { uid: 0, gid: 0 }, after: { uid: 0, gid: 1 } },
  });
  assert.deepEqual(describeTree(cwd), wanted);
});

testAsRoot(
  "mtree and bsdtar read our owners, and we read theirs",
  async (cwd, sh) => {
    sh(OWNED);
    const [root, wanted] = [join(cwd, "t"), describeTree(cwd)];
    const verify = () => execute("mtree", ["-e", "-p", root], { input: SAVED });
    assert.deepEqual(verify(), { status: 0, stdout: "", stderr: "" });
    const theirs = [
      "mtree -c -p t",
      "bsdtar --format=mtree -cf - -C t .",
      "bsdtar --format=mtree --options=use-set -cf - -C t .",
    ].map(sh);
    sh(PLAIN);
    assert.match(verify().stdout, /user \(5001, 0\)/);
    const listed = execute("bsdtar", ["--numeric-owner", "-tvf", "-"], { input: SAVED, cwd: root }).stdout;
    assert.deepEqual(
      Array.from(listed.matchAll(/^\S+ +\d+ +(\d+) +(\d+)/gm), ([, uid, gid]) => `${uid}:${gid}`),
      ["0:1", "5001:5002", "4294967294:5002", "1:1"],
    );
    for (const manifest of theirs) {
      sh(PLAIN);
      await restoreModes(root, manifest, { owners: true });
      assert.deepEqual(describeTree(cwd), wanted, manifest);
    }
  },
  withoutTools,
);

testAsRoot(
  "a number comes before a name, and an entry's own owner before that of /set or of an earlier line",
  async (cwd, sh) => {
    sh("text a b c d e");
    const manifest =
      "./d uid=7 gid=7\n./d gid=8\n/set uid=5 gname=daemon\n./a\n./b uname=daemon\n./c uid=6 uname=gone\n./e nochange\n";
    await restoreModes(cwd, manifest, { owners: true });
    assert.deepEqual(describeTree(cwd), ["a 644 5:1", "b 644 1:1", "c 644 6:1", "d 644 7:8", "e 644 0:0"]);
  },
);

testAsRoot("a manifest with a bad owner is refused whole, but only if owners are asked for", async (cwd, sh) => {
  const lines = {
    "./b uid=x\n": /line 2: "uid=x" is no user/,
    "./b gid=4294967295\n": /"gid=4294967295" is no group/,
    "./b uid=\n": /is no user/,
    "./b gname=\n": /is no group/,
    "./b uname=no\\040such\n": /there is no user "no such" on this system/,
    "./b mode=0644 uid=10": /ends in the middle of a line/,
  };
  for (const [line, message] of Object.entries(lines)) {
    sh("text a b; chmod 644 a");
    await assert.rejects(restoreModes(cwd, `./a mode=0600 uid=1\n${line}`, { owners: true }), {
      code: "INVALID_MANIFEST",
      message,
    });
    assert.deepEqual(describeTree(cwd), ["a 644 0:0", "b 644 0:0"]);
    assert.equal((await restoreModes(cwd, `./a mode=0600 uid=1\n${line}`)).differences.length, 1);
  }
});

testAsRoot("a restore refuses what a fix does, and warns if there are no owners to restore", async (cwd, sh) => {
  sh("text shadow t/setuid; chmod u+s t/setuid; ln shadow t/stolen");
  const restore = (options) =>
    restoreModes(join(cwd, "t"), "./setuid uid=1\n./stolen uid=1 mode=0644\n", { ...options, owners: true });
  assert.deepEqual(await failuresOf(restore), ["setuid ENOTSUP", "stolen EMLINK"]);
  assert.equal((await restore({ check: true })).differences.length, 2);
  await assert.rejects(restoreModes(cwd, "./shadow mode=0600\n", { owners: true, strict: true }), {
    message: /has no owners to restore/,
  });
  assert.deepEqual(describeTree(cwd), ["shadow 644 0:0", "t 755 0:0", "t/setuid 4644 0:0", "t/stolen 644 0:0"]);
});
