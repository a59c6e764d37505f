// What a fix by the built-in checks promises, on generated packages, systems, trees and repositories.
import assert from "node:assert/strict";
import { chmodSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as fc from "fast-check";
import { checkGit, findRules, fixArchive, fixGit, fixTree, scanArchive } from "modebits/rules";
import { inFolder, modeOf } from "../support/files.ts";
import { executables, testWithGit } from "../support/git.ts";
import { withoutRoot } from "../support/programs.ts";
import { check } from "../support/property.ts";
import { slowTest, testUnless } from "../support/test.ts";
import { KEY, PROGRAM, SCRIPT, SYSTEM, stage, summarize, toTar } from "./projects.ts";

const FOLDERS = ["a", "a/b", "bin", "tmp", "fixtures", "home", "home/.ssh"];

/** Each file says for itself what it is, so the tests do not lean on the checks' own tables. */
const FILES = [
  ...["x.sh", "y.sh", "z.sh", "tool", "cli.js", "notes.md"].map((name) => ({ name, data: SCRIPT, mightRun: true })),
  ...["plain", "plain.sh", "run.cmd", "run.bat"].map((name) => ({ name, data: "echo\n", mightRun: true })),
  { name: "program", data: PROGRAM, mightRun: true },
  { name: "dos.sh", data: "#!/bin/sh\r\n", mightRun: true },
  { name: "licensed.txt", data: `# A licence\n${SCRIPT}`, mightRun: true },
  { name: "Makefile", data: "all:\n\t./x.sh; ./plain; sh y.sh\n" },
  ...["README.md", "a.json", "a.js"].map((name) => ({ name, data: "text\n" })),
  ...[".env", ".npmrc", "id_ed25519"].map((name) => ({ name, data: "token\n", isSecret: true })),
  ...["server", "server.txt"].map((name) => ({ name, data: KEY, isSecret: true })),
];

const anyMode = fc.oneof(
  { arbitrary: fc.constantFrom(0o644, 0o755, 0o600, 0o700, 0o666, 0o777, 0o640, 0o4750, 0o2644), weight: 2 },
  fc.integer({ min: 0, max: 0o7777 }),
);

function anyFilesIn(folders) {
  const anyFile = fc
    .tuple(fc.constantFrom(...folders), fc.constantFrom(...FILES), anyMode)
    .map(([folder, file, mode]) => {
      const isSecret = file.isSecret || folder.endsWith(".ssh");
      return { ...file, path: join(folder, file.name), mode, isSecret };
    });
  return fc.uniqueArray(anyFile, { selector: ({ path }) => path, minLength: 1, maxLength: 30, size: "max" });
}

/** In few folders, so that files often have peers and callers. */
const anyFiles = anyFilesIn([".", "a"]);

/** Folders, files, and perhaps a hard link to the first file, under a name that gives nothing away. */
const anyTree = fc
  .tuple(
    fc.tuple(...FOLDERS.map(() => anyMode)),
    fc.oneof(anyFiles, anyFilesIn(FOLDERS)),
    fc.constantFrom(undefined, "link.md", "a/b/link"),
  )
  .map(([modes, files, link]) => [
    ...FOLDERS.map((path, index) => ({ path, mode: modes[index], type: "5" })),
    ...files,
    ...(link ? [{ ...files[0], path: link, data: "", type: "1", link: files[0].path }] : []),
  ]);

/** Whether the group (3) or others (0) can get to a file and read it. */
function canRead(modes, path, shift) {
  for (let folder = dirname(path); folder !== "."; folder = dirname(folder)) {
    if (!((modes[folder] >> shift) & 1)) return false;
  }
  return ((modes[path] >> shift) & 4) !== 0;
}

/** `fix(unsafe)` fixes the entries once more, and gives the result and the modes by path. */
async function assertPromises(entries, unsafe, fix) {
  const before = Object.fromEntries(entries.map(({ path, mode }) => [path, mode]));
  const { result, modes: after } = await fix(unsafe);
  for (const { path, mode, type, isSecret, mightRun } of entries) {
    const [added, removed] = [after[path] & ~mode, mode & ~after[path]];
    const change = `${path}: ${mode.toString(8)} became ${after[path].toString(8)}`;
    assert.equal(
      result.differences.some((each) => each.path === path),
      after[path] !== mode,
      change,
    );
    for (const shift of isSecret ? [0, 3] : [])
      assert.ok(canRead(before, path, shift) || !canRead(after, path, shift), change);
    if (unsafe) continue;
    assert.equal(added & 0o6666, 0, change);
    if (mightRun) assert.equal(removed & 0o111, 0, change);
    if (mode & 0o6000 || type === "3") assert.equal(added & 0o777, 0, change);
  }
  const again = await fix(unsafe);
  assert.deepEqual([again.result.differences, again.modes], [[], after]);
  return result.differences.length;
}

/** Runs a property that gives its count of repairs, since it would prove nothing with none. */
async function checkRepairs(arbitrary, runs, body) {
  let repairs = 0;
  await check(
    fc.asyncProperty(arbitrary, fc.boolean(), async (value, unsafe) => {
      repairs += await body(value, unsafe);
    }),
    runs,
  );
  assert.ok(repairs > runs / 2, `only ${repairs} repairs`);
}

const RULES_FOR_GIT = [
  { content: ["script", "executable"], mode: "a+x" },
  { content: "other", mode: "a-x" },
  { type: "directory", mode: "a+rX" },
];

const ARCHIVES = { package: [{}], system: [SYSTEM], "package under rules for git": [{}, RULES_FOR_GIT] };

for (const [name, [start, rules]] of Object.entries(ARCHIVES)) {
  slowTest(`a fix keeps its promises in a ${name}`, () =>
    inFolder((folder) => {
      if (rules) writeFileSync(join(folder, "modebits.json"), JSON.stringify({ git: true, rules }));
      const [config, output] = [rules && findRules(folder).config, join(folder, "fixed.tar")];
      return checkRepairs(fc.tuple(anyTree, anyMode), 150, ([tree, deviceMode], unsafe) => {
        const entries = [...tree, { path: "a/device", mode: deviceMode, type: "3" }];
        const project = entries.map(({ path, mode, data, type = "0", link }) => [path, [mode, data, { type, link }]]);
        let tar = toTar({ ...start, ...Object.fromEntries(project) });
        return assertPromises(entries, unsafe, async () => {
          const [result, modes] = [await fixArchive(tar, config, { unsafe, output }), {}];
          tar = readFileSync(output);
          for await (const { relativePath, mode } of scanArchive(tar)) modes[relativePath] = mode;
          return { result, modes };
        });
      });
    }),
  );
}

testUnless(withoutRoot, "a fix keeps its promises on disk, where it changes nothing unless it is unsafe", () =>
  inFolder((folder) =>
    checkRepairs(anyTree, 100, async (entries, unsafe) => {
      const at = (path) => join(folder, "tree", path);
      rmSync(at(""), { recursive: true, force: true });
      mkdirSync(at(""), 0o755);
      for (const { path, mode, data, type, link } of entries) {
        if (type === "5") mkdirSync(at(path));
        else if (link) linkSync(at(link), at(path));
        else writeFileSync(at(path), data, "latin1");
        chmodSync(at(path), mode);
      }
      const made = entries.map((entry) => ({ ...entry, mode: modeOf(at(entry.path)) }));
      const repairs = await assertPromises(made, unsafe, async () => ({
        result: await fixTree(at(""), undefined, { unsafe }),
        modes: Object.fromEntries(entries.map(({ path }) => [path, modeOf(at(path))])),
      }));
      assert.ok(unsafe || repairs === 0);
      return repairs;
    }),
  ),
);

const toProject = (files) => Object.fromEntries(files.map(({ path, mode, data }) => [path, [mode, data]]));

testWithGit("a fix keeps its promises in a repository", (root, sh) =>
  checkRepairs(anyFiles, 25, (files, unsafe) => {
    stage(root, sh, toProject(files));
    const entries = files.map((file) => ({ ...file, mode: file.mode & 0o100 ? 0o755 : 0o644 }));
    return assertPromises(entries, unsafe, async () => {
      const [result, runnable] = [await fixGit(root, undefined, { unsafe }), executables(root)];
      return {
        result,
        modes: Object.fromEntries(files.map(({ path }) => [path, runnable.includes(path) ? 0o755 : 0o644])),
      };
    });
  }),
);

testWithGit("--staged says of the staged files what --git does", (root, sh) =>
  checkRepairs(anyFiles, 20, async (others, unsafe) => {
    const staged = others.filter((_, index) => index % 2 === 0).map(({ path }) => path);
    const files = [...others, { path: "ci.sh", mode: 0o644, data: "./z.sh; a/plain.sh; . ./tool; sh a/x.sh" }];
    stage(root, sh, toProject(files.filter(({ path }) => !staged.includes(path))));
    sh("git update-ref HEAD made");
    stage(root, sh, toProject(files));
    const [all, some] = [
      await checkGit(root, undefined, { unsafe }),
      await checkGit(root, undefined, { unsafe, staged: true }),
    ];
    const ofStaged = (findings) => findings.filter(({ path }) => staged.includes(path));
    assert.deepEqual([some.differences, some.problems], [ofStaged(all.differences), ofStaged(all.problems)]);
    return summarize(some).length;
  }),
);
