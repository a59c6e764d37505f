// Which rules and which repository a job gets, from a script and from the command.
import assert from "node:assert/strict";
import { join } from "node:path";
import { checkGit, checkTree, findRepository, findRules, fixGit, initRules } from "modebits/rules";
import { modebits } from "../support/command.ts";
import { executables, pathsOf, testWithGit, withEnvironment } from "../support/git.ts";
import { NOBODY, program, withoutRoot } from "../support/programs.ts";

const run = (cwd, line) => modebits(line.split(" "), { cwd });
const RULES = '"rules": [{ "content": "script", "mode": "a+x" }]';
const NESTED = `script outer.sh sub/inner.sh; git add outer.sh; git init -q --template= sub; git -C sub add .`;

testWithGit("the rules for git of an outer repository are not for a nested one", async (root, sh) => {
  sh(`${NESTED}; echo '{ "git": true, ${RULES} }' >modebits.json; mkdir sub/deep`);
  const sub = join(root, "sub");
  assert.deepEqual([findRules(join(sub, "deep")), findRules(sub, { git: true })], [undefined, undefined]);
  assert.equal(findRules(sub, { git: false }).file, join(root, "modebits.json"));
  assert.match((await run(sub, "fix")).stdout, /1 fixed \(in git's index, by the built-in checks\)/);
  assert.match((await run(sub, "fix --git --root .")).stdout, /by the built-in checks/);
  assert.deepEqual([executables(root), executables(sub)], [[], ["inner.sh"]]);
  assert.equal((await initRules(sub)).file, join(sub, "modebits.json"));

  // Rules for the disk are for all that lies below them.
  sh(`rm sub/modebits.json; echo '{ ${RULES} }' >modebits.json`);
  assert.deepEqual([findRules(sub).file, findRules(sub, { git: true })], [join(root, "modebits.json"), undefined]);
});

testWithGit("a hook's index is not taken for that of another repository", async (root, sh) => {
  const command = program("lib/cli/mod.ts", join(root, "..")).join(" ");
  sh(`${NESTED}; git commit -qm first; mv sub/.git .git/sub; echo 'gitdir: ../.git/sub' >sub/.git; mkdir -p .git/hooks
      printf '#!/bin/sh\\n${command} fix --git --root sub' >.git/hooks/pre-commit; chmod +x .git/hooks/pre-commit`);
  for (const commit of [
    "git commit -qam edit",
    "git commit -qm edit outer.sh",
    "git add outer.sh; git commit -qm edit",
  ]) {
    sh(`chmod -x sub/inner.sh; git -C sub add .; echo >>outer.sh; ${commit} 2>&1`);
    assert.deepEqual([executables(join(root, "sub")), executables(root, "HEAD")], [["inner.sh"], []], commit);
  }

  // An index that lies in no repository's own folder is meant.
  sh("cp .git/index ../free");
  await withEnvironment({ GIT_INDEX_FILE: join(root, "../free") }, async () => {
    assert.deepEqual([pathsOf(await fixGit(root)), executables(root)], [["outer.sh"], ["outer.sh"]]);
  });
  assert.deepEqual(executables(root), []);
});

testWithGit(
  "a stranger's rules above the start are an error, and no other rules take their place",
  async (root, sh) => {
    const app = join(root, "app");
    sh(`script app/run; git add .; echo '{ "modebits": { ${RULES} } }' >../theirs; chown ${NOBODY} ../theirs`);
    for (const leave of [
      `echo '{ ${RULES} }' >modebits.json; chown ${NOBODY} modebits.json`,
      "cp -p ../theirs package.json",
      "ln -s ../theirs package.json",
      `echo '{ ${RULES} }' >../ours; ln -s ../ours modebits.json; chown -h ${NOBODY} modebits.json`,
    ]) {
      sh(`rm -f *.json; ${leave}`);
      assert.throws(() => findRules(app), { code: "INVALID_RULES", message: /belong to another user.*--rules/ });
      for (const line of ["fix", "fix --git", "init"]) assert.equal((await run(app, line)).status, 2, leave);
      assert.deepEqual(executables(root), []);
    }
    assert.equal((await run(app, "check --git --rules ../modebits.json")).status, 1);
    sh(`rm *.json; echo '{ "name": "no rules" }' >package.json; chown ${NOBODY} package.json`);
    assert.equal(findRules(app), undefined);
  },
  withoutRoot,
);

testWithGit("with no rules, PATH or --root, the job is for git if git tracks a file there", async (root, sh) => {
  sh("script app/run new/run; chmod o+w */run; git add app");
  const summary = async (folder, line) => {
    const { status, stdout } = await run(join(root, folder), line);
    return `${status} ${/\((.*), by the built-in checks\)/.exec(stdout)[1]}`;
  };
  assert.equal(await summary("app", "check"), "1 in git's index under ..");
  for (const line of ["fix run", "fix --root .", "fix --no-git"]) assert.equal(await summary("app", line), "1 on disk");
  assert.deepEqual(await run(join(root, "new"), "fix"), {
    status: 1,
    stdout:
      "run  world-writable: anyone can write to it\n2 entries checked, 1 problem (on disk, by the built-in checks)\n",
    stderr: "",
  });
  assert.equal(sh("find app new -type f ! -perm 646"), "");
  assert.deepEqual(
    [await findRepository(join(root, "new")), await findRepository(join(root, "new"), { tracked: true })],
    [root, undefined],
  );
  sh("rm -rf .git");
  await withEnvironment({ PATH: root }, async () => assert.equal(await summary("app", "check"), "1 on disk"));
});

testWithGit("a script is warned of the same unused rules as the command", async (root, sh) => {
  sh(`script run; echo '{ ${RULES} }' >modebits.json; echo '{ "modebits": { ${RULES} } }' >package.json; git add .`);
  const messages = ({ warnings }) => warnings.map(({ message }) => message.replaceAll(`${root}/`, ""));
  const expected = messages(JSON.parse((await run(root, "check --git --json")).stdout));
  assert.deepEqual([expected.length, messages(await checkGit(root, findRules(root).config))], [1, expected]);
  assert.match(messages(await checkGit(root))[0], /modebits.json are not used here: get them with findRules/);
  assert.throws(() => findRules(join(root, "gone")), { code: "ENOENT" });
});

testWithGit("--format github names each file from the top of the checkout", async (root, sh) => {
  sh(`script app/bin/run; git add .; echo '{ ${RULES} }' >app/modebits.json; tar -cf app/a.tar app/bin/run
      echo './run mode=755' >app/modes`);
  const fileOf = async (folder, line) =>
    /^::error file=(.*?)::/.exec((await run(join(root, folder), `${line} --format github`)).stdout)[1];
  for (const line of ["check", "check --git", "restore --check ../modes"]) {
    assert.equal(await fileOf("app/bin", line), "app/bin/run");
  }
  assert.equal(await fileOf("app/bin", "check --archive ../a.tar"), "app/a.tar");
  assert.equal(await fileOf("..", "check --root repository/app"), "app/bin/run");
  sh("rm -rf .git");
  const { stdout } = await modebits(["check", "--format=github"], { cwd: join(root, "app"), workspace: () => root });
  assert.match(stdout, /^::error file=app\/bin\/run::/);
});

testWithGit("a missing root is counted as a failure, and no pattern is called unused", async (root) => {
  const config = { rules: [{ match: "a", mode: "u+x" }] };
  const { counts, unused, warnings } = await checkTree(join(root, "gone"), config, { onError() {} });
  assert.deepEqual([counts.failures, unused, warnings], [1, [], []]);
});
