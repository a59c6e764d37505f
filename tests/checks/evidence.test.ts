// Whether a file is meant to be run.
import assert from "node:assert/strict";
import { test } from "node:test";
import { checkArchive, checkGit } from "modebits/rules";
import { testWithGit } from "../support/git.ts";
import { slowTest } from "../support/test.ts";
import { checkPacked, SCRIPT, stage, summarize, toTar } from "./projects.ts";

/** The reason that is given for tools/x.sh, with a `?` in front if it is doubtful. */
async function judge(others, path = "tools/x.sh", content = SCRIPT) {
  const tar = toTar({ [path]: [0o644, content], ...others });
  const [sure, all] = await Promise.all(
    [false, true].map(async (unsafe) => {
      const { differences } = await checkArchive(tar, undefined, { unsafe, strip: 0 });
      return differences.find((each) => each.path === path)?.reason;
    }),
  );
  return sure ?? (all && `? ${all}`);
}

const judgeBy = (caller, text) => judge({ [caller]: [0o644, text] });
const BY_ITSELF = "it starts with #!";

test("a shell script runs a file", async () => {
  const commands = [
    ...["tools/x.sh", "./tools/x.sh --fast", '"tools/x.sh"', "A=1 sudo -E ./tools/x.sh", "cd tools && ./x.sh"],
    ...[
      '"$ROOT/tools/x.sh"',
      '"$(dirname "$0")/tools/x.sh"',
      "`pwd`/tools/x.sh",
      "v=$(./tools/x.sh)",
      'echo "$(tools/x.sh)"',
    ],
    ...[
      "if tools/x.sh; then :; fi",
      "ls | xargs tools/x.sh",
      'sh -c "tools/x.sh now"',
      "case $1 in a) tools/x.sh;; esac",
    ],
    ...["tools/x.sh; chmod 644 tools/x.sh", "tools/x.sh\nchmod +x tools/x.sh", "tools/x.sh\r\n"],
  ];
  for (const command of commands) assert.equal(await judgeBy("a.sh", `# a\n${command}`), "run by a.sh:2", command);
});

test("a shell script names a file, and does not run it", async () => {
  const commands = [
    ...["# tools/x.sh", "echo tools/x.sh", "echo 'a\ntools/x.sh'", "cat <<END\ntools/x.sh\nEND\n", "cat a >tools/x.sh"],
    ...[
      "list=(\n # it's\n tools/x.sh\n)",
      "cp a \\\n tools/x.sh",
      "case $1 in\ntools/x.sh) ;; esac",
      "/opt/tools/x.sh",
    ],
    ...["other/x.sh", "x.sh", "[[ -x tools/x.sh ]] && tools/x.sh", "chmod +x tools/*\ntools/x.sh"],
  ];
  for (const command of commands) assert.equal(await judgeBy("a.sh", command), BY_ITSELF, command);
  assert.equal(await judgeBy("list", "tools/x.sh"), BY_ITSELF);
  assert.equal(await judgeBy("vendor/a.sh", "tools/x.sh"), BY_ITSELF);
  assert.equal(await judgeBy("large.sh", `tools/x.sh\n${"#".repeat(2 ** 18)}`), BY_ITSELF);
});

test("each kind of caller is read where it keeps its commands", async () => {
  const callers = {
    "package.json": '{ "main": "tools/x.sh",\n"scripts": { "a": "tsc && ./tools/x.sh" } }',
    Makefile: "all: tools/x.sh\n\t@$(ROOT)/tools/x.sh",
    "a.mk": "# a\nV := $(shell tools/x.sh)",
    justfile: "all:\n  tools/x.sh",
    Dockerfile: 'COPY tools/x.sh /\nENTRYPOINT ["/x.sh", "a"]',
    ".github/workflows/a.yml": "paths: [tools/x.sh]\n- run: tools/x.sh",
    ".gitlab-ci.yml": "script:\n  - 'tools/x.sh'\nchanges:\n  - a",
    ".circleci/config.yml": "run: |\n  tools/x.sh",
    "tox.ini": "commands =\n  tools/x.sh",
    "bin/all": "#!/bin/bash\ntools/x.sh",
  };
  for (const [caller, text] of Object.entries(callers)) assert.equal(await judgeBy(caller, text), `run by ${caller}:2`);
  assert.equal(
    await judgeBy(".github/workflows/a.yml", "paths:\n  - tools/x.sh\nrun: >\n  lint\n  tools/x.sh"),
    BY_ITSELF,
  );
  assert.equal(await judgeBy("package.json", '{ "scripts": { "a": "tools/x.sh"'), BY_ITSELF);
});

test("a file that is used in another way is doubtful, unless it is run too", async () => {
  const uses = {
    ". tools/x.sh": "sourced by",
    'source "$DIR/x.sh"': "sourced by",
    "bash -e tools/x.sh": "given to an interpreter by",
    "chmod +x tools/x.sh; tools/x.sh": "given a mode by",
    "install -m 755 tools/x.sh /bin": "installed by",
  };
  for (const [command, use] of Object.entries(uses)) {
    assert.equal(await judgeBy("a.sh", command), `? ${use} a.sh:1`);
    assert.equal(await judge({ "a.sh": [0o644, command], "b.sh": [0o644, "tools/x.sh"] }), "run by b.sh:1");
  }
  assert.equal(
    await judgeBy("Dockerfile", "COPY --chmod=755 tools/x.sh /\nCMD /x.sh"),
    "? given a mode by Dockerfile:1",
  );
});

