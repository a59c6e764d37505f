// The checks on a part of a repository, as in a hook.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { checkGit, fixGit } from "modebits/rules";
import { findProgram } from "../support/files.ts";
import { executables, testWithGit, withEnvironment } from "../support/git.ts";
import { summarize } from "./projects.ts";

testWithGit("a hook does not put back a bit that the commit clears", async (root, sh) => {
  sh(`script a/old b/edited c/needed; echo c/needed >all.sh; chmod +x */*; git add .; git commit -qm first
      chmod -x */*; echo more >>b/edited; git add .`);
  const inHook = ["b/edited 755 not-executable", "c/needed problem not-executable"];
  assert.deepEqual(summarize(await checkGit(root, undefined, { paths: ["a", "b", "c"] })), inHook);
  assert.deepEqual(summarize(await checkGit(join(root, "a"), undefined, { staged: true })), []);
  assert.equal((await checkGit(root)).differences.length, 3);
  assert.deepEqual(summarize(await fixGit(root, undefined, { staged: true, unsafe: true })), inHook);
  assert.deepEqual(executables(root), ["b/edited"]);
});

testWithGit("a job in a folder takes evidence from the whole repository", async (root, sh) => {
  sh("script app/lib.sh vendor/app/run; echo app/lib.sh >all.sh; git add .");
  const { differences } = await checkGit(join(root, "app"));
  assert.deepEqual([differences[0].path, differences[0].reason], ["lib.sh", "run by all.sh:1"]);
  assert.deepEqual(summarize(await checkGit(join(root, "vendor/app"))), ["1 doubtful"]);
});

testWithGit("--staged reads the staged files, and their callers only if one is in question", async (root, sh) => {
  sh(`text other.md Makefile; git add .; git commit -qm first; mkdir ../bin
      printf '#!/bin/sh\\ncase "$*" in *cat-file*) tee -a ${root}/../asked | ${findProgram("git")} "$@";; *) exec ${findProgram("git")} "$@";; esac' >../bin/git
      chmod +x ../bin/git`);
  const readWhenStaging = async (script) => {
    sh(`${script}; git add .; : >../asked`);
    await withEnvironment({ PATH: `${join(root, "../bin")}:${process.env.PATH}` }, () =>
      checkGit(root, undefined, { staged: true }),
    );
    const asked = readFileSync(join(root, "../asked"), "utf8");
    return sh("git ls-files")
      .split("\n")
      .filter((path) => path && asked.includes(sh(`git rev-parse :${path}`).trim()));
  };
  assert.deepEqual(await readWhenStaging("text new.md"), ["new.md"]);
  assert.deepEqual(await readWhenStaging("script run"), ["Makefile", "new.md", "run"]);
});

testWithGit("evidence that a partial clone lacks is neither a failure nor downloaded", async (root, sh) => {
  sh(`script lib.sh far/tool; text far/a.sh; echo ./lib.sh >z.sh; git add .; git commit -qm first
      git clone -q --filter=blob:none --sparse "file://$PWD" ../partial`);
  const objects = () => sh("ls ../partial/.git/objects/*");
  const before = objects();
  const { differences } = await checkGit(join(root, "../partial"), undefined, { paths: ["lib.sh"] });
  assert.deepEqual([differences[0].reason, objects()], ["run by z.sh:1", before]);
});
