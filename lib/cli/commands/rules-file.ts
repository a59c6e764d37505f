// Finding the rules.
import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import type { RulesConfig } from "../../rules/index.ts";
import { loadRules, readRules } from "../../targets/index.ts";

export interface FoundRules {
  readonly file: string;
  readonly config: RulesConfig;
}

const NAMES = ["modebits.json", "modebits.jsonc", "package.json"];

/** The working directory and those above it, as relative paths. */
export function upwards(): string[] {
  const folders = ["."];
  for (let folder = process.cwd(); folder !== dirname(folder); folder = dirname(folder)) {
    folders.push(join(folders.at(-1) as string, ".."));
  }
  return folders;
}

/** Anyone can leave rules in /tmp, so those above the working directory count only if its owner, or root, has them. */
function isTrusted(file: string): boolean {
  return !file.startsWith("..") || [0, statSync(".").uid].includes(statSync(file).uid);
}

/** The rules in the first of `folders` that has any. */
export function findRules(folders: readonly string[]): FoundRules | undefined {
  for (const file of folders.flatMap((folder) => NAMES.map((name) => join(folder, name)))) {
    const config = existsSync(file) && isTrusted(file) ? readRules(file) : undefined;
    if (config) return { file, config };
  }
  return undefined;
}

/** The rules in the file that --rules has `named`, or else as `findRules`. */
export function locateRules(named: string | undefined, folders: readonly string[]): FoundRules | undefined {
  return named === undefined ? findRules(folders) : { file: named, config: loadRules(named) };
}
