import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { manifest, root, run } from "./project.js";

/** Installs the packages of `folder` from its lock file, unless the pinned versions are there already. */
export function install(folder = ".") {
  const cwd = join(root, folder);
  const { dependencies, devDependencies } = manifest(cwd);
  const isInstalled = ([name, wanted]) => {
    const place = join(cwd, "node_modules", name);
    return existsSync(join(place, "package.json")) && manifest(place).version === wanted.split("@").at(-1);
  };
  // npm writes this file last, so an install that was cut short is done again.
  const finished = existsSync(join(cwd, "node_modules/.package-lock.json"));
  if (finished && Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) return;
  console.error(`Installing the packages of ${join(folder, "package.json")} …`);
  run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"], { cwd, stdio: ["ignore", 2, 2] });
}

/** Installs what the tests need, and links it into the root's node_modules, where lib/, tests/ and docs/ look. */
export function installTools() {
  install();
  install("tools");
  const { dependencies, optionalDependencies } = manifest(join(root, "tools"));
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    const [link, target] = [join(root, "node_modules", name), join(root, "tools/node_modules", name)];
    if (existsSync(link) || !existsSync(target)) continue;
    mkdirSync(dirname(link), { recursive: true });
    rmSync(link, { force: true });
    symlinkSync(relative(dirname(link), target), link, "junction");
  }
}
