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
    for (let file = 0; file < 100; file++) {
      writeFileSync(join(root, `folder${folder}/file${file}.txt`), `file ${file} of ${folder}\n`.repeat(20));
    }
  }
  const stageFive = "text a b c d e; git add a b c d e";
  sh(
    `git add .; git commit -qm first; git repack -adq; ${stageFive}; git init -q ../small; cd ../small; ${stageFive}; sync`,
  );
  const pipeline = ["sh", "-c", "git ls-files -s | cut -d ' ' -f 2 | git cat-file --batch | wc -c"];

  for (const [name, command] of Object.entries(COMMANDS)) {
    const staged = (cwd) => () => runOrFail(cwd, [...command, "check", "--staged"], /^5 entries checked/);
    const contenders = {
      git: () => runOrFail(root, pipeline, /\d{8}/),
      all: () => runOrFail(root, [...command, "check", "--git"], /^50005 entries checked/),
      large: staged(root),
      small: staged(join(root, "../small")),
    };
    const { git, all, large, small } = await race(contenders, [0]);
    report(`${name}: check --git, 50,000 files`, all / git, "× git's time", { atMost: 2.5 }, against(all, git));
    report(
      `${name}: check --staged, five files`,
      large / small,
      "× time alone",
      { atMost: 1.5 },
      against(large, small),
    );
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
