// Peak resident memory of a process that walks one tree of directories of 1,000 files.
import { join } from "node:path";
import { execute, inFolder, project } from "../../tests/support/files.ts";
import { environment } from "../project.js";
import { makeTree } from "./make-tree.js";
import { report } from "./report.js";

const RUNTIMES = { node: ["node"], bun: ["bun"], deno: ["deno", "run", "-A"] };

await inFolder((folder) => {
  const root = join(folder, "tree");
  const measure = (job, atMost) => {
    for (const [name, [command, ...args]] of Object.entries(RUNTIMES)) {
      if (job === "chmodTree" || job === "fixTree") execute("chmod", ["-R", "700", root]);
      const child = join(project, "tools/bench/memory-child.js");
      const { entries, megabytes } = JSON.parse(
        execute(command, [...args, child, job, root], { env: environment() }).stdout,
      );
      report(`${name}: ${job}, ${entries} entries`, megabytes, "MB", { atMost });
    }
  };
  makeTree(root, 300, 1000);
  measure("failures");
  makeTree(root, 1000, 1000);
  measure("chmodTree", 150);
  measure("checkTree", 150);
  measure("fixTree", 150);
});
