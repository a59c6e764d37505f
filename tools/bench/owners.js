// Giving a tree its owners and its modes, beside chown -R followed by chmod -R.
import assert from "node:assert/strict";
import { lstatSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fixTree } from "modebits/rules";
import { execute, inFolder } from "../../tests/support/files.ts";
import { makeTree } from "./make-tree.js";
import { race } from "./race.js";
import { against, report } from "./report.js";

const [ROOT, OTHER, OWNER] = [0, 5001, 5002];

/** The tree's owner before, and the mode that it is to have. It starts at 755. */
const CASES = {
  "from root, with the modes right": [ROOT, 0o755],
  "from root, to 750": [ROOT, 0o750],
  "from root, to 700": [ROOT, 0o700],
  "from another user, to 750": [OTHER, 0o750],
};
const target = { atMost: "Bun" in globalThis || "Deno" in globalThis ? 1 : 1.5 };

function byGnu(root, owner, mode) {
  assert.equal(execute("chown", ["-R", `${owner}:${owner}`, root]).status, 0);
  assert.equal(execute("chmod", ["-R", mode.toString(8), root]).status, 0);
}

if (process.getuid?.() !== 0) console.log("Left out, since it needs root.");
else {
  await inFolder(async (folder) => {
    const root = makeTree(join(folder, "tree"), 1000, 100);
    execute("sync", []);
    for (const [title, [owner, wanted]] of Object.entries(CASES)) {
      const contenders = {
        gnu: (mode) => byGnu(root, OWNER, mode),
        fix: (mode) => fixTree(root, { rules: [{ owner: OWNER, group: OWNER, mode }] }),
      };
      const after = () => {
        const { uid, gid, mode } = lstatSync(join(root, "999/99"));
        assert.deepEqual([uid, gid, mode & 0o777], [OWNER, OWNER, wanted]);
        byGnu(root, owner, 0o755);
      };
      byGnu(root, owner, 0o755);
      const { gnu, fix } = await race(contenders, [wanted], { rounds: 3, after });
      report(title, fix / gnu, "× GNU's time", target, against(fix, gnu));
    }
  });
}
