// Which file a mention means, and how the evidence is weighed, on projects in memory.
import assert from "node:assert/strict";
import { test } from "node:test";
import { findPurposes } from "../../lib/rules/index.ts";

const SCRIPT = { text: "#!/bin/sh\n" };
const EXECUTABLE = { ...SCRIPT, isExecutable: true };
const BY_ITSELF = "likely: it starts with #!";

/** A project from each path's text, or its `{ text, content, isExecutable }`. `read` lists the texts that were read. */
function toProject(tree, setting = "git") {
  const files = Object.entries(tree).map(([path, file]) => {
    const { text = file, content = text.startsWith("#!") ? "script" : "other", isExecutable = false } = file;
    return { path, text, content, isExecutable };
  });
  const read = [];
  return {
    setting,
    files,
    read,
    isExecutable: (file) => file.isExecutable,
    readKinds: async (some) => some.map(({ content }) => content),
    async readTexts(some, onText) {
      read.push(...some.map(({ path }) => path));
      for (const file of some) onText(file, file.text);
    },
  };
}

/** The verdict on each of `paths`, with its reason. */
async function judgeAll(project, paths) {
  const subjects = paths.map((path) => project.files.find((file) => file.path === path));
  const purposes = subjects.map(await findPurposes(subjects, project));
  return purposes.map((purpose) => purpose && `${purpose.verdict}: ${purpose.reason}`);
}

/** `path` is a script, unless `others` says what it holds. */
async function judge(path, others = {}, setting = "git") {
  return (await judgeAll(toProject({ [path]: SCRIPT, ...others }, setting), [path]))[0];
}

/** Those of the scripts at `paths` that the caller is taken to use. */
async function findUsed(paths, caller, text) {
  const tree = { ...Object.fromEntries(paths.map((path) => [path, SCRIPT])), [caller]: text };
  const verdicts = await judgeAll(toProject(tree), paths);
  return paths.filter((_, index) => verdicts[index] !== BY_ITSELF).join(" ");
}

test("of the files with one name, a caller runs only the one that is sure to be meant", async () => {
  const cases = [
    ["one/sub/go.sh", "./x", "one/sub/x"],
    ["one/sub/go.sh", "../x", "one/x"],
    ["one/sub/go.sh", "../../two//x", "two/x"],
    ["go.sh", "sub/x", "one/sub/x"],
    ["go.sh", "cd two; ./x", "two/x"],
    ["go.sh", "cd two; cd sub; ./x", ""],
    ["go.sh", "$DIR/x", ""],
    ["go.sh", "/two/x", ""],
    ["go.sh", "~/two/x", ""],
    ["Dockerfile", "RUN /two/x\n# one", "two/x"],
    ["Dockerfile", "COPY two /app\nRUN /app/x", "two/x"],
    ["one/Dockerfile", "RUN /app/x", "one/x"],
    ["package.json", '{ "bin": "sub/x" }', ""],
  ];
  for (const [caller, text, used] of cases) {
    assert.equal(await findUsed(["one/x", "one/sub/x", "two/x"], caller, text), used, text);
  }
  assert.equal(await findUsed(["two/x"], "go.sh", "$DIR/x"), "two/x");
  assert.equal(await findUsed(["two/x"], "go.sh", "./x"), "");
});

test("a use that makes a file doubtful counts for each file that may be meant", async () => {
  const cases = {
    ". x": "one/sub/x two/x",
    ". $DIR/sub/x": "one/sub/x",
    ". $DIR/other/x": "one/sub/x two/x",
    ". /usr/lib/x": "one/sub/x two/x",
    ". other/x": "",
  };
  for (const [text, used] of Object.entries(cases)) {
    assert.equal(await findUsed(["one/sub/x", "two/x"], "go.sh", text), used, text);
  }
});

test("a run proves nothing if the caller has seen to the execute bit", async () => {
  for (const before of ["chmod +x tools", "chmod +x .", "chmod +x {}", 'chmod +x "$file"', "install tools /opt"]) {
    assert.equal(await judge("tools/x", { "go.sh": `${before}\ntools/x` }), BY_ITSELF, before);
  }
  for (const before of ["chmod +x other", "chmod +x .other", "chmod +x other.", "install * /opt"]) {
    assert.equal(await judge("tools/x", { "go.sh": `${before}\ntools/x` }), "certain: run by go.sh:2", before);
  }
});

