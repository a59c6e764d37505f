import assert from "node:assert/strict";
import { chmodSync, copyFileSync, existsSync } from "node:fs";
import { basename, join } from "node:path";
import process from "node:process";
import { execute, findProgram, project, runtime } from "./files.ts";

export const NOBODY = 65534;

/** For `testUnless`: what is missing if the tests cannot act as both root and an ordinary user. */
export const withoutRoot =
  process.getuid?.() === 0 && execute("setpriv", ["--version"]).status === 0 ? undefined : "root and setpriv";

/** The start of a command that runs as an ordinary user. */
export const asNobody = ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups"];

/** Bundles a source file into `folder`, and gives the command that runs it on this runtime. */
export function program(source, folder, permissions = ["-A"]) {
  const outfile = join(folder, `${basename(source)}.mjs`);
  // yauzl is CommonJS, and requires Node's modules.
  const banner = '--banner:js=const require = process.getBuiltinModule("module").createRequire(import.meta.url);';
  const options = ["--bundle", "--format=esm", "--platform=node", "--conditions=bun", banner, `--outfile=${outfile}`];
  const { status, stderr } = execute(join(project, "node_modules/.bin/esbuild"), [join(project, source), ...options]);
  assert.equal(status, 0, stderr);
  chmodSync(outfile, 0o644);
  const flags = runtime === "deno" ? ["run", "--no-prompt", "--no-config", "--no-code-cache", ...permissions] : [];
  return [process.execPath, ...flags, outfile];
}

/** As `program`, for an ordinary user, who may have no way into the project or to the runtime's binary. */
export function programAsNobody(source, folder) {
  const [binary, ...args] = program(source, folder);
  const copy = join(folder, runtime);
  if (!existsSync(copy)) {
    copyFileSync(binary, copy);
    // conda-forge's Node keeps most of itself in libraries beside the binary.
    const libraries = execute("ldd", [binary]).stdout.match(/\/\S+\/bin\/\.\.\/lib\/\S+/g) ?? [];
    for (const library of libraries) copyFileSync(library, join(folder, basename(library)));
  }
  chmodSync(folder, 0o755);
  const settings = [`HOME=${folder}`, `DENO_DIR=${folder}/no-cache`, `LD_LIBRARY_PATH=${folder}`];
  return [...asNobody, "env", ...settings, copy, ...args];
}

/** For `testUnless`: what is missing if `compile` cannot work. */
export const withoutCompiler = findProgram("cc") ? undefined : "a C compiler";

/** Compiles one of the C programs beside this file into `folder`. */
export function compile(name, folder, options = []) {
  const { status, stderr } = execute("cc", [
    ...options,
    "-o",
    join(folder, name),
    join(project, `tests/support/${name}.c`),
  ]);
  assert.equal(status, 0, stderr);
  return join(folder, name);
}

/** For `testUnless`: what is missing if `withMounts` cannot work. */
export const withoutMounts =
  withoutRoot ?? (execute("unshare", ["-m", "true"]).status === 0 ? undefined : "mount namespaces");

/** The start of a command that first runs `script`, whose mounts only that command sees. */
export function withMounts(script) {
  return ["unshare", "-m", "sh", "-ec", `${script}\nexec "$@"`, "sh"];
}

export function runCommand([command, ...start]: string[], args, options = {}) {
  return execute(command, [...start, ...args], options);
}

/** Has a `program` of tests/fs/call.ts call the function `name` with each list of arguments, and gives the outcomes. */
export function outcomesOf(command, cwd, name, ...calls) {
  const { stdout, stderr } = runCommand(command, [name, ...calls.map((call) => JSON.stringify(call))], { cwd });
  assert.notEqual(stdout, "", stderr);
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** For `testUnless`: what is missing if the walk cannot use descriptors. */
export const withoutDescriptors = existsSync("/proc/self/fd") ? undefined : "Linux's /proc";
