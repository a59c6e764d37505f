// Start-up, from the installed tarball: importing the library, and a hook that checks one staged file.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { inRepository } from "../../tests/support/git.ts";
import { root, run } from "../project.js";
import { race } from "./race.js";
import { against, report } from "./report.js";

const RUNTIMES = {
  node: ["node"],
  bun: ["bun"],
  // The launcher in node_modules/.bin may be a Node script, whose own start-up would only add noise.
  deno: [join(root, "node_modules/deno/deno"), "run", "-A"],
};

/** The hook's time over that of the bare script. */
const TARGETS = { node: 1.3, bun: 2, deno: 1.5 };

const FILES = {
  "package.json": '{ "type": "module" }',
  "empty.js": "",
  "import.js": 'import "modebits";',
  "bare.js": `import { execFileSync } from "node:child_process";
    const git = (args, input) => execFileSync("git", args.split(" "), { input, encoding: "utf8" });
    git("rev-parse --show-toplevel");
    const [, , , objectId, , path] = git("diff --cached --raw --no-abbrev").split(/ |\\t/);
    git("check-attr --all --stdin", path);
    console.log(git("cat-file --batch", objectId).length);`,
};

const COMMAND = "node_modules/modebits/lib/cli/bin.js";

await inRepository(async (cwd, sh) => {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  const npm = (...args) => run("npm", args, { cwd, stdio: "pipe" }).trim().split("\n").at(-1);
  npm("install", `./${npm("pack", "--silent", root)}`);
  sh("text first.md; git add first.md; git commit -qm first; text index.js; git add index.js");

  for (const [name, [command, ...options]] of Object.entries(RUNTIMES)) {
    const start = (...args) => run(command, [...options, ...args], { cwd, stdio: "pipe" });
    const contenders = {
      empty: () => start("empty.js"),
      importing: () => start("import.js"),
      loading: () => start(COMMAND, "check", "--help"),
      bare: () => assert.match(start("bare.js"), /^\d+/),
      hook: () => assert.match(start(COMMAND, "check", "--staged"), /^1 entry checked/),
    };
    const { empty, importing, loading, bare, hook } = await race(contenders, [0], { rounds: 41 });
    report(`${name}: importing modebits`, importing - empty, "ms");
    report(`${name}: loading the command`, loading - empty, "ms");
    report(`${name}: check --staged`, hook / bare, "× bare script", { atMost: TARGETS[name] }, against(hook, bare));
  }
});
