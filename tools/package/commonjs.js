// Tries the installed package from a CommonJS project.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "../project.js";

/** Each compiler with the ways in which it can resolve a CommonJS file's imports. TypeScript 7 has dropped `node10`. */
const COMPILATIONS = [
  ["typescript5", "--module", "commonjs"],
  ["typescript5", "--module", "node16"],
  ["typescript5", "--module", "nodenext"],
  ["typescript", "--module", "commonjs"],
  ["typescript", "--module", "node16"],
];

/** @param {string} installed A folder that has modebits and its peers in its node_modules. */
export function tryCommonJs(installed) {
  console.log("\n== CommonJS");
  const cwd = join(installed, "commonjs");
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "private": true }');
  for (const file of ["library.ts", "query.ts", "both-forms.cjs"])
    cpSync(join(root, "tests/package", file), join(cwd, file));
  cpSync(join(root, "tests/package/jest.cjs"), join(cwd, "modebits.test.js"));

  for (const [compiler, ...options] of COMPILATIONS) {
    const tsc = [join(root, "node_modules", compiler, "bin/tsc"), "--strict", "--skipLibCheck", "--target", "es2022"];
    run("node", [...tsc, ...options, "--declaration", "--outDir", "out", "library.ts", "query.ts"], { cwd });
    run("node", ["out/query.js"], { cwd });
    console.log(`It compiles and runs with ${compiler} ${options.join(" ")}.`);
  }

  for (const [command, ...args] of [["node"], ["bun"], ["deno", "run", "-A"]]) {
    run(command, [...args, "both-forms.cjs", "same"], { cwd });
  }
  // A bundler must not put both forms in one bundle.
  run("esbuild", ["both-forms.cjs", "--bundle", "--platform=node", "--log-level=warning", "--outfile=bundle.cjs"], {
    cwd,
  });
  run("node", ["bundle.cjs", "same"], { cwd });
  // As Node 22.0 to 22.11, which cannot require an ES module.
  run("node", ["--no-experimental-require-module", "both-forms.cjs", "different"], { cwd });
  run("node", ["--no-experimental-require-module", "out/query.js"], { cwd });
  run("jest", [], { cwd });
}
