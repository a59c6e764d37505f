// What checkGit and fixGit judge.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { defaultAdapter } from "modebits/fs";
import { checkGit, checkTree, fixGit } from "modebits/rules";
import { buildBinaries, withoutToolchains } from "../support/binaries.ts";
import { failingWith, findProgram, modeOf } from "../support/files.ts";
import { executables, pathsOf, RULES, testWithGit, withEnvironment } from "../support/git.ts";
import { windowsAdapter } from "../support/walks.ts";

testWithGit(
  "only tracked regular files are judged, by their staged content and the owner's execute bit",
  async (root, sh) => {
    sh(`script run vendor/run untracked; text notes key.pem; chmod +x notes; ln -s run link
      git add run vendor notes key.pem link; text run`);
    const config = { exclude: "vendor", rules: [...RULES.rules, { match: ["*.pem", "*.key"], mode: "go=,g+x" }] };
    const { checked, differences, warnings } = await fixGit(root, config);
    assert.deepEqual(differences, [
      { path: "notes", before: 0o755, after: 0o644, rules: [1] },
      { path: "run", before: 0o644, after: 0o755, rules: [0] },
    ]);
    assert.deepEqual([checked, warnings.map(({ kind }) => kind), executables(root)], [3, ["rules", "unused"], ["run"]]);
    assert.equal(sh("git show :run; cat run"), "#!/bin/sh run\ntext run\n");
  },
);

testWithGit("staged keeps to what the next commit changes, before the first commit too", async (root, sh) => {
  const staged = async (...paths) => {
    const result = await checkGit(root, RULES, { staged: true, paths: paths.length > 0 ? paths : undefined });
    return [result.checked, ...pathsOf(result)];
  };
  sh("script old moved gone; git add .");
  assert.deepEqual(await staged(), [3, "gone", "moved", "old"]);
  sh("git commit -qm first; git config diff.renames copies; git config diff.noprefix true; git config color.ui always");
  assert.deepEqual(await staged(), [0]);
  sh("git mv moved renamed; git rm -q gone; script later; git add -N later; echo edit >>old");
  assert.deepEqual(await staged(), [1, "renamed"]);
  assert.deepEqual(await staged("old", "gone", "later"), [0]);
});

