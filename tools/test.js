// `npm test` runs the stages from `lint` to `node`, and `.ci/run` the others too.
// `npm test -- types node` runs those named.
import "./prepare-tests.js";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { writeExamples } from "./examples.js";
import { choose, environment, root, run, runBeside } from "./project.js";
import { linuxFiles, longFiles, portableFiles, sourceFiles } from "./test-files.js";

// It needs esbuild, which may only just have been installed.
const { bundleTests } = await import("./bundle-tests.js");

const isLinux = process.platform === "linux";
if (!isLinux && process.env.CI) throw new Error("Under CI no test may be left out, and many need Linux");
const testFiles = isLinux ? [...portableFiles, ...linuxFiles] : portableFiles;
const shortFiles = testFiles.filter((file) => !longFiles.includes(file));

/** How many test files run at once. Tests often wait for a server or a program, so even two cores have room for three. */
const FILES_AT_ONCE = 3;

/**
 * The arguments with which Node runs a type check.
 * @param {string} compiler
 * @param {string} config
 * @param {string[]} options
 */
function typeCheck(compiler, config, ...options) {
  return [`node_modules/${compiler}/bin/tsc`, "--noEmit", "--project", config, ...options];
}

/**
 * Runs a command with each list of arguments, in the order given. Each test file gets a process of its own: Deno's
 * `--parallel` would have the files share one working directory and one umask, and Node's `--test` would sort them, which
 * leaves the slowest to run alone at the end.
 * @param {string} command
 * @param {string[][]} runs
 */
async function runEach(command, runs, env = {}) {
  const waiting = [...runs];
  const work = async () => {
    for (let args = waiting.shift(); args; args = waiting.shift()) await runBeside(command, args, env);
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
}

const NODE_ARGS = ["--import", "tsx", "--test-reporter=spec"];

/** @param {string} file */
const testOnNode = (file, env = {}) => runEach("node", [[...NODE_ARGS, file]], env);

/** @param {string[]} files */
const testOnDeno = (files) =>
  runEach(
    "deno",
    files.map((file) => ["test", "-A", "--no-check", file]),
  );

/**
 * On Node, "modebits" resolves to dist/, so this tests the build.
 * @param {string[]} files
 */
const testBuild = async (files) => runEach("node", await bundleTests(files));

/** @type {Record<string, () => unknown>} */
const stages = {
  lint: () => run("biome", ["ci", "--error-on-warnings", "."]),
  types() {
    cpSync(join(root, "dist"), join(root, ".scratch/second-copy"), { recursive: true });
    writeExamples(join(root, ".scratch/examples"));
    const forUsers = ["docs/examples", "tests/types/tsconfig.orms.json", "tests/types"];
    return runEach("node", [
      ...["typescript5", "typescript"].flatMap((compiler) => forUsers.map((config) => typeCheck(compiler, config))),
      ...[".", "tools", "tools/bench"].map((config) => typeCheck("typescript", config)),
      // Bun and JSR users compile the source, with whichever types of Node they have.
      typeCheck("typescript", ".", "--typeRoots", "node_modules/@types-next"),
    ]);
  },
  // This repository's own modes, against the rules in package.json.
  modes: () => run("node", ["dist/cli.js", "check", "--git"]),
  // The coverage floor can hold only where no test is left out.
  bun: () =>
    run("bun", ["test", `--parallel=${FILES_AT_ONCE}`, ...(process.env.CI ? ["--coverage"] : []), ...testFiles]),
  // So that `npm test` stays quick, it runs the long files only on Bun.
  deno: () => testOnDeno(shortFiles),
  node: () => testBuild([...shortFiles, ...sourceFiles]),
  async long() {
    await testOnDeno(longFiles);
    await testBuild(longFiles);
  },
  async newest() {
    const node = join(root, ".programs/node/bin/node");
    // With its warning about `node:ffi` off, it walks natively.
    const PATH = [join(root, ".programs/git/bin"), environment().PATH].join(delimiter);
    const runs = (await bundleTests(testFiles)).map((args) => ["--disable-warning=ExperimentalWarning", ...args]);
    await runEach(node, runs, { PATH });
    const NODE_OPTIONS = `--import ${pathToFileURL(join(root, "tests/support/newest-orms.js"))}`;
    const ormTests = ["tests/sql/databases.test.ts", "tests/sql/drivers.ts"];
    await runEach(
      node,
      ormTests.map((file) => [...NODE_ARGS, "--test-name-pattern=: (Drizzle|Kysely): ", file]),
      { NODE_OPTIONS },
    );
    run("node", typeCheck("typescript5", "tests/types/tsconfig.newest.json"));
  },
  oldest: () => testOnNode("tests/cli/oldest.ts"),
  killed: () => testOnNode("tests/audit/killed.ts"),
  windows: () => testOnNode("tests/cli/wine.ts"),
  hooks: () => testOnNode("tests/git/hooks.ts"),
  packers: () => testOnNode("tests/archive/packers.ts"),
  drivers: () =>
    runEach(
      "node",
      ["tests/sql/drivers.ts", "tests/orm/prisma.ts"].map((file) => [...NODE_ARGS, file]),
    ),
  // NestJS needs the decorators that this file turns on.
  frameworks: () => testOnNode("tests/docs/frameworks.ts", { TSX_TSCONFIG_PATH: "docs/examples/tsconfig.json" }),
};

// Tests that cannot run note here what they lack.
const leftOut = join(root, ".scratch/left-out.txt");
mkdirSync(join(root, ".scratch"), { recursive: true });
writeFileSync(leftOut, isLinux ? "" : `Linux, in ${linuxFiles.length} files\n`);
process.env.MODEBITS_LEFT_OUT = leftOut;

const chosen = choose(stages, ["lint", "types", "modes", "bun", "deno", "node"]);
for (const [name, stage] of chosen) {
  console.log(`\n== ${name}`);
  const start = performance.now();
  await stage();
  console.log(`== ${name} took ${Math.round((performance.now() - start) / 1000)} s`);
  if (process.exitCode) process.exit();
}
console.log(`\nPassed: ${chosen.map(([name]) => name).join(", ")}`);
for (const missing of new Set(readFileSync(leftOut, "utf8").split("\n").filter(Boolean))) {
  console.log(`Left out: the tests that need ${missing}`);
}
