// Finding the repository that a folder belongs to.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import process from "node:process";
import {
  defaultAdapter,
  fromLatin1,
  fromSystem,
  isGranted,
  keepingRawBytes,
  realPath,
  showPath,
  upwards,
} from "../../../../fs/index.ts";
import { fail, ModebitsError } from "../../../../internal/error.ts";
import { isOlder } from "../../../../internal/versions.ts";
import { isTopOfRepository } from "../../../config/find.ts";
import type { Environment } from "../../../program.ts";
import { Git } from "./git.ts";

export interface Repository {
  readonly git: Git;
  /** The top of the working tree. */
  readonly top: string;
  readonly indexFile: string;
}

/** The first with `git config --type`. */
const LEAST_GIT = "2.18";

/** Git before 2.25 does not know this option of `rev-parse`, and prints it back. Only then is `git version` needed. */
const NEWER_OPTION = "--show-object-format";

async function refuseIfTooOld(git: Git): Promise<void> {
  const version = await git.version();
  if (isOlder(version, LEAST_GIT)) fail("UNSUPPORTED", `git ${version} is too old: use ${LEAST_GIT} or later`, version);
}

/** What `git rev-parse` prints, or `undefined` outside a repository. */
async function revParse(git: Git, options: readonly string[]): Promise<string | undefined> {
  try {
    return await git.output(["rev-parse", ...options]);
  } catch (error) {
    if (error instanceof ModebitsError && /not a git repository/i.test(error.message)) return undefined;
    throw error;
  }
}

/** The process's environment, made to mean the same for a git that is started in `root`. */
async function environmentFor(root: string): Promise<Environment> {
  const { GIT_DIR, GIT_WORK_TREE, ...others } = process.env;
  const given = {
    ...others,
    ...(GIT_DIR && { GIT_DIR: resolve(GIT_DIR) }),
    ...(GIT_WORK_TREE && { GIT_WORK_TREE: resolve(GIT_WORK_TREE) }),
  };
  if (!GIT_DIR || GIT_WORK_TREE) return given;

  // A hook in a linked worktree gets GIT_DIR alone, which makes git take any folder for the top of the working tree.
  // Without it, git finds the real top.
  const findGitDir = (environment: Environment) => revParse(new Git(root, environment), ["--absolute-git-dir"]);
  const [named, found] = await Promise.all([findGitDir(given), findGitDir(others)]);
  if (found === undefined) return given;
  if (found === named) return others;
  fail("NO_REPOSITORY", `${showPath(root)} is not in the repository that GIT_DIR names: unset GIT_DIR`, root);
}

/** A hook is given the index of the repository that runs it. That must not be taken for the index of another. */
function isForAnotherRepository(indexFile: string, gitDir: string): boolean {
  // This is where git looks anyway, unless `.git` is a file.
  if (indexFile === ".git/index") return true;
  const folder = dirname(indexFile);
  if (!existsSync(indexFile) || !existsSync(join(folder, "HEAD"))) return false;
  return realPath(folder, defaultAdapter) !== realPath(gitDir, defaultAdapter);
}

/** The repository that holds `root`, if there is one. One that has no index to judge is refused. */
async function locateRepository(root: string, signal?: AbortSignal): Promise<Repository | undefined> {
  const { GIT_INDEX_FILE: named, ...environment } = await environmentFor(root);
  const questions = [
    NEWER_OPTION,
    "--is-bare-repository",
    "--is-inside-work-tree",
    "--show-cdup",
    "--absolute-git-dir",
  ];
  const asked = new Git(root, environment, signal);
  // An old git may well fail on the questions, so its age is told first.
  const answer = await revParse(asked, questions).catch(async (error) => {
    await refuseIfTooOld(asked);
    throw error;
  });
  if (answer === undefined || answer.startsWith(NEWER_OPTION)) await refuseIfTooOld(asked);
  if (answer === undefined) return undefined;
  const [, isBare, isInside, wayUp = "", ...lines] = answer.split("\n").slice(0, -1);
  if (isInside !== "true") {
    const place =
      isBare === "true" ? "in a bare repository, which has no index" : "outside its repository's working tree";
    fail("NO_REPOSITORY", `${showPath(root)} is ${place}: run this in a checkout`, root);
  }
  const gitDir = fromSystem(fromLatin1(lines.join("\n")));
  const top = upwards(root)[wayUp.split("/").length - 1] as string;
  if (!named || isForAnotherRepository(named, gitDir)) {
    return { git: new Git(root, environment, signal), top, indexFile: `${gitDir}/index` };
  }
  const indexFile = isAbsolute(named) ? named : keepingRawBytes(join, top, named);
  return { git: new Git(root, { ...environment, GIT_INDEX_FILE: named }, signal), top, indexFile };
}

export async function openRepository(root: string, signal?: AbortSignal): Promise<Repository> {
  return (
    (await locateRepository(root, signal)) ??
    fail("NO_REPOSITORY", `${showPath(root)} is not in a git repository`, root)
  );
}

/** Gives `undefined` outside a repository. Someone who has none need not have git either, or the right to run it. */
export async function tryOpenRepository(root: string): Promise<Repository | undefined> {
  const mayBeInOne = upwards(root).some(isTopOfRepository) || (isGranted("env") && process.env.GIT_DIR);
  return mayBeInOne ? locateRepository(root) : undefined;
}
