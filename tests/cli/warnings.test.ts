// A clean answer means that it looked: what is said when it may not have, on every target.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { defaultAdapter } from "modebits/fs";
import { checkTree, fixTree, restoreModes } from "modebits/rules";
import { withoutArchivers } from "../support/archives.ts";
import { modebits } from "../support/command.ts";
import { failingWith, findProgram, modeOf, runtime } from "../support/files.ts";
import { testWithGit } from "../support/git.ts";
import { program, runCommand } from "../support/programs.ts";

const EXECUTABLE = { rules: [{ mode: "u+x" }], exclude: ".git" };

/** `body` gets a way to write the rules, to run the command, and to list its warnings as `kind path`. */
function testWarnings(name, body, missing = undefined) {
  testWithGit(
    name,
    (root, sh) => {
      const run = (line, options = {}) => modebits(line.split(" "), { cwd: root, ...options });
      const warnings = async (line, options = {}) => {
        const { stdout, stderr } = await run(`${line} --json`, options);
        const { warnings } = JSON.parse(stdout || assert.fail(stderr));
        for (const { message } of warnings) assert.ok(stderr.includes(`modebits: ${message}\n`));
        return warnings.map(({ kind, path }) => `${kind} ${path}`.trim()).sort();
      };
      const write = (file, config) => writeFileSync(join(root, file), JSON.stringify(config));
      write("modebits.json", EXECUTABLE);
      return body({ root, sh, run, warnings, write });
    },
    missing,
  );
}

testWarnings(
  "a link that is named gets a warning, and the status 1 under --strict",
  async ({ sh, run, warnings, write }) => {
    sh(
      "text real; chmod 777 real; mkdir .kube; for name in .kube/config .env other excepted; do ln -s real $name; done; git add .",
    );
    for (const target of ["", " --git"]) {
      assert.deepEqual(await warnings(`check${target} .kube/config .kube`), ["link .kube/config"]);
      assert.deepEqual(await warnings(`check${target} .kube`), []);
      const statuses = [await run(`check${target} .kube/config`), await run(`check${target} --strict .kube/config`)];
      assert.deepEqual(
        statuses.map(({ status }) => status),
        [0, 1],
      );
    }
    write("modebits.json", { rules: [{ match: ["{.env,excepted}", "oth*", "real"], except: "ex*", mode: "u+x" }] });
    sh("tar -cf a.tar .env other excepted real");
    for (const target of ["", " --git", " --archive a.tar"])
      assert.deepEqual(await warnings(`check${target}`), ["link .env", "unused", "unused"]);

    sh("git update-index --add --cacheinfo 160000,$(git hash-object real),module; git add a.tar");
    assert.deepEqual(await warnings("check --git module a.tar"), ["archive a.tar", "link module"]);
  },
  withoutArchivers,
);

testWarnings(
  "rules in a folder below get a warning, whichever part of the tree is looked at",
  async ({ sh, warnings, write }) => {
    sh("text a/bin/run b/x c/x d/x node_modules/p/x skipped/x; echo '{ modebits' >d/package.json");
    write("a/package.json", { description: "x".repeat(100_000), modebits: EXECUTABLE });
    for (const file of ["b/modebits.jsonc", "node_modules/p/modebits.json", "skipped/modebits.json"])
      write(file, EXECUTABLE);
    write("c/package.json", { devDependencies: { modebits: "*" } });
    write("modebits.json", { ...EXECUTABLE, exclude: [".git", "skipped"] });
    sh("sed -i '1i // A comment, as a rules file may have.' a/package.json");
    sh("git add .; git commit -qm first; echo more >>a/bin/run; git add a");
    for (const line of ["check", "check --git"]) {
      assert.deepEqual(await warnings(line), ["rules a/package.json", "rules b/modebits.jsonc"]);
      assert.deepEqual(await warnings(`${line} a/bin/run c skipped/x`), ["rules a/package.json"]);
    }
    assert.deepEqual(await warnings("check --staged"), ["rules a/package.json"]);
    assert.deepEqual(await warnings("check --rules b/modebits.jsonc --root . b"), []);
    assert.deepEqual(await warnings("check --root b"), ["rules"]);
  },
);