test("where commands run in any order, a chmod further down counts too", async () => {
  const callers = {
    "package.json": '{ "scripts": { "a": "./x",\n"b": "chmod +x x" } }',
    Makefile: "\t./x\n\tchmod +x x",
    justfile: "  ./x\n  chmod +x x",
    Dockerfile: "CMD ./x\nRUN chmod +x x",
  };
  for (const [caller, text] of Object.entries(callers)) {
    assert.equal(await judge("x", { [caller]: text }), `doubtful: given a mode by ${caller}:2`);
  }
});

test("the first use is named, and a file's use of itself is none", async () => {
  assert.equal(await judge("x", { "go.sh": "./x\n./x" }), "certain: run by go.sh:1");
  assert.equal(await judge("x", { x: "#!/bin/sh\n./x" }), BY_ITSELF);
  assert.equal(await judge("運行", { "go.sh": "exec ./運行 now" }), "certain: run by go.sh:1");
});

test("a file's kind, its name and its setting count", async () => {
  assert.equal(await judge("x", { x: { text: "", content: "executable" } }), "likely: it is a program");
  assert.equal(await judge("x.bats"), "doubtful: a file of this name is loaded by another program");
  assert.equal(await judge("x", { x: "text", "package.json": '{ "bin": "x" }' }), "doubtful: a bin in package.json:1");
  assert.equal(await judge("etc/x", { "go.sh": "etc/x" }, "system"), "doubtful: outside bin, it may be switched off");
  const project = toProject({ gradlew: SCRIPT });
  assert.equal((await findPurposes([], project))(project.files[0]), undefined);
});

test("a script's peers have its folder and its extension", async () => {
  const MOST_LACK = "doubtful: most scripts beside it are not executable";
  const cases = [
    ["a/x.sh", "a/y.sh", MOST_LACK],
    ["a/x", "a/.y", MOST_LACK],
    ["a/x.1.sh", "a/y.2.sh", MOST_LACK],
    ["a/x.sh", "a/y.pl", BY_ITSELF],
    ["a/x.sh", "b/y.sh", BY_ITSELF],
  ];
  for (const [path, other, verdict] of cases) {
    assert.equal(await judge(path, { [other]: SCRIPT, "c/run": EXECUTABLE }), verdict, other);
  }
  assert.equal(await judge("tests/a/x", { "tests/a/y": EXECUTABLE }), BY_ITSELF);
});

test("a peer that a fix is sure to repair counts as executable", async () => {
  const others = { y: SCRIPT, "c/run": EXECUTABLE };
  const withBin = { ...others, "package.json": '{ "bin": "y" }' };
  assert.equal(await judge("x", { ...others, "go.sh": "./y" }), BY_ITSELF);
  assert.equal(await judge("x", withBin), BY_ITSELF);
  assert.match(await judge("x", withBin, "package"), /^doubtful/);
  assert.match(await judge("x", others), /^doubtful/);
});

test("only the files that may hold evidence are read", async () => {
  const tree = { "a.md": "", list: "", run: SCRIPT, Makefile: "", "a.js": SCRIPT, "a.py": "", "vendor/b.py": SCRIPT };
  const readFor = async (path) => {
    const project = toProject(tree);
    await judgeAll(project, [path]);
    return project.read;
  };
  assert.deepEqual(await readFor("a.js"), ["run", "Makefile", "a.js"]);
  for (const path of ["run", "a.py", "vendor/b.py"]) assert.deepEqual(await readFor(path), ["run", "Makefile"], path);
});

test("imports are looked for in the widest folder that has at most 500 modules", async () => {
  const modules = (count) => Object.fromEntries(Array.from({ length: count }, (_, index) => [`many/${index}.js`, ""]));
  const tree = { "a/x.js": SCRIPT, "b/y.js": { text: '#!/bin/sh\nimport "../a/x.js"' } };
  const within = toProject({ ...tree, ...modules(498) });
  assert.deepEqual(await judgeAll(within, ["a/x.js"]), ["doubtful: imported by b/y.js:2"]);

  const beyond = toProject({ ...tree, ...modules(499) });
  assert.deepEqual(await judgeAll(beyond, ["a/x.js", "b/y.js"]), [BY_ITSELF, BY_ITSELF]);
  assert.deepEqual(beyond.read, ["a/x.js", "b/y.js"]);
});
