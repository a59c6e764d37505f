// check and fix with --git.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { modebits } from "../support/command.ts";
import { modeOf } from "../support/files.ts";
import { damagesSparseIndex, executables, testWithGit, withEnvironment } from "../support/git.ts";
import { windowsAdapter } from "../support/walks.ts";

const run = (cwd, line, options = {}) => modebits(line.split(" "), { cwd, ...options });
const lastLine = ({ stdout }) => stdout.trimEnd().split("\n").at(-1);

testWithGit(
  "with no rules file, --git has built-in checks for the whole repository, on Windows too",
  async (root, sh) => {
    sh(`git config core.fileMode false; script bin/run node_modules/tool; text docs/notes; ln -s bin link
      chmod +x bin/run; git add bin docs link`);
    const [cwd, adapter] = [join(root, "docs"), windowsAdapter];
    const row = "bin/run  644 → 755  not-executable: it starts with #!\n";
    assert.deepEqual(await run(cwd, "check --git", { adapter }), {
      status: 1,
      stdout: `${row}2 entries checked, 1 differs, 1 passed over (in git's index under .., by the built-in checks); modebits fix --git repairs that\n`,
      stderr: "",
    });
    assert.deepEqual(await run(root, "fix --staged", { adapter }), {
      status: 0,
      stdout: `${row}2 entries checked, 1 fixed, 1 passed over (staged in git, by the built-in checks)\n`,
      stderr: "",
    });
    sh("git add bin; git commit -qm first");
    assert.deepEqual([executables(root, "HEAD"), modeOf(join(root, "node_modules/tool"))], [["bin/run"], 0o644]);
  },
);

testWithGit('"git": true makes --git the default, and --no-git turns it off', async (root, sh) => {
  writeFileSync(
    join(root, "modebits.json"),
    '{ "git": true, "exclude": [".git", "old"], "rules": [{ "content": "script", "mode": "a+x" }] }',
  );
  sh("script tracked untracked old/a old/b; git add tracked old");
  assert.equal(
    lastLine(await run(root, "check")),
    "1 entry checked, 1 differs, 2 excluded (in git's index, by modebits.json); modebits fix repairs that",
  );
  assert.equal(
    lastLine(await run(root, "check --no-git")),
    "4 entries checked, 2 differ, 2 excluded (on disk, by modebits.json); modebits fix --no-git repairs that",
  );
  assert.match((await run(root, "check --no-git", { adapter: windowsAdapter })).stderr, /on Windows.*--git/);
  assert.match((await run(root, "fix --no-git --staged")).stderr, /'--staged' and '--no-git' contradict/);
});

testWithGit("rules above a repository are not used for it", async (root, sh) => {
  writeFileSync(join(root, "../modebits.json"), '{ "rules": [{ "mode": "a-x" }] }');
  sh(
    `script run app/run; git add .; echo '{ "rules": [{ "match": "/run", "mode": "u+x" }] }' >app/modebits.json; mkdir app/src`,
  );
  assert.match(lastLine(await run(root, "check --git")), /^2 entries .* by the built-in checks/);
  assert.match(
    lastLine(await run(join(root, "app/src"), "check --git")),
    /^1 entry .* under \.\., by \.\.\/modebits.json/,
  );
});

testWithGit("the hint repeats the options and the paths, fit for a shell", async (root, sh) => {
  sh(`script ./-a 'b c' '{d,e}'; git add .; echo '{ "rules": [{ "mode": "u+x" }] }' >'my rules'`);
  const hint = async (...args) => lastLine(await modebits(["check", ...args], { cwd: root })).split("; ")[1];
  assert.equal(
    await hint("--staged", "--rules=my rules", "--root", "."),
    "modebits fix --staged --rules 'my rules' --root . repairs that",
  );
  assert.equal(await hint("--git", "--", "-a", "b c", "{d,e}"), "modebits fix --git -- -a 'b c' '{d,e}' repairs that");
  assert.equal(await hint("--rules", "my rules", "b c"), "modebits fix --rules 'my rules' 'b c' repairs that");
  assert.equal(await hint("--git", ...Array(6).fill("b c")), "modebits fix --git with the same paths repairs that");
});

