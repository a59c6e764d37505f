// A fix of git's index, over generated repositories. Each file is in one of the states that a checkout can have.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import process from "node:process";
import * as fc from "fast-check";
import { checkGit, fixGit } from "modebits/rules";
import { quote, toBytes } from "../../lib/fs/index.ts";
import { damagesSparseIndex, inRepository, RULES, withoutGit } from "../support/git.ts";
import { check } from "../support/property.ts";
import { testUnless } from "../support/test.ts";
import { windowsAdapter } from "../support/walks.ts";

// The last rule reaches the entries that the others pass over.
const CONFIG = { rules: [...RULES.rules, { match: "bin/**", except: ".gitattributes", mode: "a+x" }] };

const NAMES = ["a", "*", ":(top)x", "-n", " b\n", '"q"', "[a]", "é語", "\udcff\udc80", "back\\slash", "filter"];
const CONTENTS = {
  script: "printf '#!/bin/sh\\n'",
  text: "echo text",
  empty: "true",
  program: "cat /bin/true",
};

/**
 * What makes each state: before the first commit, and after it. `make` writes the file, and `stage` adds it with its mode.
 * `$f` is its path.
 */
const STATES = {
  committed: ["make; stage", ""],
  new: ["", "make; stage"],
  "partly staged": [
    "",
    'make; stage; if grep -q "^#!" "$f"; then echo text; else echo "#!"; fi >../edit; cat ../edit >"$f"',
  ],
  deleted: ["make; stage", 'rm "$f"'],
  "deletion staged": ["make; stage", 'git rm -q --cached "$f"'],
  "assume-unchanged": ["make; stage", 'git update-index --assume-unchanged "$f"; echo edit >>"$f"'],
  "skip-worktree": ["make; stage", 'git update-index --skip-worktree "$f"; rm "$f"'],
  "intent-to-add": ["", 'make; git add -N "$f"'],
  "intent-to-add, deleted": ["", 'make; git add -N "$f"; rm "$f"'],
  filtered: ['echo "[!.]* filter=pointer" >"$d/.gitattributes"; git add "$d/.gitattributes"; make; stage', ""],
  link: ['ln -s "$outside/file" "$f"; git add "$f"', ""],
  "now a link": ["make; stage", 'rm "$f"; ln -s "$outside/file" "$f"'],
  "now behind a link": ["make; stage", 'mv "$d" "$outside/$n"; ln -s "$outside/$n" "$d"'],
  "now a folder": ["make; stage", 'rm "$f"; mkdir -m 755 "$f"'],
  submodule: ['git init -q --template= "$d"; make; git -C "$d" add .; git -C "$d" commit -qm.; git add "$d" 2>&-', ""],
  untracked: ["", "make"],
};
const NOT_FILES = ["link", "submodule", "untracked", "deletion staged"];
const ON_DISK = ["committed", "new", "partly staged", "assume-unchanged", "intent-to-add", "filtered"];

const isIntentToAdd = ({ state }) => state.startsWith("intent-to-add");

const anyFile = fc.record({
  // A sparse checkout leaves out the folder "far".
  top: fc.constantFrom("src", "bin", "far"),
  name: fc.constantFrom(...NAMES),
  content: fc.constantFrom(...Object.keys(CONTENTS)),
  state: fc.constantFrom(...Object.keys(STATES)),
  isExecutable: fc.boolean(),
  diskMode: fc.constantFrom(0o600, 0o640, 0o664, 0o700, 0o751),
});
const anyRepository = fc.record({
  files: fc.array(anyFile, { minLength: 1, maxLength: 12, size: "max" }),
  system: fc.constantFrom("core.fileMode=true", "core.fileMode=false", "Windows"),
  sparse: fc.constantFrom("", "", "--no-sparse-index", "--sparse-index"),
  staged: fc.boolean(),
});

function build(files, { system, sparse }) {
  // After `git add -N`, the set-up's own commands could make git 2.39 damage a sparse index.
  const inOrder = files.toSorted((a, b) => isIntentToAdd(a) - isIntentToAdd(b));
  const stepOf = (step) =>
    inOrder.map(({ folder, path, content, state, isExecutable, diskMode }, n) =>
      STATES[state][step] === ""
        ? ""
        : `n=${n} d=./${folder} f=${quote(`./${path}`)}; mkdir -p "$d"
           make() { ${CONTENTS[content]} >"$f"; chmod ${diskMode.toString(8)} "$f"; }
           stage() { git add --chmod=${isExecutable ? "+x" : "-x"} "$f"; }
           ${STATES[state][step]}`,
    );
  return [
    `export GIT_LITERAL_PATHSPECS=1; outside=$PWD/../outside; mkdir "$outside"; script "$outside/file"
     git config core.fileMode ${system === "core.fileMode=true"}
     git config filter.pointer.clean 'cat >/dev/null; echo pointer'`,
    ...stepOf(0),
    // Git 2.39 crashes on a sparse index that is empty. The second file gives such an index a folder to fold.
    "mkdir -p far; touch {.,far}/.gitattributes; git add {.,far}/.gitattributes; git commit -q -m first",
    sparse && `git sparse-checkout set --cone ${sparse} src bin 2>&-`,
    ...stepOf(1),
  ].join("\n");
}

