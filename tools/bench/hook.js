// `check --staged` of one file as a whole process, beside a bare script that makes four git calls.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { inRepository } from "../../tests/support/git.ts";
import { root, run } from "../project.js";
import { race } from "./race.js";
import { against, report } from "./report.js";

const RUNTIMES = {
  node: [1.3, "node"],
  bun: [2, "bun"],
  // The launcher in node_modules/.bin may be a Node script, whose own start-up would only add noise.
  deno: [1.5, join(root, "node_modules/deno/deno"), "run", "-A"],
};

const BARE = `import { execFileSync } from "node:child_process";
  const git = (args, input) => execFileSync("git", args.split(" "), { input, encoding: "utf8" });
  git("rev-parse --show-toplevel");
  const [, , , objectId, path] = git("diff --cached --raw --no-abbrev").split(/ |\\t/).filter((word) => word !== "A");
  git("check-attr --all --stdin", path);
  console.log(git("cat-file --batch", objectId).length);`;

await inRepository(async (cwd, sh) => {
  const npm = (...args) => run("npm", args, { cwd, stdio: "pipe" }).trim().split("\n").at(-1);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  writeFileSync(join(cwd, "bare.js"), BARE);
  npm("install", `./${npm("pack", "--silent", root)}`);
  sh("text first.md; git add first.md; git commit -qm first; text index.js; git add index.js");

  for (const rules of ["no rules file", "a rules file"]) {
    if (rules === "a rules file") writeFileSync(join(cwd, "modebits.json"), '{ "git": true, "checks": true }');
    for (const [name, [atMost, command, ...options]] of Object.entries(RUNTIMES)) {
      const start = (...args) => run(command, [...options, ...args], { cwd, stdio: "pipe" });
      const contenders = {
        bare: () => assert.match(start("bare.js"), /^\d+/),
        ours: () =>
          assert.match(start("node_modules/modebits/lib/cli/bin.js", "check", "--staged"), /^1 entry checked/),
      };
      const { bare, ours } = await race(contenders, [0], { rounds: 41 });
      report(`${name}: with ${rules}`, ours / bare, "× the bare script", { atMost }, against(ours, bare));
    }
  }
});