testWarnings(
  "rules beside the ones in use, or under a repeated key, get a warning",
  async ({ sh, run, warnings, write }) => {
    write("package.json", { modebits: EXECUTABLE });
    sh("tar -cf a.tar package.json");
    for (const target of ["", " --git", " --archive a.tar"])
      assert.deepEqual(await warnings(`check${target}`), ["rules"]);
    assert.match(
      (await run("check")).stderr,
      /the rules in package.json are not used, since modebits.json comes first/,
    );
    assert.deepEqual(await warnings("check --rules package.json"), []);

    sh(`rm modebits.json; printf '{\\n"modebits": {},\\n"modebits": ${JSON.stringify(EXECUTABLE)} }' >package.json`);
    for (const line of ["check", "check --rules package.json"]) {
      assert.match((await run(line)).stderr, /^modebits: package.json:2: these rules are not used, since the key/);
    }
  },
  withoutArchivers,
);

testWarnings("a pattern that looks like a slip gets a warning before any write", async ({ root, sh, run }) => {
  sh("text a");
  const slipsIn = async (config) => {
    const found = [];
    await checkTree(root, config, { onWarning: ({ kind }) => kind === "rules" && found.push(kind) });
    return found.length;
  };
  for (const pattern of [
    "node_modules, dist",
    "a,b",
    "*.{pem, js}",
    "{a ,b}",
    "dist ",
    " dist",
    "dir\\**",
    "dir\\*.sh",
  ]) {
    const configs = [
      { ...EXECUTABLE, exclude: pattern },
      ...["match", "except"].map((key) => ({ rules: [{ [key]: pattern, mode: "u+r" }] })),
    ];
    for (const config of configs) assert.equal(await slipsIn(config), 1, pattern);
  }
  const meant = ["*.{a,{b,c}}", "my files/**", "a\\, b", "a\\ ", "a[*]", "a[,]", "app/\\[id\\]/*", "a\\\\*"];
  assert.equal(await slipsIn({ ...EXECUTABLE, exclude: meant }), 0);

  const onWarning = () => assert.fail("warned");
  await assert.rejects(fixTree(root, { ...EXECUTABLE, exclude: "a, b" }, { onWarning }), /warned/);
  assert.equal(modeOf(join(root, "a")), 0o644);
  for (const line of ["save --exclude a,b", "chmod --exclude a,b u+r a"]) {
    assert.match((await run(line)).stderr, /'a,b' of --exclude looks like a slip/);
  }
});

testWarnings(
  "under --strict, a warning about the rules stops a fix before it writes, and others do not",
  async ({ root, sh, run, write }) => {
    sh("text a z/z/b; git add a z; tar -cf a.tar a; printf './a mode=744 szie=1\\n' >modes; ln -s a link");
    const state = () => sh("stat -c %a a z/z/b; git ls-files -s a; cksum a.tar");
    const before = state();
    const assertStopped = async (line) => {
      const { status, stdout, stderr } = await run(`${line} --strict`);
      assert.deepEqual([status, stdout, state()], [1, "", before], line);
      assert.match(stderr, /^modebits: [^\n]*\nmodebits: nothing was changed, since --strict/);
    };
    await assertStopped("restore modes");
    write("z/z/modebits.json", EXECUTABLE);
    sh("git add z");
    for (const target of ["", " --git"]) await assertStopped(`fix${target}`);

    assert.deepEqual([(await run("fix --strict link a")).status, modeOf(join(root, "a"))], [1, 0o744]);
    assert.equal((await run("fix --strict --archive a.tar")).status, 0);
  },
  withoutArchivers,
);

testWarnings("under git, a rule that cannot change the execute bit gets a warning", async ({ warnings, write }) => {
  const counts = { "go-w": 1, "a+rX": 1, "g+x": 1, D700: 1, "a-x": 0, "u+x": 0, "D755,F644": 0 };
  for (const [mode, count] of Object.entries(counts)) {
    write("modebits.json", { rules: [{ mode }] });
    assert.equal((await warnings("check --git")).length, count, mode);
  }
  write("modebits.json", { rules: [{ type: "directory", mode: "755" }] });
  assert.deepEqual([await warnings("check --git"), await warnings("check .git/HEAD")], [["rules"], []]);
});

