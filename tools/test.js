// `npm test` runs every stage; `npm test -- types node` runs those named.
import "./prepare-tests.js";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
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
  // The coverage floor can hold only where no test is left out.
  bun: () => run("bun", ["test", ...(process.env.CI ? ["--coverage"] : [])]),
  deno: () => run("deno", ["test", "-A", "--no-check", "tests/"]),
  // Here "modebits" resolves to dist/, so this stage tests the build.
  node: () => run("node", ["--import", "tsx", "--test", "--test-reporter=spec", ...testFiles]),
};

// Tests that cannot run note here what they lack.
const leftOut = join(root, ".scratch/left-out.txt");
mkdirSync(join(root, ".scratch"), { recursive: true });
writeFileSync(leftOut, "");
process.env.MODEBITS_LEFT_OUT = leftOut;

const chosen = choose(stages);
for (const name of chosen) {
  console.log(`\n== ${name}`);
  stages[name]();
}
console.log(`\nPassed: ${chosen.join(", ")}`);
for (const missing of new Set(readFileSync(leftOut, "utf8").split("\n").filter(Boolean))) {
  console.log(`Left out: the tests that need ${missing}`);
}
