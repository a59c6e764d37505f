// For tests that give files away, which only root may do.
import { chmodSync } from "node:fs";
import { execute, inFolder } from "./files.ts";
import { withoutDescriptors, withoutRoot } from "./programs.ts";
import { shell } from "./shell.ts";
import { testUnless } from "./test.ts";

/** `body` gets a new folder that anyone can enter, and `sh(script)`, which runs there. */
export function testAsRoot(name, body, missing = undefined) {
  testUnless(withoutRoot ?? withoutDescriptors ?? missing, name, () =>
    inFolder((cwd) => {
      chmodSync(cwd, 0o755);
      return body(cwd, (script) => shell(cwd, script));
    }),
  );
}

/** All that is below `root`, as `path 644 0:0`. */
export function describeTree(root) {
  const lines = execute("find", [root, "-mindepth", "1", "-printf", "%P\\0%m %U:%G\\n"]).stdout.split("\n");
  return lines
    .filter(Boolean)
    .sort()
    .map((line) => line.replace("\0", " "));
}

/** The failures of `job(options)`, as `path CODE`. */
export async function failuresOf(job) {
  const failures = [];
  await job({ onError: ({ relativePath, code }) => failures.push(`${relativePath} ${code}`) });
  return failures.sort();
}
