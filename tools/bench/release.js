// Each target beside release 0.3.0, at the usual size and at ten times that. The rounds alternate between the two.
import assert from "node:assert/strict";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execute } from "../../tests/support/files.ts";
import { inRepository } from "../../tests/support/git.ts";
import { environment, root as project, run } from "../project.js";
import { COMMANDS } from "./commands.js";
import { against, median, report } from "./report.js";

const RELEASE = "975aa79";

/** By the count of files, how many rounds to run. */
const SIZES = { 50000: 5, 500000: 1 };

/** Every file differs from these. */
const RULES = {
  exclude: ".git",
  rules: [{ mode: "go-w" }, { content: ["script", "executable"], mode: "a+x" }, { match: "*.txt", mode: "o-r" }],
};

/** A command, and perhaps a script that undoes it. */
const JOBS = {
  "disk, check": ["check --root . --rules ../rules.json"],
  "disk, fix": ["fix --root . --rules ../rules.json", "chmod -R o+r folder*"],
  "git, check": ["check --git --root . --rules ../rules.json"],
  "tar, fix": ["fix --archive ../a.tar --output ../out.tar --rules ../rules.json"],
  "zip, check": ["check --archive ../a.zip --rules ../rules.json"],
  "manifest, restore": ["restore ../modes"],
};

/** A commit of small files that are all different, for `git fast-import`. */
function commitOf(count) {
  const files = Array.from({ length: count }, (_, index) => {
    const text = `file ${index}\n`.repeat(20);
    return `M 644 inline folder${Math.floor(index / 100)}/file${index % 100}.txt\ndata ${text.length}\n${text}\n`;
  });
  return `commit refs/heads/main\ncommitter Bench <bench@example.com> 0 +0000\ndata 0\n${files.join("")}`;
}

/** GNU time gives the peak of the largest process, whether that is ours or git. */
function measure(cwd, words) {
  const start = performance.now();
  const script = 'exec time -qf %M -o ../peak "$@" >../output';
  const { status, stderr } = execute("sh", ["-c", script, "sh", ...words], { cwd, env: environment() });
  const time = performance.now() - start;
  assert.ok(status === 0 || status === 1, stderr);
  return { time, memory: Number(readFileSync(join(cwd, "../peak"), "utf8")) / 1000 };
}

for (const [count, rounds] of Object.entries(SIZES)) {
  await inRepository((root, sh) => {
    const release = join(root, "../release");
    sh(`git clone -q --no-checkout ${project} ${release}; git -C ${release} checkout -q ${RELEASE}`);
    symlinkSync(join(project, "node_modules"), join(release, "node_modules"));
    run("node", ["tools/build.js"], { cwd: release });
    writeFileSync(join(root, "../rules.json"), JSON.stringify(RULES));
    writeFileSync(join(root, "../import"), commitOf(Number(count)));
    sh(`git fast-import --quiet --depth=0 <../import; git reset -q --hard; tar -cf ../a.tar folder*; zip -qr1 ../a.zip folder*
        ${COMMANDS.node.join(" ")} save --exclude .git >../modes; sync`);
    // Whichever release ran first would otherwise pay for filling the cache.
    measure(root, [...COMMANDS.bun, ...JOBS["disk, check"][0].split(" ")]);

    for (const [job, [line, undo = ":"]] of Object.entries(JOBS)) {
      for (const [runtime, command] of Object.entries(COMMANDS)) {
        const sides = [command, [...command.slice(0, -1), join(release, "dist/cli.js")]];
        const runs = Array.from({ length: rounds }, () =>
          sides.map((side) => {
            const measured = measure(root, [...side, ...line.split(" ")]);
            sh(undo);
            return measured;
          }),
        );
        const mediansOf = (key) => [0, 1].map((side) => median(runs.map((each) => each[side][key])));
        const [[time, oldTime], [memory, oldMemory]] = [mediansOf("time"), mediansOf("memory")];
        const work = `${runtime}: ${job}, ${count}`;
        report(work, time / oldTime, "× 0.3.0's time", { atMost: 1 }, against(time, oldTime));
        report(work, memory / oldMemory, "× its memory", { atMost: 1 }, `${Math.round(memory)} MB`);
      }
    }
  });
}
