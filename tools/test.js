// `npm test` runs every stage; `npm test -- types node` runs those named.
import "./prepare-tests.js";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { writeExamples } from "./examples.js";
import { choose, root, run } from "./project.js";

const testFiles = readdirSync(join(root, "tests"), { recursive: true })
  .filter((file) => file.endsWith(".test.ts") && !file.includes("node_modules"))
  .map((file) => join("tests", file));

const stages = {
  lint: () => run("biome", ["ci", "--error-on-warnings", "."]),
  types() {
    run("tsc", ["--noEmit"]);
    cpSync(join(root, "dist"), join(root, ".scratch/second-copy"), { recursive: true });
    writeExamples(join(root, ".scratch/examples"));
    for (const compiler of ["typescript", "typescript5"]) {
      for (const config of ["tests/types", "tests/types/tsconfig.orms.json", "docs/examples"]) {
        run("node", [`node_modules/${compiler}/bin/tsc`, "--project", config]);
      }
    }
  },
  bun: () => run("bun", ["test", "--coverage"]),
  deno: () => run("deno", ["test", "-A", "--no-check", "tests/"]),
  // Here "modebits" resolves to dist/, so this stage tests the build.
  node: () => run("node", ["--import", "tsx", "--test", "--test-reporter=spec", ...testFiles]),
};

const chosen = choose(stages);
for (const name of chosen) {
  console.log(`\n== ${name}`);
  stages[name]();
}
console.log(`\nPassed: ${chosen.join(", ")}`);