/** The index and the disk, each as a map from a path to its mode and all else that is known of it. */
function snapshot(sh) {
  const index = sh("git ls-files --stage --debug -z").matchAll(/(\d+) (\w+) 0\t([^\0]*)\0.*?flags: (\w+)\n/gs);
  const disk = sh("find . ../outside -name .git -prune -o -printf '%m %y,%i,%s,%T@ %p\\0'").matchAll(
    /(\d+) (\S+) ([^\0]*)\0/g,
  );
  return {
    index: new Map(Array.from(index, ([, mode, id, path, flags]) => [path, { mode, id, flags }])),
    disk: new Map(
      Array.from(disk, ([, mode, rest, path]) => [path.replace(/^\.\//, ""), { mode: Number.parseInt(mode, 8), rest }]),
    ),
  };
}

/** Whether a file should be executable, by the rules read plainly; `undefined` if they say nothing. */
function shouldBeExecutable({ top, state, content }) {
  if (NOT_FILES.includes(state)) return undefined;
  if (top === "bin") return true;
  return /filtered|intent-to-add/.test(state) ? undefined : content === "script" || content === "program";
}

testUnless(
  withoutGit,
  "a fix changes only execute bits, a check is then clean, and a commit and a clone have them",
  async () => {
    const statesFixed = new Set();
    const property = fc.asyncProperty(anyRepository, (repository) =>
      inRepository(async (root, sh) => {
        const { system, sparse, staged } = repository;
        const files = repository.files.map((file, n) => {
          const [folder, path] = [`${file.top}/${n}`, `${file.top}/${n}/${file.name}`];
          const isSparse = sparse !== "" && file.top === "far";
          const state = isSparse && file.state !== "filtered" ? "committed" : file.state;
          return { ...file, state, isSparse, folder, path, key: Buffer.from(toBytes(path)).toString("latin1") };
        });
        sh(build(files, repository));

        const before = snapshot(sh);
        const expected = structuredClone(before);
        const [differing, onlyOnDisk] = [[], []];
        for (const file of files) {
          const isInScope = !staged || file.state === "new" || file.state === "partly staged";
          const wanted = isInScope ? shouldBeExecutable(file) : undefined;
          const [entry, onDisk] = [expected.index.get(file.key), expected.disk.get(file.key)];
          if (wanted === undefined) continue;
          // A new file whose bit is only in the index looks like the rest of an interrupted fix.
          const isNew = ["new", "partly staged"].includes(file.state) && system === "core.fileMode=true";
          if (wanted !== (entry.mode === "100755")) differing.push(file.path);
          else if (isNew && wanted !== Boolean(onDisk.mode & 0o100)) onlyOnDisk.push(file.path);
          else continue;
          statesFixed.add(file.isSparse ? "sparse" : file.state);
          entry.mode = wanted ? "100755" : "100644";
          if (system === "Windows" || !onDisk || !ON_DISK.includes(file.state)) continue;
          onDisk.mode = wanted ? onDisk.mode | ((onDisk.mode & 0o444) >> 2) : onDisk.mode & ~0o111;
        }

        const options = { staged, adapter: system === "Windows" ? windowsAdapter : undefined };
        const found = await checkGit(root, CONFIG, options);
        assert.deepEqual(
          found.differences.map(({ path }) => path),
          differing.sort(),
        );
        assert.deepEqual(snapshot(sh), before);
        const fixed = await fixGit(root, CONFIG, options).catch((error) => error);
        const mayUnfold = before.disk.has("far") || differing.some((path) => path.startsWith("far/"));
        const mayRefuse = sparse === "--sparse-index" && mayUnfold && files.some(isIntentToAdd) && damagesSparseIndex();
        if (mayRefuse && fixed.code === "ECANCELED") return assert.deepEqual(snapshot(sh), before);
        const inIndex = fixed.differences.filter(({ path }) => !onlyOnDisk.includes(path));
        assert.deepEqual(
          [inIndex, fixed.checked, fixed.counts.differences],
          [found.differences, found.checked, differing.length + onlyOnDisk.length],
        );
        assert.deepEqual(snapshot(sh), expected);
        assert.deepEqual((await checkGit(root, CONFIG, options)).differences, []);

        const cloned = sh(
          "git commit -q --allow-empty -m second; git clone -q --template= . ../clone; cd ../clone; find . -name .git -prune -o -type f -printf '%m %P\\0'",
        );
        const committed = files.filter((file) => !NOT_FILES.includes(file.state) && !isIntentToAdd(file));
        assert.deepEqual(
          cloned
            .split("\0")
            .filter((line) => line !== "" && !line.endsWith(".gitattributes"))
            .sort(),
          committed.map(({ key }) => `${expected.index.get(key).mode.slice(3)} ${key}`).sort(),
        );
      }),
    );
    await check(property, Number(process.env.RUNS ?? 40));
    assert.ok(statesFixed.size >= 8, `Only these states were fixed: ${[...statesFixed]}`);
  },
);
