// The parts of the manual that are no TypeScript blocks: shell recipes, transcripts and whole programs.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { modebits } from "../support/command.ts";
import { withoutSqlite } from "../support/databases.ts";
import { execute, findProgram, inFolder, makeAll, modeOf, project, runtime } from "../support/files.ts";
import { program } from "../support/programs.ts";
import { slowTest, testUnless } from "../support/test.ts";

const page = readFileSync(join(project, "docs/rules.md"), "utf8");
const recipe = (name) => new RegExp(`<!-- recipe: ${name} -->\\s*\`\`\`sh\n([^\`]*)\`\`\``).exec(page)[1];

/** Runs `body(cwd, shell)`, where the shell has the command on its PATH. */
function withCommand(body) {
  return inFolder((folder) => {
    makeAll(join(folder, "bin"), {
      modebits: [0o755, `#!/bin/sh\nexec ${program("lib/cli/mod.ts", folder).join(" ")} "$@"`],
    });
    const cwd = makeAll(join(folder, "app"), {
      "./": 0o755,
      ".env": 0o644,
      "dist/": 0o755,
      "dist/cli.js": [0o644, "#!"],
    });
    return body(cwd, (script) =>
      execute("sh", ["-ec", script], { cwd, env: { PATH: `${folder}/bin:${process.env.PATH}` } }),
    );
  });
}

slowTest("the manual shows what check prints for its rules", () =>
  withCommand((cwd) => {
    makeAll(cwd, { "modebits.json": [0o644, /```jsonc\n([^`]*)```/.exec(page)[1]] });
    assert.equal(modebits(["check"], { cwd }).stdout, /^\$ modebits check\n([^`]*)```/m.exec(page)[1]);
  }),
);

testUnless(findProgram("git") ? undefined : "git", "the recipe for a git repository checks only what is tracked", () =>
  withCommand((cwd, shell) => {
    writeFileSync(join(cwd, "untracked"), "#!");
    const { status, stdout } = shell(`git init -q; git add dist .env; ${recipe("git")}`);
    assert.deepEqual(
      [status === 0, stdout.split("\n").map((line) => line.slice(0, 22))],
      [false, ["dist/cli.js  644 → 755", "2 entries checked, 1 d", ""]],
    );
    assert.equal(shell(`modebits fix dist; ${recipe("git")}`).status, 0);
  }),
);

slowTest("the recipe for an artifact brings back the execute bit", () =>
  withCommand((cwd, shell) => {
    const [save, restore] = recipe("artifact").split("\n");
    assert.equal(shell(`chmod 755 dist/cli.js; ${save}; chmod 644 dist/cli.js; ${restore}`).status, 0);
    assert.equal(modeOf(join(cwd, "dist/cli.js")), 0o755);
  }),
);

testUnless(withoutSqlite, "the example of permissions answers both questions", () => {
  const options = { node: ["--import", "tsx"], bun: [], deno: ["run", "-A"] }[runtime];
  assert.equal(
    execute(process.execPath, [...options, "docs/examples/permissions.ts"], { cwd: project }).stdout,
    `first may: read | comment | edit | finance; sees: budget, handbook, welcome
second may: read | comment | edit; sees: handbook, welcome
third may: none; sees: welcome
`,
  );
});
