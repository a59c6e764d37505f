// A fix of git that meets a lock, or is stopped part of the way.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import process from "node:process";
import { defaultAdapter } from "modebits/fs";
import { checkGit, fixGit } from "modebits/rules";
import { findProgram } from "../support/files.ts";
import { executables, pathsOf, RULES, testWithGit, withEnvironment } from "../support/git.ts";
import { program, withoutRoot } from "../support/programs.ts";

const ON_DISK = "find . -name .git -prune -o -type f -perm -u+x -printf '%P\\n' | sort";

testWithGit("after a fix is killed at any call of git, one more run completes it", async (root, sh) => {
  // This git kills its caller once it has been run often enough.
  sh(`mkdir ../bin; printf '#!/bin/sh\\n${findProgram("git")} "$@"; status=$?\\necho >>${root}/../calls\\n[ $(wc -l <${root}/../calls) -lt $LAST ] || kill -9 $PPID\\nexit $status' >../bin/git
      chmod +x ../bin/git; script run; text logo.png; chmod +x logo.png; git add .; git commit -qm first`);
  const [command, ...args] = program("lib/cli/mod.ts", join(root, ".."));
  const states = new Set();
  for (let last = 1, signal = "SIGKILL"; signal; last++) {
    sh("git reset -q --hard; script new; git add new; : >../calls");
    const env = { ...process.env, PATH: `${join(root, "../bin")}:${process.env.PATH}`, LAST: `${last}` };
    [, signal] = await once(spawn(command, [...args, "fix", "--git"], { cwd: root, env, stdio: "ignore" }), "exit");
    states.add(`${executables(root)} / ${sh(ON_DISK).trim().split("\n")}`);
    const [foreseen, done] = [await fixGit(root, undefined, { dryRun: true }), await fixGit(root)];
    assert.deepEqual([foreseen, done.checked], [done, 3]);
    assert.deepEqual([executables(root), sh(ON_DISK), pathsOf(await fixGit(root))], [["new", "run"], "new\nrun\n", []]);
  }
  assert.deepEqual(
    [...states],
    ["logo.png / logo.png", "logo.png,new,run / logo.png", "new,run / logo.png", "new,run / new,run"],
  );
});

testWithGit("any other mode that is not staged stays", async (root, sh) => {
  sh(`script old outside/new; text free; chmod +x old; git add old free; git commit -qm first
      chmod +x free outside/new; git add .; chmod -x old free outside/new`);
  const config = { rules: [RULES.rules[0]] };
  assert.deepEqual(
    [pathsOf(await checkGit(root, config)), pathsOf(await fixGit(root, config, { paths: ["old", "free"] }))],
    [[], []],
  );
  sh("git config core.fileMode false");
  assert.deepEqual([pathsOf(await fixGit(root, config)), sh(ON_DISK)], [[], ""]);
  sh("git config core.fileMode true");
  assert.deepEqual([pathsOf(await fixGit(root, config)), sh(ON_DISK)], [["outside/new"], "outside/new\n"]);
});

testWithGit("a fix waits for a lock that is held briefly, and several may run at once", async (root, sh) => {
  const names = ["a", "b", "c", "d"];
  sh(`script ${names.join(" ")}; git add .; touch .git/index.lock; (sleep 0.3; rm .git/index.lock) >/dev/null 2>&1 &`);
  await Promise.all(names.map((name) => fixGit(root, RULES, { paths: [name] })));
  assert.deepEqual(executables(root), names);
});

testWithGit(
  "a lock that is taken just before the write is waited for, and any other error is reported",
  async (root, sh) => {
    // The first time that this git is to set a mode, it fails in the words of ../fault.
    sh(`mkdir ../bin; script run; git add .
      printf '#!/bin/sh\\ncase "$*" in *--chmod*) cat ${root}/../fault >&2 2>/dev/null && rm ${root}/../fault && exit 128; esac\\nexec ${findProgram("git")} "$@"' >../bin/git
      chmod +x ../bin/git`);
    const fix = () =>
      withEnvironment({ PATH: `${join(root, "../bin")}:${process.env.PATH}` }, () => fixGit(root, RULES));
    sh("echo 'fatal: Unable to write new index file' >../fault");
    await assert.rejects(fix(), { code: "EIO", message: /Unable to write new index file/ });
    assert.deepEqual([executables(root), sh(ON_DISK)], [[], ""]);
    sh(`echo "fatal: Unable to create '.git/index.lock': File exists." >../fault`);
    await fix();
    assert.deepEqual([executables(root), sh(ON_DISK)], [["run"], "run\n"]);
  },
);

testWithGit("an attribute that names no filter is none", async (root, sh) => {
  sh("script a b c d; printf 'a filter=\\nb filter\\nc -filter\\nd filter=x\\n' >.gitattributes; git add .");
  assert.deepEqual(pathsOf(await checkGit(root)), ["a", "b", "c"]);
});

testWithGit(
  "where root may not write the working files, it leaves the index alone too",
  async (root, sh) => {
    sh("script shared/run; chmod 777 shared; git add .");
    const adapter = { ...defaultAdapter, descriptors: undefined };
    for (const dryRun of [true, false])
      await assert.rejects(fixGit(root, RULES, { adapter, dryRun }), {
        code: "EPERM",
        message: /another user can change/,
      });
    assert.deepEqual(executables(root), []);
    await fixGit(root, RULES, { adapter, requireGuarantee: false });
    assert.deepEqual([executables(root), sh(ON_DISK)], [["shared/run"], "shared/run\n"]);
  },
  withoutRoot,
);
