// What a check or a fix looks at, and by which rules.
import { dirname, resolve } from "node:path";
import { quoteIfNeeded, type Steps, waitFor } from "../../../fs/index.ts";
import type { RulesConfig } from "../../../rules/index.ts";
import { loadGit, loadRules } from "../../../targets/index.ts";
import type { Arguments } from "../../command.ts";
import { describeTarget } from "../../io/report.ts";
import { UsageError } from "../../usage.ts";
import { type FoundRules, findRules, upwards } from "../rules-file.ts";

export interface Target {
  readonly isGit: boolean;
  readonly root: string;
  readonly config: RulesConfig;
  /** For the summary: where the modes are, and where the rules came from. */
  readonly description: string;
  readonly rulesName: string;
}

const NO_RULES =
  'no rules: write modebits.json or a "modebits" key in package.json, or give --rules FILE; ' +
  "modebits init writes a start, and --git has built-in rules";

/** Whether the options ask for git, or `undefined` if they leave that to the rules. */
function asksForGit(given: Arguments): boolean | undefined {
  const option = ["staged", "git"].find(given.has);
  if (!given.has("no-git")) return option ? true : undefined;
  if (option) throw new UsageError(`options '--${option}' and '--no-git' contradict each other`);
  return false;
}

/** The working directory and those above it, up to the top of its repository. */
async function foldersInRepository(): Promise<string[]> {
  const { depth } = await (await loadGit()).openRepository(".");
  return upwards().slice(0, depth + 1);
}

function locateRules(named: string | undefined, folders: readonly string[]): FoundRules | undefined {
  return named === undefined ? findRules(folders) : { file: named, config: loadRules(named) };
}

export function* chooseTarget(given: Arguments): Steps<Target> {
  const [named, givenRoot, git] = [given.one("rules"), given.one("root"), asksForGit(given)];
  // Rules above a repository belong to something else. For example, a project's rules are not for its submodule.
  const folders =
    git && named === undefined && givenRoot === undefined ? yield* waitFor(foldersInRepository) : upwards();
  const found = locateRules(named, givenRoot === undefined ? folders : [...folders, resolve(givenRoot)]);
  if (!found && !git) throw new UsageError(NO_RULES);

  const config = found?.config ?? (yield* waitFor(loadGit)).GIT_RULES;
  const root = givenRoot ?? (found ? dirname(found.file) : (folders.at(-1) as string));
  const isGit = git ?? config.git === true;
  const place = given.has("staged") ? "staged in git" : isGit ? "in git's index" : "on disk";
  const rulesName = found ? quoteIfNeeded(found.file) : "the built-in rules";
  return { isGit, root, config, description: describeTarget(place, root), rulesName };
}
