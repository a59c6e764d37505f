// `npm test` runs every stage; `npm test -- types node` runs those named.
import "./prepare-tests.js";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { writeExamples } from "./examples.js";
import { choose, root, run } from "./project.js";

const testFiles = readdirSync(join(root, "tests"), { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".test.ts"))
  .map((file) => join("tests", file));

/**
 * @param {string} compiler
 * @param {string} config
 */
function typeCheck(compiler, config) {
  run("node", [`node_modules/${compiler}/bin/tsc`, "--noEmit", "--project", config]);
}

/** @type {Record<string, () => unknown>} */
const stages = {
  lint: () => run("biome", ["ci", "--error-on-warnings", "."]),
  types() {
    for (const config of [".", "tools", "tools/bench"]) typeCheck("typescript", config);
    cpSync(join(root, "dist"), join(root, ".scratch/second-copy"), { recursive: true });
    writeExamples(join(root, ".scratch/examples"));
    for (const compiler of ["typescript", "typescript5"]) {
      for (const config of ["tests/types", "tests/types/tsconfig.orms.json", "docs/examples"]) {
        typeCheck(compiler, config);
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
for (const [name, stage] of chosen) {
  console.log(`\n== ${name}`);
  stage();
}
console.log(`\nPassed: ${chosen.map(([name]) => name).join(", ")}`);
for (const missing of new Set(readFileSync(leftOut, "utf8").split("\n").filter(Boolean))) {
  console.log(`Left out: the tests that need ${missing}`);
}
