// Mutation testing of lib/flags and lib/mode. It is too slow for CI. Arguments go to Stryker: `-- --mutate FILE`.
import process from "node:process";
import { install, installTools } from "./install.js";
import { run } from "./project.js";

installTools();
install("tools/mutation");
run("tools/mutation/node_modules/.bin/stryker", [
  "run",
  "tools/mutation/stryker.config.json",
  ...process.argv.slice(2),
]);
