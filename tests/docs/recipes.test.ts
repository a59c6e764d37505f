// The parts of the manual that are no TypeScript blocks: shell recipes, transcripts and whole programs.
import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { compileRules } from "modebits/rules";
import { modebits } from "../support/command.ts";
import { withoutSqlite } from "../support/databases.ts";
import { execute, inFolder, makeAll, modeOf, project, runtime } from "../support/files.ts";
import { testWithGit } from "../support/git.ts";
import { testAsRoot } from "../support/owners.ts";
import { program } from "../support/programs.ts";
import { readPage, readRecipe } from "../support/recipes.ts";
import { slowTest, testUnless } from "../support/test.ts";

const page = readPage("rules");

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
  withCommand(async (cwd) => {
    makeAll(cwd, { "modebits.json": [0o644, /```jsonc\n([^`]*)```/.exec(page)[1]] });
    assert.equal((await modebits(["check"], { cwd })).stdout, /^\$ modebits check\n([^`]*)```/m.exec(page)[1]);
  }),
);

testWithGit("the manual shows what the built-in checks print, and how to choose among them", async (cwd, sh) => {
  sh(
    String.raw`script bin/deploy old/lib.sh; text logo.png; printf 'all:\n\tbin/deploy\n' >Makefile; chmod +x logo.png; git add .`,
  );
  const [, line, shown] = /^\$ npx --no -- modebits (.*)\n([^`]*)```/m.exec(readPage("checks"));
  assert.equal((await modebits(line.split(" "), { cwd })).stdout, shown);
  makeAll(cwd, { "modebits.json": [0o644, readRecipe("checks", "choices")] });
  assert.match((await modebits(["check", "--git"], { cwd })).stdout, /^4 entries checked, 2 differ \(/m);
});

slowTest("the recipe for an artifact brings back the execute bit", () =>
  withCommand((cwd, shell) => {
    const [save, restore] = readRecipe("rules", "artifact").split("\n");
    assert.equal(shell(`chmod 755 dist/cli.js; ${save}; chmod 644 dist/cli.js; ${restore}`).status, 0);
    assert.equal(modeOf(join(cwd, "dist/cli.js")), 0o755);
  }),
);

testAsRoot(
  "the recipe for a deploy lets the server read its code, write its uploads and read its secret",
  async (cwd, sh) => {
    sh("text site/index.php site/uploads/old.png site/.env");
    makeAll(cwd, { "site.json": [0o644, readRecipe("owners", "deploy")] });
    const [, line, shown] = /^\$ sudo modebits (.*?)\n(.+)/s.exec(readRecipe("owners", "deployed"));
    assert.equal((await modebits(line.split(" "), { cwd })).stdout, shown);

    const actions = {
      "read code": "cat index.php",
      "change code": "true >>index.php",
      "add code": "true >new.php",
      upload: "true >uploads/new.png && true >>uploads/old.png && rm uploads/new.png",
      "read secret": "cat .env",
      "replace secret": "rm -f .env",
    };
    const allowedTo = (user, group) =>
      Object.keys(actions).filter(
        (action) =>
          execute(
            "setpriv",
            [`--reuid=${user}`, `--regid=${group}`, "--clear-groups", "sh", "-c", `cd site && ${actions[action]}`],
            { cwd },
          ).status === 0,
      );
    assert.deepEqual(allowedTo("www-data", "www-data"), ["read code", "upload", "read secret"]);
    assert.deepEqual(allowedTo(5002, "www-data"), ["read code"]);
    assert.deepEqual(allowedTo(5001, 5001), []);
  },
);

function outputOf(example) {
  const options = { node: ["--import", "tsx"], bun: [], deno: ["run", "-A"] }[runtime];
  return execute(process.execPath, [...options, example], { cwd: project }).stdout;
}

testUnless(withoutSqlite, "the example of permissions answers both questions", () => {
  assert.equal(
    outputOf("docs/examples/permissions.ts"),
    `first may: read | comment | edit | finance; sees: budget, handbook, welcome
second may: read | comment | edit; sees: handbook, welcome
third may: none; sees: welcome
`,
  );
});

testUnless(withoutSqlite, "the example of documents lists what each person sees, and says why", () => {
  const all = "(read,comment,edit,admin)";
  assert.equal(
    outputOf("docs/examples/documents.ts"),
    `first sees budget (read,comment,edit), handbook (read,comment), salaries (read,comment,edit)
second sees budget (read), handbook (read,comment)
third sees budget ${all}, handbook ${all}, salaries ${all}
fourth sees nothing
salaries is hidden from second by the folder's overrides
budget is shown to second by a share
`,
  );
});

slowTest("the recipe for at most 640 takes from every mode just what 640 lacks", () => {
  const wanted = compileRules(JSON.parse(readRecipe("rules", "at-most")));
  for (let mode = 0; mode <= 0o7777; mode++)
    assert.equal(wanted({ path: "config/a", type: "file", mode }), mode & 0o640);
});
