import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { loadRules } from "modebits/rules";
import { compilePatterns, patternProblem } from "../../lib/rules/index.ts";
import { listExceptions } from "../../lib/rules/patterns/exceptions.ts";
import { modebits } from "../support/command.ts";
import { testWithGit, withEnvironment } from "../support/git.ts";
import { check } from "../support/property.ts";
import { slowTest } from "../support/test.ts";

const run = (cwd, line) => modebits(line.split(" "), { cwd });

testWithGit("init writes rules that pass today, catch tomorrow's slip, and do no harm on disk", async (root, sh) => {
  sh(`script bin/good.sh bin/old.sh {fixtures/a,old/{a,b.py,deep/c}} src/{x.pl,y.rb} $'odd/[a]*\\033\\377'; text src/{1,2,3}.ts {,docs/}{a,b}.png docs/a.md
      chmod +x bin/good.sh *.png docs/*.png
      printf 'node_modules\\n__pycache__\\nbuild\\n' >.gitignore
      text node_modules/modebits/rules.schema.json {src,new}/__pycache__/a build/{kept,made/a} .venv/bin/a lib/a; echo '*' >.venv/.gitignore
      git init -q lib; git -C lib add .; git -C lib commit -qm first
      git add . 2>&-; git add -f build/kept; chmod +x node_modules/*/* */__pycache__/a build/made/a .venv/bin/a lib/a`);
  assert.deepEqual(await run(root, "init"), {
    status: 0,
    stdout: `Wrote modebits.json, with which the repository passes today. It needs these exceptions.

stray-execute, except
  "*.png"  (4 files)

not-executable, except
  "/old/**"  (3 files)
  "/bin/old.sh"
  "/odd/\\\\[a\\\\][*]\\u001b\\udcff"
  "/src/x.pl"
  "/src/y.rb"

Review them. To mend one, take it out of the file and run modebits fix.
`,
    stderr: "",
  });
  const { checks, ...others } = loadRules(join(root, "modebits.json"));
  assert.deepEqual(checks["stray-execute"], { except: ["*.png"] });
  assert.deepEqual(others, {
    $schema: "./node_modules/modebits/rules.schema.json",
    git: true,
    exclude: [".git", "/.venv", "/build/made", "__pycache__", "/node_modules", "/lib"],
  });
  sh("git add modebits.json");
  for (const line of ["check", "fix --no-git"])
    assert.match((await run(root, line)).stdout, /^\d+ entries checked, no differences/);
  sh("script new/slip.sh; git add new");
  assert.match((await run(root, "check")).stdout, /^new\/slip.sh {2}644 → 755/);
  sh("script build/made/tool; tar -czf ../app.tgz build/made/tool");
  assert.match((await run(root, "check --archive ../app.tgz")).stdout, /^build\/made\/tool {2}644 → 755/);
});

testWithGit("init refuses to hide or replace rules, and to guess during a conflict", async (root, sh) => {
  const refuses = async (cwd, message) => {
    const { status, stderr } = await run(cwd, "init");
    assert.deepEqual([status, message.test(stderr)], [2, true], stderr);
  };
  sh(`mkdir app; echo '{ "modebits": { "rules": [{ "mode": "go-w" }] } }' >package.json`);
  await refuses(join(root, "app"), /rules in '\.\.\/package.json' already/);
  sh("rm package.json; ln -s nowhere modebits.json");
  await refuses(root, /Cannot write "modebits.json".*EEXIST/);
  sh(
    `rm modebits.json; printf '100644 %s 2\\ta\\n' "$(git hash-object -w --stdin </dev/null)" | git update-index --index-info`,
  );
  await refuses(root, /unmerged/);
  await withEnvironment({ PATH: join(root, "app") }, () => refuses(root, /Cannot run git/));
  assert.equal(sh("ls . app"), ".:\napp\n\napp:\n");

  assert.match((await run(join(root, "app"), "init")).stdout, /It needs no exceptions\.\n$/);
  assert.deepEqual(loadRules(join(root, "app/modebits.json")), { git: true, exclude: [".git"], checks: true });
});

testWithGit("outside a repository, init writes a commented start, with or without git", async (root, sh) => {
  sh("rm -rf .git; mkdir a b");
  assert.match((await run(join(root, "a"), "init")).stdout, /no git repository/);
  await withEnvironment({ PATH: root }, () => run(join(root, "b"), "init"));
  assert.match(readFileSync(join(root, "b/modebits.json"), "utf8"), /^ {2}\/\/ /m);
  assert.match((await run(join(root, "a"), "check")).stdout, /\(on disk, by modebits.json\)/);
  assert.equal(existsSync(join(root, "modebits.json")), false);
});

slowTest("the exceptions match every file that breaks a rule, and none that keeps it", () => {
  const folder = fc.constantFrom("a", "b.sh", "[id]", "{a,b}", "*", "a\\", "!x", " ", "(a)+", "{1..3}");
  const name = fc.constantFrom("x", "x.sh", "y.sh", ".sh", "?.py", "**", "[", "é.é", "x.sh\n", "$x{", "\udcff.sh");
  const path = fc
    .tuple(fc.array(folder, { maxLength: 2 }), name)
    .map(([folders, last]) => [...folders, last].join("/"));
  const file = fc.tuple(path, fc.constantFrom("breaks", "breaks", "keeps", "neither"));
  const files = fc.uniqueArray(file, { selector: ([path]) => path, maxLength: 30, size: "max" });
  check(
    fc.property(files, (all) => {
      const [breaking, keeping] = ["breaks", "keeps"].map((wanted) =>
        all.filter(([, kind]) => kind === wanted).map(([path]) => path),
      );
      const exceptions = listExceptions(
        breaking,
        keeping,
        all.map(([path]) => path),
      );
      const patterns = exceptions.map(({ pattern }) => pattern);
      assert.deepEqual(patterns.filter(patternProblem), []);
      const isExcepted = (relativePath) => compilePatterns(patterns)({ relativePath, isDirectory: false });
      assert.deepEqual([breaking.filter(isExcepted), keeping.filter(isExcepted)], [breaking, []]);
      assert.equal(
        exceptions.reduce((sum, { count }) => sum + count, 0),
        breaking.length,
      );
    }),
  );
});
