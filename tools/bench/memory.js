// Peak resident memory of a process that changes one tree, at two sizes with the same widest directory.
import { join } from "node:path";
import { execute, inFolder, project } from "../../tests/support/files.ts";
import { environment } from "../project.js";
import { makeTree } from "./make-tree.js";
import { report } from "./report.js";

const RUNTIMES = { node: ["node"], bun: ["bun"], deno: ["deno", "run", "-A"] };

await inFolder((folder) => {
  for (const directories of [100, 1000]) {
    const root = makeTree(join(folder, `${directories}`), directories, 1000);
    for (const [name, [command, ...args]] of Object.entries(RUNTIMES)) {
      execute("chmod", ["-R", "700", root]);
      const { stdout } = execute(command, [...args, join(project, "tools/bench/memory-child.js"), root], {
        env: environment(),
      });
      const { changed, megabytes } = JSON.parse(stdout);
      report(`${name}: peak memory, ${changed} entries`, megabytes, "MB");
    }
  }
});