testWithGit("paths are names and never patterns, and need not be on the disk", async (root, sh) => {
  sh(
    "script 'a*' ab bin/one bin/two binary ':(top)' $'\\377' gone; git add .; git commit -qm first; rm ab; git rm -q gone; script new",
  );
  const within = async (...paths) => pathsOf(await checkGit(root, RULES, { paths }));
  assert.deepEqual(await within(), []);
  assert.deepEqual(await within("a*", ":(top)", "gone"), [":(top)", "a*"]);
  assert.deepEqual(await within("ab", "./bin/", join(root, "bin/one")), ["ab", "bin/one", "bin/two"]);
  assert.deepEqual(await within(Buffer.of(0xff)), ["\udcff"]);
  assert.equal((await within(".")).length, 7);
  const onWindows = await checkGit(root, RULES, { paths: ["bin\\two"], adapter: windowsAdapter });
  assert.deepEqual(pathsOf(onWindows), ["bin/two"]);

  for (const path of ["new", "bi", "b*"])
    await assert.rejects(within(path), { code: "ENOENT", message: /not in git's index/ });
  await assert.rejects(within(".."), { code: "INVALID_INPUT", message: /outside the root/ });
});

testWithGit("a root below the top, a linked worktree and GIT_INDEX_FILE are honoured", async (root, sh) => {
  sh("script top app/run app/bin/run; touch app/empty; git add .; git commit -qm first; git worktree add -q ../linked");
  const config = { rules: [{ match: "/run", content: "script", mode: "a+x" }] };
  const linked = join(root, "../linked");

  // As git sets it for a hook in a linked worktree.
  await withEnvironment({ GIT_DIR: join(root, ".git/worktrees/linked") }, async () => {
    assert.deepEqual(pathsOf(await fixGit(join(linked, "app"), config)), ["run"]);
    await assert.rejects(fixGit(root, config), { code: "NO_REPOSITORY", message: /unset GIT_DIR/ });
  });
  assert.deepEqual([executables(linked), modeOf(join(linked, "app/run")), executables(root)], [["app/run"], 0o755, []]);

  sh("cp .git/index .git/other; echo edit >>app/run; echo edit >>top; GIT_INDEX_FILE=.git/other git add .");
  await withEnvironment({ GIT_INDEX_FILE: ".git/other" }, async () => {
    assert.deepEqual(pathsOf(await fixGit(join(root, "app"), RULES, { staged: true })), ["run"]);
    assert.deepEqual(executables(root), ["app/run"]);
  });
  assert.deepEqual(executables(root), []);

  sh("mv .git ../elsewhere.git");
  await withEnvironment({ GIT_DIR: join(root, "../elsewhere.git"), GIT_WORK_TREE: root }, async () => {
    assert.deepEqual(pathsOf(await checkGit(join(root, "app"), RULES)), ["bin/run", "run"]);
  });
});

testWithGit("an empty file is judged and an intent-to-add one is not, with SHA-256 too", async (root, sh) => {
  for (const format of ["sha1", "sha256"]) {
    sh(
      `rm -rf .git; git init -q --object-format=${format}; touch empty; script later; chmod +x empty later; git add empty; git add -N later`,
    );
    const result = await checkGit(root, RULES);
    assert.deepEqual([result.checked, pathsOf(result)], [1, ["empty"]]);
  }
});

testWithGit("an empty file in a folder that a sparse index leaves out is judged", async (root, sh) => {
  sh(`text src/a; mkdir -p far/off; touch far/off/empty; chmod +x far/off/empty; git add .; git commit -qm first
      git sparse-checkout set --cone --sparse-index src`);
  assert.deepEqual(pathsOf(await checkGit(root, RULES)), ["far/off/empty"]);
});

testWithGit(
  "a program under LFS keeps its execute bit, whether the attribute is staged or only on the disk",
  async (root, sh) => {
    sh(`git lfs install --local >/dev/null; printf 'tool filter=lfs\\nnotes -filter\\n' >.gitattributes
        cp /bin/true tool; text notes; chmod +x notes; git add tool notes`);
    assert.match(sh("git show :tool"), /^version https:/);
    assert.deepEqual(pathsOf(await checkGit(root, RULES)), ["notes"]);
    sh("git add .gitattributes; echo >.gitattributes");
    assert.deepEqual(pathsOf(await checkGit(root, RULES)), ["notes"]);
  },
  findProgram("git-lfs") ? undefined : "git-lfs",
);

testWithGit(
  "staged programs are told apart as those on a disk are, however far apart their tables lie",
  async (root, sh) => {
    sh(`cp ${buildBinaries()}/* .`);
    // A tool such as patchelf moves the table of segments to the end, behind the table that it points to.
    const pie = readFileSync(join(root, "pie"));
    const moved = Buffer.concat([pie, Buffer.alloc(6 << 20), pie.subarray(64, 4096)]);
    moved.writeBigUInt64LE(BigInt(pie.length + (6 << 20)), 32);
    writeFileSync(join(root, "moved"), moved);
    writeFileSync(join(root, "cut"), moved.subarray(0, 8192));
    sh("{ echo '#!'; head -c 6M /dev/zero; } >large-script; chmod 644 *; git add .");
    const found = {};
    for (const content of ["script", "executable", "library", "other"]) {
      const config = { exclude: ".git", rules: [{ content, mode: "u+x" }] };
      found[content] = pathsOf(await checkGit(root, config));
      assert.deepEqual(found[content], pathsOf(await checkTree(root, config)));
    }
    assert.ok(found.executable.includes("moved") && found.script.includes("large-script"));
  },
  withoutToolchains,
);

testWithGit("rules must settle on the one bit that git keeps", async (root, sh) => {
  sh("text a; git add a");
  // On a disk these would give another mode each time.
  assert.equal((await fixGit(root, { rules: [{ mode: "o=g,g=u" }] })).checked, 1);
  sh("git update-index --chmod=+x a");
  // 755 becomes 611, which git keeps as 644, and that becomes 711.
  const flips = { rules: [{ mode: "o=u,u=rwx,u-o,u+rw" }] };
  await assert.rejects(fixGit(root, flips), {
    code: "EINVAL",
    message: /do not settle: they make it 0644, and then 0755/,
  });
  assert.deepEqual(executables(root), ["a"]);
});

testWithGit("a working file that cannot be changed is a failure, unless git ignores its mode", async (root, sh) => {
  const adapter = { ...defaultAdapter, chmodSync: failingWith("EPERM") };
  sh("script a; git add a");
  await assert.rejects(fixGit(root, RULES, { adapter }), {
    code: "EPERM",
    message: /working file .*\/a".*git add would undo/,
    differences: [{ path: "a", before: 0o644, after: 0o755, rules: [0] }],
  });
  sh("git config core.fileMode false; script b; git add b");
  assert.deepEqual([pathsOf(await fixGit(root, RULES, { adapter })), executables(root)], [["b"], ["a", "b"]]);
});

testWithGit(
  "what has taken a working file's place keeps its mode, and so does what a link leads to",
  async (root, sh) => {
    sh(`text link folder pipe behind/a ../outside; chmod +x * behind/a ../outside; git add .; rm link folder pipe
      ln -s ../outside link; mkdir folder; mkfifo -m 755 pipe; mv behind ../moved; ln -s ../moved behind`);
    assert.deepEqual(pathsOf(await fixGit(root, RULES)), ["behind/a", "folder", "link", "pipe"]);
    assert.deepEqual(
      ["../outside", "../moved/a", "folder", "pipe"].map((path) => modeOf(join(root, path))),
      [0o755, 0o755, 0o755, 0o755],
    );
  },
);

testWithGit("a signal stops a job, but never between the index and the working files", async (root, sh) => {
  sh("script a b; git add .");
  for (const abort of [(stop) => stop(), (stop) => setTimeout(stop, 1)]) {
    const controller = new AbortController();
    abort(() => controller.abort("enough"));
    await assert.rejects(fixGit(root, RULES, { signal: controller.signal }), (reason) => reason === "enough");
    assert.deepEqual(executables(root), []);
  }
  const controller = new AbortController();
  const chmodSync = (path, mode) => {
    controller.abort();
    defaultAdapter.chmodSync(path, mode);
  };
  await fixGit(root, RULES, { signal: controller.signal, adapter: { ...defaultAdapter, chmodSync } });
  assert.deepEqual([executables(root), modeOf(join(root, "a")), modeOf(join(root, "b"))], [["a", "b"], 0o755, 0o755]);
});

testWithGit("a bad option is refused before anything is changed", async (root, sh) => {
  sh("script a; git add a");
  for (const options of [{ dryrun: true }, { staged: "yes" }, { paths: "a" }, { onWarning: true }]) {
    await assert.rejects(fixGit(root, RULES, options), { code: "INVALID_OPTION" });
  }
  const adapter = { ...defaultAdapter, descriptors: undefined };
  await assert.rejects(fixGit(root, RULES, { adapter, requireGuarantee: true }), { code: "UNSUPPORTED" });
  await assert.rejects(fixGit(root, { rules: [] }), { code: "INVALID_RULES" });
  assert.deepEqual(executables(root), []);
});

testWithGit("if git refuses half way, what was fixed is reported and gets its working file", async (root, sh) => {
  sh(`script run; text notes; chmod +x notes; git add .; mkdir ../bin
      printf '#!/bin/sh\\ncase "$*" in *--chmod=-x*) touch ${root}/.git/index.lock;; esac\\nexec ${findProgram("git")} "$@"' >../bin/git
      chmod +x ../bin/git`);
  await withEnvironment({ PATH: `${join(root, "../bin")}:${process.env.PATH}` }, () =>
    assert.rejects(fixGit(root, RULES), (error) => {
      assert.deepEqual([error.code, error.errors[0].relativePath, pathsOf(error)], ["EBUSY", "notes", ["run"]]);
      return true;
    }),
  );
  assert.deepEqual([executables(root), sh("find notes run -perm -u+x")], [["notes", "run"], "notes\nrun\n"]);
});

testWithGit("each of many files gets its own kind, though several gits read them", async (root, sh) => {
  // Sizes vary, so that the pieces of git's output end at many places.
  const contentOf = (index) => `${index % 7 === 0 ? "#!" : "MZ"}${index}`.padEnd(index % 300);
  const names = Array.from({ length: 2500 }, (_, index) => `${index}`.padStart(4, "0"));
  const files = names.map(
    (name, index) => `M 644 inline ${name}\ndata ${contentOf(index).length}\n${contentOf(index)}\n`,
  );
  writeFileSync(
    join(root, "../import"),
    `commit refs/heads/main\ncommitter T <t@example.com> 0 +0000\ndata 0\n${files.join("")}`,
  );
  sh("git fast-import --quiet <../import; git read-tree main");
  const result = await checkGit(root, RULES);
  assert.deepEqual([result.checked, pathsOf(result)], [2500, names.filter((_, index) => index % 7 === 0)]);
});