testWarnings(
  "a change of an ACL's mask names who gains or loses",
  async ({ root, sh, run, warnings, write }) => {
    sh(`text a b plain $'caf\\303\\251'; chmod 664 *; setfacl -m u:www-data:rw,g:4242:rwx,g::r,m::rw a; setfacl -m u:www-data:r,g::r,m::rw b
        git add a; tar --acls -cf ../a.tar a plain; echo './a mode=604' >../modes`);
    write("modebits.json", { exclude: ".git", rules: [{ mode: "go-w" }] });
    const start = "has an ACL, so the change of its group's bits changes the mask:";
    const expected = [
      "",
      `modebits: a ${start} user www-data loses write; group 4242 loses write`,
      `modebits: b ${start} no user or group gains or loses by that`,
    ];
    assert.deepEqual(await warnings("check --archive ../a.tar"), ["acl a"]);
    // One path that cannot be read must not hide the others.
    const aclsSync = (paths) => (paths.includes("./plain") ? failingWith("ENOENT")() : defaultAdapter.aclsSync(paths));
    assert.deepEqual(await warnings("check", { adapter: { ...defaultAdapter, aclsSync } }), ["acl a", "acl b"]);
    assert.deepEqual(await warnings("check", { adapter: { ...defaultAdapter, aclsSync: undefined } }), []);
    for (const line of ["check", "fix"]) assert.deepEqual((await run(line)).stderr.split("\n").sort(), expected);
    assert.deepEqual(await warnings("check"), []);

    write("modebits.json", EXECUTABLE);
    assert.match((await run("fix --git")).stderr, /mask: group 4242 gains execute\n$/);
    assert.match((await run("restore ../modes")).stderr, /mask: its own group loses read; group 4242 loses execute\n$/);
    assert.equal(modeOf(join(root, "a")), 0o604);
  },
  withoutArchivers ?? (findProgram("setfacl") ? undefined : "setfacl"),
);

testWarnings(
  "a write without the symlink guarantee gets one warning first, or can be refused",
  async ({ root, sh, run, warnings }) => {
    const adapter = { ...defaultAdapter, descriptors: undefined };
    sh("echo './a mode=700' >../modes");
    const reset = () => sh("text a b; chmod 644 a b; git add a b");
    for (const line of ["fix", "fix --git", "restore ../modes"]) {
      reset();
      const refused = await run(`${line} --require-guarantee`, { adapter });
      assert.deepEqual(
        [refused.status, modeOf(join(root, "a")), sh("git ls-files -s a").slice(0, 6)],
        [2, 0o644, "100644"],
      );
      assert.match((await run(line, { adapter })).stderr, /^modebits: writing without the symlink guarantee[^\n]*\n$/);
      assert.equal((await run(line, { adapter })).stderr, "");
      reset();
      assert.equal((await run(`${line} --require-guarantee`)).stderr, "");
    }
    reset();
    assert.deepEqual(await warnings("fix --dry-run", { adapter }), []);
    await assert.rejects(
      restoreModes(root, "./a mode=700\n", { adapter, onWarning: () => assert.fail("warned") }),
      /warned/,
    );
    assert.equal(modeOf(join(root, "a")), 0o644);
    assert.deepEqual(await warnings("fix", { adapter: { ...adapter, platform: "darwin" } }), []);

    if (runtime !== "deno") return;
    reset();
    const { stderr } = runCommand(program("lib/cli/mod.ts", join(root, ".."), ["-R", "-W"]), ["fix"], { cwd: root });
    assert.match(stderr, /without the symlink guarantee/);
  },
);

testWarnings("restore warns of owners, and can let missing entries pass", async ({ sh, run }) => {
  sh("text a; printf './a mode=644 uid=0\\n./gone mode=644\\n' >modes");
  const stderr = "modebits: the manifest has owners, which are not compared\n";
  const stdout = "1 entry checked, 0 restored, 1 missing (on disk, by modes)\n";
  assert.deepEqual(await run("restore modes"), { status: 1, stdout: `gone  missing\n${stdout}`, stderr });
  assert.deepEqual(await run("restore --ignore-missing modes"), { status: 0, stdout, stderr });
  assert.equal((await run("restore --ignore-missing --strict modes")).status, 1);
  // The rehearsal meets the same failure, and keeps quiet about it.
  assert.equal((await run("restore --strict modes nowhere")).stderr.match(/No such file/g).length, 1);
});
