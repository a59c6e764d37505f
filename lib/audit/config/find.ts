// Finding the rules.

import { existsSync, lstatSync, type PathLike, statSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import {
  BOOLEAN,
  checkFileOptions,
  defaultAdapter,
  isGranted,
  keepingRawBytes,
  type PathInput,
  quoteIfNeeded,
  realPath,
  resolvePath,
  showPath,
  toPath,
  toSystem,
  upwards,
} from "../../fs/index.ts";
import { checkCount } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import type { RulesConfig } from "../../rules/index.ts";
import { rulesWarning } from "../warnings/about-rules.ts";
import { type Origin, origins, readRules } from "./load.ts";
import { hasRulesAt, RULES_FILES } from "./other-rules.ts";

/** What `findRules` gives. */
export interface FoundRules {
  /** Relative to the working directory, unless the search started from an absolute path. */
  readonly file: string;
  /** The rules. They are for the file's folder. */
  readonly config: RulesConfig;
}

/** The options of `findRules`. */
export interface FindOptions {
  /** True for a job on git's index, and false for one on disk. By default the rules decide, with their `"git"`. */
  readonly git?: boolean | undefined;
  /** The job's root, if that is another folder. It is searched last. */
  readonly root?: PathInput | undefined;
}

const inFolder = (folder: string, name: string): string => keepingRawBytes(join, folder, name);
const onDisk = (path: string): PathLike => toSystem(path) as PathLike;

/** Whether a folder is the top of a working tree. In a submodule or a linked worktree, `.git` is a file. */
export function isTopOfRepository(folder: string): boolean {
  const git = inFolder(folder, ".git");
  if (existsSync(onDisk(git))) return statSync(onDisk(git)).isFile() || existsSync(onDisk(`${git}/HEAD`));
  const named = isGranted("env") && process.env.GIT_WORK_TREE;
  return !!named && resolvePath(named) === resolvePath(folder);
}

/** Anyone can leave a rules file in /tmp. So one above the start must belong to root, the start's owner or the caller. */
function isStrangers(file: string, start: string): boolean {
  const isTrusted = (uid: number): boolean =>
    uid === 0 || uid === statSync(onDisk(start)).uid || (isGranted("sys") && uid === process.geteuid?.());
  return !isTrusted(lstatSync(onDisk(file)).uid) || !isTrusted(statSync(onDisk(file)).uid);
}

/** `start` is given for a folder that lies above it. */
function findIn(folder: string, start?: string): FoundRules | undefined {
  for (const name of RULES_FILES) {
    const file = inFolder(folder, name);
    if (!existsSync(onDisk(file))) continue;
    if (start === undefined || !isStrangers(file, start)) {
      const config = readRules(file);
      if (config) return { file, config };
    } else if (name !== "package.json" || hasRulesAt(realPath(file, defaultAdapter), defaultAdapter)) {
      const advice = "if you trust them, name the file with --rules, or give it to loadRules";
      fail("INVALID_RULES", `The rules in ${showPath(file)} belong to another user: ${advice}`, file);
    }
  }
  return undefined;
}

/** Rules for git that lie above a repository belong to another one. For example, a project's are not for its submodule. */
function searchUpwards(start: string, git: boolean | undefined): FoundRules | undefined {
  let hasLeftRepository = false;
  for (const [height, folder] of upwards(start).entries()) {
    const found = findIn(folder, height > 0 ? start : undefined);
    if (found) return hasLeftRepository && (git ?? found.config.git) ? undefined : found;
    hasLeftRepository ||= isTopOfRepository(folder);
    if (hasLeftRepository && git) break;
  }
  return undefined;
}

/**
 * Searches for rules as the command does: in `start`, and then in each folder above it. For a job on git, it stays inside
 * the repository. It throws `INVALID_RULES` if the file has a mistake, or lies above `start` and belongs to another user.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { findRules } from "modebits/rules";
 *
 * mkdirSync("src");
 * writeFileSync("modebits.json", '{ "rules": [{ "mode": "go-w" }] }');
 * assert.deepEqual(findRules("src"), { file: "modebits.json", config: { rules: [{ mode: "go-w" }] } });
 * ```
 */
export function findRules(start: PathInput = ".", options: FindOptions = {}): FoundRules | undefined {
  checkCount(arguments, 2);
  checkFileOptions(options, { git: BOOLEAN, root: ["a path", (value) => toPath(value as PathInput) !== ""] });
  const roots = options.root === undefined ? [] : [toPath(options.root)];
  const found = searchUpwards(toPath(start), options.git) ?? roots.map((root) => findIn(root))[0];
  if (!found) return undefined;
  const origin = origins.get(found.config) as Origin;
  origin.isFound = true;

  const seen = new Set([resolvePath(found.file)]);
  for (const folder of [keepingRawBytes(dirname, found.file), ...roots]) {
    for (const file of RULES_FILES.map((name) => inFolder(folder, name))) {
      if (seen.has(resolvePath(file)) || !hasRulesAt(file, defaultAdapter)) continue;
      seen.add(resolvePath(file));
      const message = `the rules in ${quoteIfNeeded(file)} are not used, since ${quoteIfNeeded(found.file)} comes first: merge the two`;
      origin.warnings.push(rulesWarning(message));
    }
  }
  return found;
}
