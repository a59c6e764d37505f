// A check or a fix of a tree, on disk or in git's index.
import { dirname } from "node:path";
import {
  findUnusedRules,
  loadGit,
  locateRules,
  type RulesJob,
  rulesSteps,
  upwards,
  type Warning,
} from "../../../audit/index.ts";
import { keepingRawBytes, resolvePath, type Steps, waitFor } from "../../../fs/index.ts";
import type { Arguments } from "../../command.ts";
import { describeTarget } from "../../io/report.ts";
import { UsageError } from "../../usage.ts";
import type { CompareOptions, Comparison, Target } from "./target.ts";

const NO_RULES =
  'no rules: write modebits.json or a "modebits" key in package.json, or give --rules FILE; ' +
  "modebits init writes a start, and --git has built-in rules, as --archive does";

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

export function* chooseTree(given: Arguments): Steps<Target> {
  const stray = ["strip", "output"].find(given.has);
  if (stray) throw new UsageError(`option '--${stray}' needs '--archive'`);
  const [named, givenRoot, git] = [given.one("rules"), given.one("root"), asksForGit(given)];
  // Rules above a repository belong to something else. For example, a project's rules are not for its submodule.
  const folders =
    git && named === undefined && givenRoot === undefined ? yield* waitFor(foldersInRepository) : upwards();
  const found = locateRules(named, givenRoot === undefined ? folders : [...folders, resolvePath(givenRoot)]);
  if (!found && !git) throw new UsageError(NO_RULES);

  const config = found?.config ?? (yield* waitFor(loadGit)).GIT_RULES;
  const root = givenRoot ?? (found ? keepingRawBytes(dirname, found.file) : (folders.at(-1) as string));
  const [isGit, staged] = [git ?? config.git === true, given.has("staged")];
  // An empty PATH is not resolved to the working directory. It stays empty, so that it is refused later.
  const paths = given.operands.length > 0 ? given.operands.map((path) => path && resolvePath(path)) : undefined;
  const requireGuarantee = given.has("require-guarantee");
  // The job itself looks for other rules only below its root.
  const isRootElsewhere = found && named === undefined && resolvePath(root) !== resolvePath(found.file, "..");
  const warnings = [...(found?.warnings ?? []), ...(isRootElsewhere ? findUnusedRules(root, found.file) : [])];
  const isAboutUsedFile = ({ kind, path }: Warning): boolean =>
    kind === "rules" && found !== undefined && resolvePath(root, path) === resolvePath(found.file);

  function* compare(common: CompareOptions, job: RulesJob): Steps<Comparison> {
    for (const warning of warnings) common.onWarning(warning);
    const onWarning = (warning: Warning): void => {
      if (!isAboutUsedFile(warning)) common.onWarning(warning);
    };
    const options = { ...common, onWarning, paths, requireGuarantee };
    const result = yield* isGit
      ? waitFor(async () => (await loadGit()).compareIndex(root, config, { ...options, staged }, job))
      : rulesSteps(root, config, options, job);
    return { result, place: describeTarget(staged ? "staged in git" : isGit ? "in git's index" : "on disk", root) };
  }
  const rehearse = (options: CompareOptions): Steps<Comparison> =>
    compare({ ...options, dryRun: true }, { writes: true });
  return { kind: isGit ? "git" : "disk", root, config, rulesFile: found?.file, compare, rehearse };
}
