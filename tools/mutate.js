// Mutation testing of the pure code. It is too slow for CI. Arguments go to Stryker: `-- --mutate FILE`.
import process from "node:process";
import { installTools } from "./install.js";
import { run } from "./project.js";

installTools();
run("stryker", ["run", "tools/mutation/stryker.config.json", ...process.argv.slice(2)]);