/** Asserts that a fix fails with a message, and leaves the index and the one script as they were. */
async function assertRefused(root, message, { cwd = root, line = "fix --git" } = {}) {
  const state = () => [readFileSync(join(root, ".git/index")), modeOf(join(root, "run"))];
  const before = state();
  const { status, stdout, stderr } = await run(cwd, line);
  assert.match(stderr, message);
  assert.deepEqual([status, /no differences|fixed/.test(stdout), state()], [2, false, before]);
}

testWithGit("no git, no repository, a bare one and a damaged index are refused", async (root, sh) => {
  sh("script run; git add run; git commit -qm first; git clone -q --bare . ../bare.git; mkdir ../plain");
  await withEnvironment({ PATH: join(root, "../plain") }, () =>
    assertRefused(root, /Cannot run git: it is not installed/),
  );
  await assertRefused(root, /"\." is not in a git repository/, { cwd: join(root, "../plain") });
  await assertRefused(root, /bare repository, which has no index/, { cwd: join(root, "../bare.git") });
  await assertRefused(root, /outside its repository's working tree/, { cwd: join(root, ".git") });
  await assertRefused(root, /'gone': No such file/, { line: "fix --git --root gone" });
  sh("echo damaged >.git/index");
  await assertRefused(root, /git failed: .*index file smaller than expected/);
});

testWithGit("a locked index can be checked, and is not fixed", async (root, sh) => {
  sh("script run; text notes.md; chmod +x notes.md; git add .; touch .git/index.lock");
  assert.equal((await run(root, "check --git")).status, 1);
  await assertRefused(
    root,
    /"\.\/notes.md": git's index is locked; .* remove '.*\/index.lock' \(EBUSY\); the same goes for 1 more/,
  );
  sh("test -e .git/index.lock");
});

testWithGit("an unmerged path is a failure, and then nothing is fixed", async (root, sh) => {
  sh(`text both; git add .; git commit -qm first; git checkout -qb side; echo a >both; git commit -qam side
      git checkout -q main; echo b >both; git commit -qam main; git merge -q side >/dev/null || true; script run; git add run`);
  for (const line of ["fix --git", "fix --staged"]) {
    await assertRefused(root, /^modebits: Cannot check "\.\/both": it is unmerged.*\n.*"\.\/run".*ECANCELED\)\n$/, {
      line,
    });
  }
  const { status, stdout } = await run(root, "check --git --json");
  const { differences, failures } = JSON.parse(stdout);
  assert.deepEqual(
    [status, differences.length, failures.map(({ path, code }) => [path, code])],
    [2, 1, [["both", "EINVAL"]]],
  );
  assert.equal((await run(root, "fix --git run")).status, 0);
});

testWithGit("a fix is refused where git would damage a sparse index", async (root, sh) => {
  sh(`script run app/run far/off/run; git add .; git commit -qm first
      git sparse-checkout set --cone --sparse-index app src; text src/new; git add -N src/new`);
  if (damagesSparseIndex()) {
    const message = /sparse index while it has files from git add -N/;
    const [cwd, line] = [join(root, "app"), "fix --git --root ."];
    await assertRefused(root, message);
    await withEnvironment({ GIT_LITERAL_PATHSPECS: "1" }, async () => {
      sh("mkdir -p far/off");
      await assertRefused(root, message, { cwd, line });
      sh("rm -r far");
      assert.equal((await run(cwd, line)).status, 0);
    });
    sh("git add src/new");
  }
  assert.equal((await run(root, "fix --git")).status, 0);
  assert.deepEqual(executables(root), ["app/run", "far/off/run", "run"]);
});

testWithGit("what a partial clone lacks is a failure, and is not downloaded", async (root, sh) => {
  sh(`script run far/a far/b; text other/a; echo '* text' >other/.gitattributes; git add .; git commit -qm first
      git clone -q --filter=blob:none --sparse "file://$PWD" ../partial`);
  const partial = join(root, "../partial");
  const objects = () => sh("ls ../partial/.git/objects/*");
  const before = objects();
  await assertRefused(partial, /content of "\.\/far\/a": .*partial clone.* 2 more unchecked/, {
    line: "fix --git far run",
  });
  await assertRefused(partial, /partial clone/, { line: "fix --git other run" });
  assert.deepEqual(
    [(await run(partial, "fix --git run")).status, executables(partial), objects()],
    [0, ["run"], before],
  );
});
