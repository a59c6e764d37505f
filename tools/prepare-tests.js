// Run first by `npm test`, `bun test` and `deno task test`, so that each works on a fresh clone.
import { installTools } from "./install.js";
import { run } from "./project.js";

installTools();
run("node", ["tools/build.js"]);
