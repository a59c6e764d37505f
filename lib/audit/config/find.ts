// Finding the rules.
import { existsSync, type PathLike, statSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { defaultAdapter, keepingRawBytes, quoteIfNeeded, resolvePath, toSystem } from "../../fs/index.ts";
import type { RulesConfig } from "../../rules/index.ts";
import type { Warning } from "../warnings/warning.ts";
import { readRules, requireRules } from "./load.ts";
import { hasRulesAt, RULES_FILES } from "./other-rules.ts";

export interface FoundRules {
  readonly file: string;
  readonly config: RulesConfig;
  /** Warnings about other rules, in that file or beside it, that are not used. */
  readonly warnings: readonly Warning[];
}

/** The working directory and those above it, as relative paths. */
export function upwards(): string[] {
  const folders = ["."];
  for (let folder = process.cwd(); folder !== dirname(folder); folder = dirname(folder)) {
    folders.push(join(folders.at(-1) as string, ".."));
  }
  return folders;
}

/**
 * Anyone can leave a rules file in /tmp. So one above the working directory counts only if it belongs to root, or to
 * the owner of the working directory.
 */
function isUsable(file: string): boolean {
  const path = toSystem(file) as PathLike;
  return existsSync(path) && (!file.startsWith("..") || [0, statSync(".").uid].includes(statSync(path).uid));
}

function candidatesIn(folder: string): string[] {
  return RULES_FILES.map((name) => keepingRawBytes(join, folder, name));
}

/** A warning for each file in `folder` that has rules, but for the one that is `used`. */
export function findUnusedRules(folder: string, used: string): Warning[] {
  return candidatesIn(folder)
    .filter((file) => resolvePath(file) !== resolvePath(used) && hasRulesAt(file, defaultAdapter))
    .map((file) => {
      const message = `the rules in ${quoteIfNeeded(file)} are not used, since ${quoteIfNeeded(used)} comes first: merge the two`;
      return { kind: "rules", path: "", message };
    });
}

/** The rules in the first of `folders` that has any. */
export function findRules(folders: readonly string[]): FoundRules | undefined {
  const warnings: Warning[] = [];
  for (const folder of folders) {
    for (const file of candidatesIn(folder).filter(isUsable)) {
      const config = readRules(file, { onWarning: (warning) => warnings.push(warning) });
      if (config) return { file, config, warnings: [...warnings, ...findUnusedRules(folder, file)] };
    }
  }
  return undefined;
}

/** The rules in the file that --rules names, if it was given; otherwise the first rules found in `folders`. */
export function locateRules(named: string | undefined, folders: readonly string[]): FoundRules | undefined {
  if (named === undefined) return findRules(folders);
  const warnings: Warning[] = [];
  return { file: named, config: requireRules(named, { onWarning: (warning) => warnings.push(warning) }), warnings };
}
