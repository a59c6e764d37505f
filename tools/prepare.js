// npm runs this after an install in a clone, and to build an install from git.
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { root, run } from "./project.js";

// For a global install from git, as the pre-commit tool makes, npm does not fetch the packages that the build needs.
if (process.env.npm_config_global === "true" && !existsSync(join(root, "node_modules/esbuild"))) {
  run("npm", ["ci", "--global=false", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
}
await import("./build.js");