test("a Dockerfile may copy a file to another name", async () => {
  const copy = "COPY --chown=app tools/x.sh /start\n";
  assert.equal(await judgeBy("Dockerfile", `${copy}CMD ["/start"]`), "run by Dockerfile:2");
  assert.equal(await judgeBy("Dockerfile", `${copy}RUN chmod +x /start\nCMD /start`), "? given a mode by Dockerfile:2");
  const script = "RUN <<END\nchmod +x /start\nEND\n";
  assert.equal(await judgeBy("Dockerfile", `${copy}${script}CMD /start`), "? given a mode by Dockerfile:3");
});

test("a file's own path is evidence", async () => {
  for (const path of ["gradlew", "a/mvnw", "debian/rules"])
    assert.match(await judge({}, path), /^a file of this name is run/);
  for (const path of [
    "fixtures/a",
    "vendor/a",
    "templates/a",
    "a.sh.in",
    "lib.sh",
    "setup.py",
    "a.js",
    "tests/a/b.sh",
  ]) {
    assert.match(await judge({ other: [0o755, SCRIPT] }, path), /^\? /, path);
  }
  for (const path of ["examples/a.sh", "data/a.sh", "tests/a.sh"]) assert.equal(await judge({}, path), BY_ITSELF);
  assert.equal(await judgeBy("package.json", '{ "bin": { "x": "./tools/x.sh" } }'), "? a bin in package.json:1");
});

test("text with no #! is meant to be run only if something runs it", async () => {
  assert.equal(await judge({}, "tools/x.sh", "echo"), undefined);
  assert.equal(await judge({ "a.sh": [0o644, "tools/x.sh"] }, "tools/x.sh", "echo"), "run by a.sh:1");
  assert.equal(await judge({ "a.sh": [0o644, "tools/x.json"] }, "tools/x.json", "{}"), undefined);
});

test("the scripts beside a file are evidence, in a project that uses the execute bit", async () => {
  const beside = (...modes) => Object.fromEntries(modes.map((mode, index) => [`tools/${index}.sh`, [mode, SCRIPT]]));
  assert.equal(await judge(beside(0o755, 0o644)), BY_ITSELF);
  assert.equal(await judge(beside(0o755, 0o644, 0o644)), "? most scripts beside it are not executable");
  assert.equal(await judge(beside(0o644, 0o644, 0o644)), BY_ITSELF);
  assert.equal(
    await judge({ ...beside(0o755, 0o644, 0o644), link: [0o644, "", { type: "1", link: "tools/1.sh" }] }),
    BY_ITSELF,
  );
  assert.equal(await judge({ ...beside(0o755, 0o644, 0o644), "a.sh": [0o644, "tools/1.sh"] }), BY_ITSELF);
});

test("of two files with one name, only the one that is meant is run", async () => {
  const project = { "a/x": 0o644, "b/x": 0o644, "a/go.sh": [0o644, "./x"], "go.sh": [0o644, "$SOMEWHERE/x"] };
  assert.deepEqual(await checkPacked(project), ["a/x 755 not-executable"]);
});

test("a caller's name cannot send commands to a terminal", async () => {
  assert.equal((await judgeBy("a\x1b[2J.sh", "tools/x.sh")).includes("\x1b"), false);
});

// A pattern that backtracks would take minutes or years on these.
slowTest("no text makes a reader hang or throw", async () => {
  const pieces = [..."\"'`( -a$[", "$(", "${", '"$(', "a=(", "[[ ", "<<a ", "# ", "sh -c ", "x/", "$(shell ", "--a "];
  const starts = {
    "a.sh": "${",
    "b.sh": "",
    "a.mk": "",
    Makefile: "\t",
    Dockerfile: "RUN ",
    ".travis.yml": "",
    "package.json": "",
  };
  for (const piece of pieces) {
    const project = Object.entries(starts).map(([name, start]) => [
      name,
      [0o644, `# x\n${start}${piece.repeat(100_000 / piece.length)}`],
    ]);
    assert.equal((await checkPacked({ "x.sh": [0o644, SCRIPT], ...Object.fromEntries(project) })).length, 1, piece);
  }
});

testWithGit("in git, a module that is imported is doubtful, and a bin is not", async (root, sh) => {
  const modules = ["lib/a.js", "lib/b.mjs", "lib/c.py", "cli.js", "tool.py"].map((path) => [path, [0o644, SCRIPT]]);
  stage(root, sh, {
    ...Object.fromEntries(modules),
    "index.js": [0o644, 'const a = require("./lib/a");\nimport "./lib/b.mjs";\nimport "./cli.js";'],
    "main.py": [0o644, "import os\nfrom lib import c as d"],
    "package.json": [0o644, '{ "bin": "cli.js" }'],
  });
  assert.deepEqual(summarize(await checkGit(root)), [
    "cli.js 755 not-executable",
    "tool.py 755 not-executable",
    "3 doubtful",
  ]);
  const { differences } = await checkGit(root, undefined, { unsafe: true, paths: ["lib"] });
  assert.deepEqual(
    differences.map(({ reason }) => reason),
    ["imported by index.js:1", "imported by index.js:2", "imported by main.py:2"],
  );
});
