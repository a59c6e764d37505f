// The whole command on git's index, beside git's own way of reading every blob.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execute } from "../../tests/support/files.ts";
import { inRepository } from "../../tests/support/git.ts";
import { environment } from "../project.js";
import { COMMANDS } from "./commands.js";
import { race } from "./race.js";
import { against, report } from "./report.js";

function runOrFail(cwd, words, expected) {
  const { stdout, stderr } = execute(words[0], words.slice(1), { cwd, env: environment() });
  assert.match(stdout, expected, stderr);
}

await inRepository(async (root, sh) => {
  for (let folder = 0; folder < 500; folder++) {
    mkdirSync(join(root, `folder${folder}`));
    // One script in ten lacks its execute bit, so that the checks have to look for evidence.
    const script = `#!/bin/sh\n${`echo building ${folder} && cp file0.txt ..\n`.repeat(20)}`;
    writeFileSync(join(root, `folder${folder}/build.sh`), script, { mode: folder % 10 === 0 ? 0o644 : 0o755 });
    for (let file = 0; file < 99; file++) {
      writeFileSync(join(root, `folder${folder}/file${file}.txt`), `file ${file} of ${folder}\n`.repeat(20));
    }
  }
  writeFileSync(join(root, "Makefile"), "all:\n\tfolder0/build.sh\n");
  const stageFive = "text {a,b,c,d,e}.md; git add *.md";
  sh(
    `git add .; git commit -qm first; git repack -adq; ${stageFive}; git init -q ../small; cd ../small; ${stageFive}; sync`,
  );
  writeFileSync(join(root, "../rules.json"), '{ "rules": [{ "content": "script", "mode": "a+x" }] }');
  const pipeline = ["sh", "-c", "git ls-files -s | cut -d ' ' -f 2 | git cat-file --batch | wc -c"];

  for (const [name, command] of Object.entries(COMMANDS)) {
    const staged = (cwd) => () => runOrFail(cwd, [...command, "check", "--staged"], /^5 entries checked/);
    const contenders = {
      git: () => runOrFail(root, pipeline, /\d{8}/),
      all: () => runOrFail(root, [...command, "check", "--git"], /^50006 entries checked, 50 differ/m),
      byRules: () =>
        runOrFail(root, [...command, "check", "--git", "--rules", "../rules.json", "--root", "."], /50 differ/),
      large: staged(root),
      small: staged(join(root, "../small")),
    };
    const { git, all, byRules, large, small } = await race(contenders, [0]);
    report(`${name}: check --git, 50,000 files`, all / git, "× git's time", { atMost: 3 }, against(all, git));
    report(`${name}: the same by one rule`, byRules / git, "× git's time", { atMost: 2.5 }, against(byRules, git));
    report(
      `${name}: check --staged, five documents`,
      large / small,
      "× time alone",
      { atMost: 1.5 },
      against(large, small),
    );
  }

  // A script with no execute bit takes evidence from the whole repository.
  sh("script new.sh ../small/new.sh; git add new.sh; git -C ../small add new.sh");
  for (const [name, command] of Object.entries(COMMANDS)) {
    const staged = (cwd) => () => runOrFail(cwd, [...command, "check", "--staged"], /^6 entries checked, 1 differs/m);
    const { large, small } = await race({ large: staged(root), small: staged(join(root, "../small")) }, [0]);
    report(`${name}: the same with a new script`, large / small, "× time alone", { atMost: 3 }, against(large, small));
  }
});

// GNU time gives the peak of the largest process, whether that is ours or git.
await inRepository((root, sh) => {
  const measure = (what) => {
    for (const [name, command] of Object.entries(COMMANDS)) {
      runOrFail(
        root,
        ["time", "-qf", "%M", "-o", "../peak", ...command, "check", "--git"],
        /^1 entry checked, no differences/,
      );
      report(`${name}: ${what}`, (Number(readFileSync(join(root, "../peak"), "utf8")) * 1024) / 1e6, "MB", {
        atMost: 150,
      });
    }
  };
  sh("git config core.compression 0; head -c 1G /dev/urandom >large; git add large");
  measure("a blob of 1 GB");

  // The worst case: a program whose table of segments is at its very end, so that all of it has to be read.
  const program = readFileSync("/bin/true");
  writeFileSync(join(root, "../table"), program.subarray(64, 4096));
  program.writeBigUInt64LE(2n ** 30n, 32);
  writeFileSync(join(root, "large"), program);
  sh("git config core.compression 1; truncate -s 1G large; cat ../table >>large; git add --chmod=+x large");
  measure("a program of 1 GB, read to its end");
});
