// A dry run is refused for whatever the real run would be, as far as that can be seen without writing.
import assert from "node:assert/strict";
import { defaultAdapter } from "modebits/fs";
import { restoreModes } from "modebits/rules";
import { withoutArchivers } from "../support/archives.ts";
import { modebits } from "../support/command.ts";
import { testWithGit, withEnvironment } from "../support/git.ts";

const CONFLICT = `{ "rules": [{ "match": "d", "mode": "755" }, { "match": "one", "mode": "600" }, { "match": "two", "mode": "640" }] }`;
const LINKED = "text d/one; ln d/one d/two; chmod 700 d";

/** The set-up, the command, and what it is refused for. */
const CASES = {
  "a path that git does not track": ["", "fix --git a.sh nope", /not in git's index.*\n.*ECANCELED/],
  "a locked index": ["touch .git/index.lock", "fix --git", /EBUSY/],
  "no symlink guarantee": ["", "fix --git --require-guarantee", /guarantee does not hold/],
  "an output in no folder": ["tar -cf a.tar a.sh", "fix --archive a.tar --output gone/a.tar", /ENOENT/],
  "an output that is a folder": ["tar -cf a.tar a.sh", "fix --archive a.tar --output .git", /EISDIR/],
  "a folder above a failure": [`${LINKED}; echo '${CONFLICT}' >modebits.json`, "fix", /ECANCELED/],
  "the same in a restore": [
    `${LINKED}; printf './d mode=755\\n./d/one mode=600\\n./d/two mode=640\\n' >modes`,
    "restore modes",
    /ECANCELED/,
  ],
};

async function assertForeseen(cwd, line, message) {
  const adapter = { ...defaultAdapter, descriptors: undefined };
  const run = (words) => modebits(words.split(" "), { cwd, adapter });
  const foreseen = await run(`${line} --json --dry-run`);
  assert.deepEqual([foreseen.status, message.test(foreseen.stderr)], [2, true], foreseen.stderr);
  assert.deepEqual(foreseen, await run(`${line} --json`));
}

for (const [name, [setUp, line, message]] of Object.entries(CASES)) {
  const body = (root, sh) => {
    sh(`script a.sh; git add a.sh; ${setUp}`);
    return assertForeseen(root, line, message);
  };
  testWithGit(`a dry run foresees ${name}`, body, withoutArchivers);
}

testWithGit("a dry run foresees a hook's temporary index", (root, sh) => {
  sh("script a.sh; git add a.sh; cp .git/index .git/next-index-1.lock");
  const variables = { GIT_INDEX_FILE: `${root}/.git/next-index-1.lock` };
  return withEnvironment(variables, () => assertForeseen(root, "fix --git", /temporary index/));
});

testWithGit("only a check of a manifest lists what a restore would refuse, or may start at /", async (root, sh) => {
  sh(CASES["the same in a restore"][0]);
  const { stdout } = await modebits(["restore", "--check", "modes"], { cwd: root });
  assert.match(stdout, /^d {2}700 → 755\n/);
  const adapter = { statSync: () => ({ mode: 0o040777, uid: 0, dev: 1, ino: 2 }), realPathSync: () => "/" };
  const restore = (options) => restoreModes("fake", ". mode=700\n", { adapter, ...options });
  await assert.rejects(restore({ dryRun: true }), { code: "PRESERVED_ROOT" });
  assert.equal((await restore({ check: true })).counts.differences, 1);
});
