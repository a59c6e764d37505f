// Where things are, and how to run them. The scripts here are plain JavaScript, since they run before anything is installed.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export function manifest(folder = root) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** The environment in which the project's own bun, deno, tsc and the rest are found first. */
export function environment() {
  const folders = ["node_modules/.bin", "tools/node_modules/.bin"].map((folder) => join(root, folder));
  return { ...process.env, PATH: [...folders, process.env.PATH].join(delimiter), DENO_NO_UPDATE_CHECK: "1" };
}

/** Runs a command, and ends this script if it fails. Gives its output if that is piped. */
export function run(command, args, options = {}) {
  const settings = { cwd: root, stdio: "inherit", env: environment(), encoding: "utf8", ...options };
  const { status, error, stdout } = spawnSync(command, args, settings);
  if (status === 0) return stdout;
  console.error(`${stdout ?? ""}Failed: ${command} ${args.join(" ")}${error ? ` (${error.message})` : ""}`);
  process.exit(status || 1);
}

/** The keys of `choices` that the command line names, or all of them. */
export function choose(choices) {
  const [known, named] = [Object.keys(choices), process.argv.slice(2)];
  const unknown = named.find((name) => !known.includes(name));
  if (unknown === undefined) return named.length > 0 ? named : known;
  console.error(`There is no "${unknown}": expected ${known.join(", ")}`);
  process.exit(1);
}
