// There is one node_modules, at the root. It holds either the root's few packages or the tools' list, which has those too.
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { manifest, root, run } from "./project.js";

const modules = join(root, "node_modules");

/**
 * Whether the versions that the package in `folder` pins are all there.
 * @param {string} folder
 */
function isInstalled(folder) {
  const { dependencies, devDependencies } = manifest(folder);
  // npm writes this file last, so an install that was cut short is done again.
  if (!existsSync(join(modules, ".package-lock.json"))) return false;
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, wanted]) => {
    const place = join(modules, name);
    return existsSync(join(place, "package.json")) && manifest(place).version === wanted.split(/[@^]/).at(-1);
  });
}

/** @param {string} cwd */
function installFromLockFile(cwd) {
  console.error(`Installing the packages of ${join(cwd, "package.json")} …`);
  run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"], { cwd, stdio: ["ignore", 2, 2] });
}

/** Installs what `npm start`, the unit tests and the build need. */
export function install() {
  if (!isInstalled(root)) installFromLockFile(root);
}

/** Installs what the tests, the benchmarks and the checks need. */
export function installTools() {
  const tools = join(root, "tools/packages");
  if (!isInstalled(tools)) {
    installFromLockFile(tools);
    rmSync(modules, { recursive: true, force: true });
    renameSync(join(tools, "node_modules"), modules);
  }
  if (!isInstalled(root)) throw new Error("tools/packages must list the root's packages, at the same versions");
}
