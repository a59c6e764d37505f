// Where things are, and how to run them. The tools are JavaScript with JSDoc types, since they run before anything is
// installed.
import { execFile, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * @typedef {object} Manifest
 * @property {string} version
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [devDependencies]
 * @property {Record<string, string>} [peerDependencies]
 */

/** @returns {Manifest} */
export function manifest(folder = root) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** Each entry point of the package: what users import, its source file, and the name of its build in dist/. */
export function entryPoints() {
  /** @type {{ exports: Record<string, string> }} */
  const { exports } = JSON.parse(readFileSync(join(root, "deno.json"), "utf8"));
  return Object.entries(exports).map(([subpath, source]) => ({
    specifier: `modebits${subpath.slice(1)}`,
    source,
    name: subpath.slice("./".length) || "mod",
  }));
}

/** The environment in which the project's own bun, deno, tsc and the rest are found first. */
export function environment() {
  const PATH = [join(root, "node_modules/.bin"), process.env.PATH].join(delimiter);
  return { ...process.env, PATH, DENO_NO_UPDATE_CHECK: "1" };
}

/**
 * Runs a command, and ends this script if it fails. Gives its output if that is piped.
 * @param {string} command
 * @param {readonly string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} options
 */
export function run(command, args, options = {}) {
  const settings = { cwd: root, env: environment(), ...options };
  const { status, error, stdout } = spawnSync(command, args, { stdio: "inherit", ...settings, encoding: "utf8" });
  if (status === 0) return stdout;
  console.error(`${stdout ?? ""}Failed: ${command} ${args.join(" ")}${error ? ` (${error.message})` : ""}`);
  process.exit(status || 1);
}

/**
 * Runs a command beside others, and prints its output in one piece. A failure sets this script's exit status.
 * @param {string} command
 * @param {readonly string[]} args
 * @returns {Promise<void>}
 */
export function runBeside(command, args, env = {}) {
  const options = { cwd: root, env: { ...environment(), ...env }, maxBuffer: 2 ** 28 };
  return new Promise((resolve) => {
    execFile(command, args, options, (error, stdout, stderr) => {
      console.log(stdout + stderr);
      if (error) {
        console.error(`Failed: ${command} ${args.join(" ")}`);
        process.exitCode = 1;
      }
      resolve();
    });
  });
}

/**
 * The entries of `choices` that the command line names, or else the usual ones.
 * @template T
 * @param {Record<string, T>} choices
 * @returns {[string, T][]}
 */
export function choose(choices, usual = Object.keys(choices)) {
  const named = process.argv.slice(2);
  return (named.length > 0 ? named : usual).map((name) => {
    const choice = choices[name];
    if (choice !== undefined) return [name, choice];
    console.error(`There is no "${name}": expected ${Object.keys(choices).join(", ")}`);
    return process.exit(1);
  });
}
