// `mount-over.ts FOLDER` mounts on a directory just after each walk has looked at it, as an automount does, and prints the failures.
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { scanTreeSync } from "modebits/fs";
import { WALKS } from "../support/walks.ts";

const failures = [];
for (const [walk, adapter] of Object.entries(WALKS)) {
  for (const mode of [0o700, 0o777]) {
    const root = join(process.argv[2], `${walk}-${mode}`);
    mkdirSync(join(root, "point"), { recursive: true });
    execFileSync("chmod", [mode.toString(8), root]);
    const onError = ({ code, path }) => failures.push(`${code} ${path.slice(root.length)}`);
    for (const { name, path } of scanTreeSync(root, { adapter, onError })) {
      if (name === "point") execFileSync("mount", ["-t", "tmpfs", "none", path]);
    }
  }
}
console.log(JSON.stringify(failures));
