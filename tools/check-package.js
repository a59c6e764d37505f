// Tries the package as users get it: packed, and from git.
import "./prepare-tests.js";
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { checkLinks } from "./links.js";
import { tryCommonJs } from "./package/commonjs.js";
import { tryScripts } from "./package/scripts.js";
import { followTutorial } from "./package/tutorials.js";
import { entryPoints, manifest, root, run } from "./project.js";

const scratch = mkdtempSync(join(tmpdir(), "modebits-package-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const peers = Object.keys(manifest().peerDependencies ?? {});

/** All that an install brings besides modebits, by its folder in node_modules. */
const DEPENDENCIES = [
  "@exodus",
  "@humanwhocodes",
  "balanced-match",
  "brace-expansion",
  "fast-string-truncated-width",
  "fast-string-width",
  "pend",
  "picomatch",
  "yauzl",
];

const RUNTIMES = {
  node: ["node", "example.js"],
  bun: ["bun", "example.ts"],
  deno: ["deno", "run", "--allow-read", "--allow-write", "--allow-env", "example.ts"],
};

const COMMANDS = [
  ["npx", "--no", "--", "modebits"],
  ["bun", "run", "--bun", "modebits"],
  [
    "deno",
    "run",
    "--allow-read",
    "--allow-write",
    "--allow-env",
    "--allow-run=git",
    "--node-modules-dir=manual",
    "npm:modebits",
  ],
];

/**
 * Installs modebits in an empty folder, and runs two of the examples there.
 * @param {string} name
 * @param {string[]} command
 * @param {(keyof typeof RUNTIMES)[]} runtimes
 */
function tryInstall(name, [installer, ...args], runtimes) {
  console.log(`\n== ${name}`);
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module", "private": true }');
  run(installer, args, { cwd });
  const installed = readdirSync(join(cwd, "node_modules")).filter((entry) => !entry.startsWith("."));
  assert.deepEqual(installed.sort(), ["modebits", ...DEPENDENCIES].sort(), "no peer or tool is installed");

  // Node 20 has no SQLite of its own, and this copy is compiled already.
  symlinkSync(join(root, "node_modules/better-sqlite3"), join(cwd, "node_modules/better-sqlite3"));
  cpSync(join(root, "docs/examples/sqlite.ts"), join(cwd, "sqlite.ts"));
  for (const example of ["tour", "documents"]) {
    cpSync(join(root, `docs/examples/${example}.ts`), join(cwd, "example.ts"));
    run(
      "esbuild",
      ["example.ts", "--bundle", "--log-level=warning", "--format=esm", "--packages=external", "--outfile=example.js"],
      { cwd },
    );
    const expected = run("bun", [`docs/examples/${example}.ts`], { stdio: "pipe" });
    for (const runtime of runtimes) {
      const [command, ...rest] = RUNTIMES[runtime];
      assert.equal(run(command, rest, { cwd, stdio: ["ignore", "pipe", "inherit"] }), expected);
      console.log(`${example}.ts runs under ${runtime}.`);
    }
  }
  return cwd;
}

/**
 * Type-checks a user's library against the modebits that is installed in `cwd`.
 * @param {string} cwd
 * @param {string[]} options
 */
function tryTypes(cwd, options) {
  for (const peer of peers) {
    symlinkSync(join(root, "node_modules", peer), join(cwd, "node_modules", peer));
  }
  cpSync(join(root, "tests/package/library.ts"), join(cwd, "library.ts"));
  for (const compiler of ["typescript", "typescript5"]) {
    const tsc = join(root, "node_modules", compiler, "bin/tsc");
    run("node", [tsc, "--strict", "--skipLibCheck", ...options, "library.ts"], { cwd });
    console.log(`The types work under ${compiler}.`);
  }
}

/**
 * Loads every entry point on the oldest Bun too, if that is here. Each must come from a file in `folder`.
 * @param {string} cwd
 * @param {"dist" | "lib"} folder
 */
function tryOnBuns(cwd, folder) {
  const script = `${entryPoints()
    .map(({ specifier }) => (specifier.endsWith("/cli") ? "" : `import "${specifier}";`))
    .join("")}
    try { require("modebits").Mode.parse("z"); } catch (error) { console.log(error.stack); }`;
  writeFileSync(join(cwd, "every-entry.js"), script);
  const oldest = join(root, ".programs/bun-1.2.0/bin/bun");
  for (const bun of process.env.CI || existsSync(oldest) ? ["bun", oldest] : ["bun"]) {
    assert.match(run(bun, ["every-entry.js"], { cwd, stdio: "pipe" }), new RegExp(`/modebits/${folder}/`));
  }
}

/**
 * Fixes a staged script with the modebits that is installed in `cwd`, on each runtime.
 * @param {string} cwd
 */
function tryGit(cwd) {
  run("git", ["init", "--quiet"], { cwd });
  writeFileSync(join(cwd, "deploy"), "#!/bin/sh\n");
  for (const [command, ...args] of COMMANDS) {
    run("git", ["add", "--chmod=-x", "deploy"], { cwd });
    run(command, [...args, "fix", "--staged"], { cwd });
    assert.match(run("git", ["ls-files", "--stage"], { cwd, stdio: "pipe" }), /^100755 /);
  }
}

/**
 * Fixes a zip with the modebits that is installed in `cwd`, on each runtime.
 * @param {string} cwd
 */
function tryArchive(cwd) {
  writeFileSync(join(cwd, "private"), "", { mode: 0o600 });
  for (const [command, ...args] of COMMANDS) {
    run("zip", ["-q", "private.zip", "private"], { cwd });
    const fix = [...args, "fix", "--unsafe", "--archive", "private.zip"];
    assert.match(run(command, fix, { cwd, stdio: "pipe" }), /1 fixed/);
    assert.match(run("zipinfo", ["private.zip"], { cwd, stdio: "pipe" }), /^-rw-r--r-- /m);
  }
}

/**
 * Runs each subcommand of the build, which bundles them apart. Node is made to lack what 22.0 to 22.2 lack.
 * @param {string} installed
 */
function tryEveryCommand(installed) {
  const cwd = join(installed, "every-command");
  mkdirSync(cwd);
  const old = ["--import", "data:text/javascript,delete process.getBuiltinModule"];
  const modebits = (/** @type {string[]} */ ...args) =>
    run("node", [...old, "../node_modules/modebits/lib/cli/bin.js", ...args], { cwd, stdio: "pipe" });
  for (const name of ["check", "fix", "init", "save", "restore", "why", "chmod", "explain"]) {
    assert.match(modebits(name, "--help"), new RegExp(`^Usage: modebits ${name}`));
  }
  modebits("init");
  writeFileSync(join(cwd, "../saved.gz"), gzipSync(modebits("save")));
  assert.match(modebits("chmod", "-v", "600", "modebits.json"), /to 0600/);
  assert.match(modebits("explain", "modebits.json"), /rw-------/);
  assert.match(modebits("why", "modebits.json"), /needs read +ok/);
  assert.match(modebits("restore", "../saved.gz"), /600 → /);
  assert.match(modebits("check"), /no differences/);
  assert.match(run("deno", ["run", "-R", "npm:modebits", "check"], { cwd, stdio: "pipe" }), /no differences/);
}

const listChanges = () => run("git", ["diff"], { stdio: "pipe", maxBuffer: 2 ** 28 });
const changesBefore = listChanges();
const packed = run("npm", ["pack", "--silent", "--pack-destination", scratch], { stdio: "pipe" });
const tarball = join(scratch, packed.trim().split("\n").at(-1) ?? "");
assert.equal(listChanges(), changesBefore, "packing changes no tracked file");
assert.ok(run("tar", ["-tf", tarball], { stdio: "pipe" }).split("\n").length <= 500, "it has at most 500 files");
run("publint", ["run", tarball, "--strict"]);
// Piped, so that its long table is printed only after a failure.
run("attw", [tarball, "--entrypoints", ...entryPoints().map(({ specifier }) => specifier)], { stdio: "pipe" });
run("deno", ["publish", "--dry-run", "--allow-dirty", "--quiet"]);

const cwd = tryInstall("packed", ["npm", "install", tarball], ["node", "bun", "deno"]);
checkLinks(join(cwd, "node_modules/modebits"));

assert.match(run("npx", ["--no", "modebits", "explain", "644"], { cwd, stdio: "pipe" }), /rw-r--r--/);
assert.match(run("deno", ["run", "npm:modebits", "explain", "644"], { cwd, stdio: "pipe" }), /rw-r--r--/);
tryEveryCommand(cwd);
writeFileSync(join(cwd, "cli.cjs"), 'require("modebits/cli");');
assert.match(run("node", ["cli.cjs", "explain", "644"], { cwd, stdio: "pipe" }), /rw-r--r--/);
tryGit(cwd);
tryArchive(cwd);
tryScripts(cwd);

// Only outside the project can a compiler find that a type has no public name.
tryTypes(cwd, ["--declaration", "--emitDeclarationOnly", "--module", "nodenext"]);

cpSync(join(root, "tests/package/one-copy.js"), join(cwd, "one-copy.js"));
for (const [command, ...args] of [["node"], ["bun"], ["deno", "run", "-A"]]) {
  run(command, [...args, "one-copy.js"], { cwd });
}

tryOnBuns(cwd, "dist");
tryCommonJs(cwd);
for (const job of ["permissions", "modes"]) followTutorial(`docs/tutorial-${job}.md`, join(scratch, job), tarball);

// A project may have any version of a peer for its own reasons, and must still be able to install modebits.
const crowded = join(scratch, "crowded");
for (const name of peers) {
  mkdirSync(join(crowded, name), { recursive: true });
  writeFileSync(join(crowded, name, "package.json"), JSON.stringify({ name, version: "0.0.1" }));
}
const dependencies = Object.fromEntries(peers.map((name) => [name, `file:${name}`]));
writeFileSync(join(crowded, "package.json"), JSON.stringify({ dependencies }));
run("npm", ["install", "--loglevel=error", tarball], { cwd: crowded });

// A git install takes the last commit, not the working tree.
run("git", ["clone", "--quiet", "--bare", root, join(scratch, "modebits.git")]);
const url = `git+${pathToFileURL(join(scratch, "modebits.git"))}`;
tryInstall("npm-from-git", ["npm", "install", url], ["node"]);
// The newest pre-commit installs its hooks in this way.
const prefix = join(scratch, "global");
run("npm", ["install", "--global", "--install-links", "--prefix", prefix, url], { cwd: scratch });
assert.match(run(join(prefix, "bin/modebits"), ["explain", "644"], { cwd: scratch, stdio: "pipe" }), /rw-r--r--/);
const withBun = tryInstall("bun-from-git", ["bun", "add", url], ["bun"]);
assert.match(run("bun", ["run", "--bun", "modebits", "explain", "644"], { cwd: withBun, stdio: "pipe" }), /rw-r--r--/);
// This copy has no dist/, so its types are the source. The options are those that `bun init` sets.
tryTypes(withBun, [
  ...["--noEmit", "--allowImportingTsExtensions", "--module", "preserve", "--target", "esnext"],
  ...["--types", "node", "--typeRoots", join(root, "node_modules/@types-next")],
]);
tryOnBuns(withBun, "lib");

console.log("\n== a contributor's first run");
const clone = join(scratch, "clone");
run("git", ["clone", "--quiet", root, clone]);
run("npm", ["run", "test:unit"], { cwd: clone });
assert.ok(!existsSync(join(clone, "node_modules/drizzle-orm")), "the unit tests do not install the tools");

console.log("\nThe package works.");
