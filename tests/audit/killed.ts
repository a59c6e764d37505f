// A fix on disk or of an archive, killed by strace at each call that writes. tests/git/interrupted.test.ts does so for git.
import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { findProgram, inFolder, project } from "../support/files.ts";
import { withoutRoot } from "../support/programs.ts";
import { shell } from "../support/shell.ts";
import { testUnless } from "../support/test.ts";

const FIX = `${process.execPath} ${join(project, "dist/cli.js")} fix --rules rules.json`;
const RULES = `echo '{"rules":[{"mode":"go-w"},{"shebang":true,"mode":"a+x"}]}' >rules.json`;
const TREE = "rm -rf t; script t/a t/s/b; text t/c t/s/d; chmod 666 t/c t/s/d; chmod 777 t/s";
const missing = findProgram("strace") && findProgram("setfacl") ? undefined : "strace and setfacl";

/** What `describe` prints after each kill, and at last after a fix that ran to its end. */
function killEverywhere(root, { reset, args, describe, calls, start = "" }) {
  const states = [];
  const wanted = shell(root, `${reset}; ${FIX} ${args} >/dev/null; ${describe}`);
  for (const call of calls) {
    for (let count = 1, wasKilled = true; wasKilled; count++) {
      // strace counts for each thread, so Node gets only one for its files.
      const strace = `UV_THREADPOOL_SIZE=1 strace -f -o /dev/null -e inject=${call}:signal=KILL:when=${count}`;
      wasKilled = shell(root, `${reset}; ${strace} ${start} ${FIX} ${args} >/dev/null 2>&1 || echo $?`) === "137\n";
      if (wasKilled) states.push(shell(root, describe));
      assert.equal(shell(root, `${FIX} ${args} >/dev/null; ${describe}`), wanted, `${call} ${count}`);
    }
  }
  return { states, wanted };
}

testUnless(missing, "on disk, each entry has its old mode or its new one, and one more run completes the fix", () =>
  inFolder((root) => {
    const describe = "find t -printf '%p %m\\n' | sort";
    const before = shell(root, `${RULES}; ${TREE}; ${describe}`);
    const calls = ["chmod", "fchmod", "fchmodat"];
    const { states, wanted } = killEverywhere(root, { reset: TREE, args: "--root t", describe, calls });
    assert.ok(new Set(states).size >= 5);
    const allowed = `${before}${wanted}`.split("\n");
    for (const line of states.join("").split("\n")) assert.ok(allowed.includes(line), line);
  }),
);

testUnless(missing ?? withoutRoot, "on disk, one more run completes a fix of owners, and a setuid bit comes back", () =>
  inFolder((root) => {
    const rules = [
      { owner: 5001, group: 5002, mode: "D750,F644" },
      { match: "a", mode: "4750" },
    ];
    shell(root, `echo '${JSON.stringify({ rules })}' >rules.json`);
    const [reset, describe] = [`${TREE}; chmod 4755 t/a; chmod 600 t/s/d`, "find t -printf '%p %m %U:%G\\n' | sort"];
    const calls = ["chmod", "fchmodat", "chown", "fchownat"];
    const { states, wanted } = killEverywhere(root, { reset, args: "--root t", describe, calls });
    assert.ok(new Set(states).size >= 10);
    assert.match(wanted, /^t\/a 4750 5001:5002$/m);
  }),
);

for (const [how, start] of Object.entries({ "with GNU's cp": "", "without it": "env PATH=/nowhere" })) {
  for (const name of ["a.tgz", "a.zip"]) {
    testUnless(missing, `${how}, ${name} is the old one or the new one, and is never open to its group`, () =>
      inFolder((root) => {
        const reset = `rm -f ${name} .modebits-*; cp old/${name} .; chmod 600 ${name}; setfacl -m u:1234:rw ${name}`;
        const describe = `cksum <${name}; getfacl -cn ${name} | grep ^group::`;
        const pack = "mkdir old; tar -czf old/a.tgz t; zip -qr old/a.zip t";
        const before = shell(root, `${RULES}; ${TREE}; ${pack}; ${reset}; ${describe}`);
        const calls = ["pwrite64", "fsync", "fsetxattr", "link", "rename", "ftruncate", "exit_group"];
        const { states, wanted } = killEverywhere(root, { reset, args: `--archive ${name}`, describe, calls, start });
        assert.deepEqual(new Set(states), new Set([before, wanted]));
      }),
    );
  }
}
