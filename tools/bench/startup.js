// Start-up, beside that of release 0.2.0. Both are installed from their tarballs, and the rounds alternate between them.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inFolder } from "../../tests/support/files.ts";
import { root, run } from "../project.js";
import { against, median, report } from "./report.js";

const RELEASE = "0d96441";
const ROUNDS = 41;

const RUNTIMES = {
  node: ["node"],
  bun: ["bun"],
  // The launcher in node_modules/.bin may be a Node script, whose own start-up would only add noise.
  deno: [join(root, "node_modules/deno/deno"), "run", "-A"],
};

const RULES = [
  { match: "src/**", mode: "D755,F644" },
  { shebang: true, mode: "a+x" },
  { match: "*.js", mode: "go-w" },
];

const FILES = {
  "empty.js": "",
  "time.js":
    "const name = process.argv[2], start = performance.now(); await import(name); console.log(String(performance.now() - start));",
  // An empty package, so that both sides of the import's time pay for finding one.
  "empty/package.json": '{ "name": "empty", "version": "1.0.0", "type": "module", "exports": "./mod.js" }',
  "empty/mod.js": "export {};",
  "package.json": '{ "type": "module" }',
  "tree/modebits.json": JSON.stringify({ rules: RULES }),
  ...Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`tree/src/${index % 10}/${index}.js`, "// text"])),
};

/** Makes a project in `cwd` that has the package from `source`, and a tree of 100 files. */
function makeProject(cwd, source) {
  for (const [path, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true, mode: 0o755 });
    writeFileSync(join(cwd, path), text, { mode: 0o644 });
  }
  const npm = (...args) => run("npm", args, { cwd, stdio: "pipe" }).trim().split("\n").at(-1);
  npm("install", "--install-links", "./empty", `./${npm("pack", "--silent", source)}`);
  return cwd;
}

/** The milliseconds that the import and the command take in one project, beyond those of an empty module or script. */
function measure(runtime, project) {
  const [command, ...options] = runtime;
  const start = (...args) => run(command, [...options, ...args], { cwd: join(project, "tree"), stdio: "pipe" });
  const timeOf = (...args) => {
    const before = performance.now();
    start(...args);
    return performance.now() - before;
  };
  return {
    "importing modebits": Number(start("../time.js", "modebits")) - Number(start("../time.js", "empty")),
    "modebits check": timeOf("../node_modules/modebits/lib/cli/bin.js", "check") - timeOf("../empty.js"),
  };
}

await inFolder((folder) => {
  const release = join(folder, "release");
  run("git", ["clone", "--quiet", "--no-checkout", root, release]);
  run("git", ["checkout", "--quiet", RELEASE], { cwd: release });
  symlinkSync(join(root, "node_modules"), join(release, "node_modules"));
  const projects = [makeProject(join(folder, "ours"), root), makeProject(join(folder, "theirs"), release)];

  for (const [name, runtime] of Object.entries(RUNTIMES)) {
    const rounds = Array.from({ length: ROUNDS }, () => projects.map((project) => measure(runtime, project)));
    for (const work of Object.keys(rounds[0][0])) {
      const [ours, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side][work])));
      report(`${name}: ${work}`, ours / theirs, "× 0.2.0's time", { atMost: 0.5 }, against(ours, theirs));
    }
  }
});
