// Real commits through the manual's hooks, with the built command. `npm test -- hooks` runs this.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { execute, findProgram, makeAll, modeOf, project } from "../support/files.ts";
import { executables, testWithGit, withEnvironment } from "../support/git.ts";
import { readRecipe } from "../support/recipes.ts";

const recipe = (name) => readRecipe("git", name);

/** Gives a repository the programs that `npm install` would. */
function installPrograms(root, sh) {
  const runs = (path) => [0o755, `#!/bin/sh\nexec node '${join(project, path)}' "$@"\n`];
  makeAll(join(root, "node_modules/.bin"), {
    modebits: runs("dist/cli.js"),
    "lint-staged": runs("node_modules/.bin/lint-staged"),
  });
  sh("mkdir -p .git/hooks; echo node_modules >.gitignore; echo '{}' >package.json");
}

function writeHook(root, text) {
  makeAll(join(root, ".git/hooks"), { "pre-commit": [0o755, text] });
}

/** Each sets up its runner, with the hook that does `action`. */
const RUNNERS = {
  "a plain hook": (root, _sh, action) => writeHook(root, recipe("plain").replace("fix", action)),
  "lint-staged"(root, _sh, action) {
    writeFileSync(join(root, ".lintstagedrc.json"), recipe("lint-staged").replace("fix", action));
    writeHook(root, "#!/bin/sh\nexec node_modules/.bin/lint-staged\n");
  },
  lefthook(root, sh, action) {
    writeFileSync(join(root, "lefthook.yml"), recipe("lefthook").replace("fix", action));
    sh("lefthook install");
  },
  // It installs modebits from this project's last commit.
  "pre-commit"(root, sh, action) {
    const commit = execute("git", ["-c", "safe.directory=*", "rev-parse", "HEAD"], { cwd: project }).stdout.trim();
    const config = recipe("pre-commit").replace("<repository URL>", project).replace("<tag or commit>", commit);
    writeFileSync(join(root, ".pre-commit-config.yaml"), config.replace("fix", action));
    sh("git config --global safe.directory '*'; git add .pre-commit-config.yaml; pre-commit install");
  },
};

function commit(cwd, ...args) {
  const { status, stdout, stderr } = execute("git", ["commit", "-m", "a commit", ...args], { cwd });
  return { status, output: stdout + stderr };
}

function assertCommits(cwd, ...args) {
  const { status, output } = commit(cwd, ...args);
  assert.equal(status, 0, output);
}

function testHook(name, body, missing = undefined) {
  testWithGit(
    name,
    (root, sh) => {
      installPrograms(root, sh);
      // Only lefthook is found on the PATH, so each recipe has to find modebits as it would for a user.
      const bin = makeAll(join(root, "../bin"), {
        lefthook: [0o755, `#!/bin/sh\nexec node '${join(project, "node_modules/.bin/lefthook")}' "$@"\n`],
      });
      const variables = { PATH: bin + delimiter + process.env.PATH, PRE_COMMIT_HOME: join(root, "../pre-commit") };
      return withEnvironment(variables, () => body(root, sh));
    },
    missing,
  );
}

