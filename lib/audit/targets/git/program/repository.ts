// Finding the repository that a folder belongs to.
import { resolve } from "node:path";
import process from "node:process";
import { showPath } from "../../../../fs/index.ts";
import { fail, ModebitsError } from "../../../../internal/error.ts";
import { type Environment, Git } from "./git.ts";

export interface Repository {
  readonly git: Git;
  /** How many folders the root lies below the top of the working tree. */
  readonly depth: number;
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

/** The repository that holds `root`, if there is one. One that has no index to judge is refused. */
export async function findRepository(root: string, signal?: AbortSignal): Promise<Repository | undefined> {
  const git = new Git(root, await environmentFor(root), signal);
  const answer = await revParse(git, ["--is-bare-repository", "--is-inside-work-tree", "--show-cdup"]);
  if (answer === undefined) return undefined;
  const [isBare, isInside, wayUp = ""] = answer.split("\n");
  if (isInside === "true") return { git, depth: wayUp.split("/").length - 1 };
  const place =
    isBare === "true" ? "in a bare repository, which has no index" : "outside its repository's working tree";
  fail("NO_REPOSITORY", `${showPath(root)} is ${place}: run this in a checkout`, root);
}

export async function openRepository(root: string, signal?: AbortSignal): Promise<Repository> {
  return (
    (await findRepository(root, signal)) ?? fail("NO_REPOSITORY", `${showPath(root)} is not in a git repository`, root)
  );
}
