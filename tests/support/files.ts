import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const project = fileURLToPath(new URL("../..", import.meta.url));
export const runtime = "Deno" in globalThis ? "deno" : "Bun" in globalThis ? "bun" : "node";

/** Runs a program to its end, in a UTF-8 locale. */
export function execute(command, args, options: SpawnSyncOptions = {}) {
  const env = { ...process.env, LC_ALL: "C.UTF-8", NO_COLOR: "1", ...options.env };
  const { status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
    env,
  });
  return { status, stdout: String(stdout ?? ""), stderr: String(stderr ?? "") };
}

/** For `testUnless`: what is missing if `chmod` is not GNU's. */
export const withoutGnu = execute("chmod", ["--version"]).stdout.includes("GNU") ? undefined : "GNU coreutils";

/** Runs `body` with a new temporary folder, the only kind of place in which tests change modes. */
export async function inFolder(body) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "modebits-test-")));
  try {
    return await body(folder);
  } finally {
    // These two, unlike the runtimes' own, cope with locked folders, any depth and any name.
    execute("sh", ["-c", 'rm -rf "$0" || { chmod -R u+rwx "$0"; rm -rf "$0"; }', folder]);
  }
}

export function makeFile(path, mode) {
  writeFileSync(path, "");
  chmodSync(path, mode);
  return path;
}

export function makeDirectory(path, mode) {
  mkdirSync(path);
  chmodSync(path, mode);
  return path;
}

export function modeOf(path) {
  return lstatSync(path).mode & 0o7777;
}

/** What this process has open at or below `root`. */
export function openBelow(root) {
  return readdirSync("/proc/self/fd").flatMap((name) => {
    try {
      return [readlinkSync(`/proc/self/fd/${name}`)].filter((path) => path.startsWith(root));
    } catch {
      return [];
    }
  });
}

/** For a fake adapter: a call that fails as a system call would. */
export function failingWith(code) {
  return () => {
    throw Object.assign(new Error(code), { code });
  };
}

export async function withUmask(mask, body) {
  const saved = process.umask(mask);
  try {
    return await body();
  } finally {
    process.umask(saved);
  }
}

/** The path of a program on PATH or in `folders`, if there is one. */
export function findProgram(name, folders = []) {
  return [...process.env.PATH.split(delimiter), ...folders]
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

/** Makes a tree from `{ "dir/": mode, "dir/file": mode, script: [mode, text] }`, parents first. */
export function makeAll(root, entries: Record<string, number | [number, string]>) {
  mkdirSync(root, { recursive: true });
  for (const [name, given] of Object.entries(entries)) {
    const [mode, text] = typeof given === "number" ? [given, ""] : given;
    if (name.endsWith("/")) mkdirSync(join(root, name), { recursive: true });
    else writeFileSync(join(root, name), text);
    chmodSync(join(root, name), mode);
  }
  return root;
}
