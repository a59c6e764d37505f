// `npm test` runs all but the stages `newest`, `windows`, `hooks`, `packers` and `drivers`.
// `npm test -- types node` runs those named.
import "./prepare-tests.js";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { writeExamples } from "./examples.js";
import { choose, environment, root, run, runBeside } from "./project.js";
import { linuxFiles, portableFiles } from "./test-files.js";

const isLinux = process.platform === "linux";
if (!isLinux && process.env.CI) throw new Error("Under CI no test may be left out, and many need Linux");
const testFiles = isLinux ? [...portableFiles, ...linuxFiles] : portableFiles;

/** How many test files run at once. Tests often wait for a server or a program, so even two cores have room for three. */
const FILES_AT_ONCE = 3;

/**
 * @param {string} compiler
 * @param {string} config
 * @param {string[]} options
 */
function typeCheck(compiler, config, ...options) {
  run("node", [`node_modules/${compiler}/bin/tsc`, "--noEmit", "--project", config, ...options]);
}

/**
 * Runs each file in a process of its own, in the order given. Deno's `--parallel` would have the files share one working
 * directory and one umask. Node's `--test` would sort them, which leaves the slowest to run alone at the end.
 * @param {string} command
 * @param {string[]} args
 * @param {string[]} files
 */
async function testEach(command, args, files, env = {}) {
  const waiting = [...files];
  const work = async () => {
    for (let file = waiting.shift(); file; file = waiting.shift()) await runBeside(command, [...args, file], env);
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
}

const NODE_ARGS = ["--import", "tsx", "--test-reporter=spec"];

/** @type {Record<string, () => unknown>} */
const stages = {
  lint: () => run("biome", ["ci", "--error-on-warnings", "."]),
  types() {
    for (const config of [".", "tools", "tools/bench"]) typeCheck("typescript", config);
    // Bun and JSR users compile the source, with whichever types of Node they have.
    typeCheck("typescript", ".", "--typeRoots", "node_modules/@types-next");
    cpSync(join(root, "dist"), join(root, ".scratch/second-copy"), { recursive: true });
    writeExamples(join(root, ".scratch/examples"));
    for (const compiler of ["typescript", "typescript5"]) {
      for (const config of ["tests/types", "tests/types/tsconfig.orms.json", "docs/examples"]) {
        typeCheck(compiler, config);
      }
    }
  },
  // This repository's own modes, against the rules in package.json.
  modes: () => run("node", ["dist/cli.js", "check", "--git"]),
  // The coverage floor can hold only where no test is left out.
  bun: () =>
    run("bun", ["test", `--parallel=${FILES_AT_ONCE}`, ...(process.env.CI ? ["--coverage"] : []), ...testFiles]),
  deno: () => testEach("deno", ["test", "-A", "--no-check"], testFiles),
  // Here "modebits" resolves to dist/, so this stage tests the build.
  node: () => testEach("node", NODE_ARGS, testFiles),
  async newest() {
    const node = join(root, ".programs/node/bin/node");
    // With its warning about `node:ffi` off, it walks natively.
    const PATH = [join(root, ".programs/git/bin"), environment().PATH].join(delimiter);
    await testEach(node, [...NODE_ARGS, "--disable-warning=ExperimentalWarning"], testFiles, { PATH });
    const NODE_OPTIONS = `--import ${pathToFileURL(join(root, "tests/support/newest-orms.js"))}`;
    const ormTests = ["tests/sql/databases.test.ts", "tests/sql/drivers.ts"];
    await testEach(node, [...NODE_ARGS, "--test-name-pattern=: (Drizzle|Kysely): "], ormTests, { NODE_OPTIONS });
    typeCheck("typescript5", "tests/types/tsconfig.newest.json");
  },
  windows: () => testEach("node", NODE_ARGS, ["tests/cli/wine.ts"]),
  hooks: () => testEach("node", NODE_ARGS, ["tests/git/hooks.ts"]),
  packers: () => testEach("node", NODE_ARGS, ["tests/archive/packers.ts"]),
  drivers: () => testEach("node", NODE_ARGS, ["tests/sql/drivers.ts"]),
};

// Tests that cannot run note here what they lack.
const leftOut = join(root, ".scratch/left-out.txt");
mkdirSync(join(root, ".scratch"), { recursive: true });
writeFileSync(leftOut, isLinux ? "" : `Linux, in ${linuxFiles.length} files\n`);
process.env.MODEBITS_LEFT_OUT = leftOut;

const chosen = choose(stages, ["lint", "types", "modes", "bun", "deno", "node"]);
for (const [name, stage] of chosen) {
  console.log(`\n== ${name}`);
  await stage();
  if (process.exitCode) process.exit();
}
console.log(`\nPassed: ${chosen.map(([name]) => name).join(", ")}`);
for (const missing of new Set(readFileSync(leftOut, "utf8").split("\n").filter(Boolean))) {
  console.log(`Left out: the tests that need ${missing}`);
}