for (const [runner, install] of Object.entries(RUNNERS)) {
  const missing = runner === "pre-commit" && !findProgram(runner) ? runner : undefined;

  testHook(
    `${runner}: a check refuses the commit, and a fix lets it through with no unstaged edit`,
    (root, sh) => {
      sh("git add .; git commit -qm first");
      for (const fileMode of [true, false]) {
        const [run, part, notes] = [`-run me-${fileMode}`, `part-${fileMode}`, `notes-${fileMode}.md`];
        install(root, sh, "check");
        sh(`git config core.fileMode ${fileMode}; script './${run}' ${part}; text ${notes}; chmod +x ${notes}
            git add .; git update-index --chmod=+x ${notes}; echo unstaged >>${part}`);
        const refused = commit(root);
        assert.deepEqual([refused.status, /3 differ/.test(refused.output)], [1, true], refused.output);

        install(root, sh, "fix");
        assertCommits(root);
        const ours = (paths) => paths.filter((path) => path.includes(`${fileMode}`));
        assert.deepEqual(
          [ours(executables(root, "HEAD")), ours(executables(root))],
          [
            [run, part],
            [run, part],
          ],
        );
        // The other runners put the unstaged edit back with `git apply`, which then takes the mode from their patch.
        const partMode = fileMode || runner === "a plain hook" ? 0o755 : 0o644;
        assert.deepEqual(
          [run, part, notes].map((name) => modeOf(join(root, name))),
          [0o755, partMode, 0o644],
        );
        assert.equal(sh(`git show HEAD:${part}; tail -1 ${part}`), `#!/bin/sh ${part}\nunstaged\n`);

        assertCommits(root, "-a");
        assert.deepEqual([ours(executables(root, "HEAD")), sh("git status --short")], [[run, part], ""]);
      }
    },
    missing,
  );
}

testHook(
  "the hooks for pre-commit do not run again at its other stages",
  (root, sh) => {
    RUNNERS["pre-commit"](root, sh, "check");
    sh("script run; git add run");
    const statusAt = (stage) =>
      execute("pre-commit", ["run", "--all-files", "--hook-stage", stage], { cwd: root }).status;
    assert.deepEqual(["commit", "manual", "push", "merge-commit"].map(statusAt), [1, 1, 0, 0]);
  },
  findProgram("pre-commit") ? undefined : "pre-commit",
);

for (const fileMode of [true, false]) {
  testHook(`a plain hook under git commit -a and git commit FILE, with core.fileMode=${fileMode}`, (root, sh) => {
    sh(`git config core.fileMode ${fileMode}; text all named other; git add .; git commit -qm first`);
    const assertExecutable = (...paths) =>
      assert.deepEqual([executables(root, "HEAD"), executables(root)], [paths, paths]);
    const commitAgain = () => {
      sh("echo edit >>other; git add other");
      assertCommits(root);
    };

    RUNNERS["a plain hook"](root, sh, "check");
    sh("script all");
    assert.match(commit(root, "-a").output, /; after git add, modebits fix --staged repairs that/);
    RUNNERS["a plain hook"](root, sh, "fix");
    assertCommits(root, "-a");
    assertExecutable("all");
    commitAgain();
    assertExecutable("all");

    sh("script named");
    const { status, output } = commit(root, "named");
    assert.deepEqual([status, /temporary index.* outside the hook/.test(output)], [1, true], output);
    assertExecutable("all");
    assert.equal(modeOf(join(root, "named")), 0o644);
    sh("git add named; npx --no -- modebits fix --staged");
    assertCommits(root);
    commitAgain();
    assertExecutable("all", "named");
  });
}

testHook("a plain hook works from a folder of a linked worktree", (root, sh) => {
  sh("git add .; git commit -qm first; git worktree add -q ../linked; cp -r node_modules ../linked");
  writeHook(root, recipe("plain").replace("exec ", "cd app && exec ../").replace("--staged", "--staged --root ."));
  sh("cd ../linked; script top app/run; git add .; git commit -qm second");
  const linked = join(root, "../linked");
  assert.deepEqual([executables(linked, "HEAD"), modeOf(join(linked, "app/run"))], [["app/run"], 0o755]);
});

testHook("the step for CI fails in a shallow clone until the fix is committed", (root, sh) => {
  const runStep = () => {
    sh('rm -rf ../clone; git clone -q --depth 1 "file://$PWD" ../clone; cp -r node_modules ../clone');
    return execute("sh", ["-ec", recipe("ci")], { cwd: join(root, "../clone") }).status;
  };
  sh("script run; git add .; git commit -qm first");
  assert.equal(runStep(), 1);
  sh("npx --no -- modebits fix --git; git commit -qm second");
  assert.equal(runStep(), 0);
});
