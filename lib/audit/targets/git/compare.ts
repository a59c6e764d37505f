// One check or fix of git's index, from start to end.
import {
  BOOLEAN,
  checkFileOptions,
  ErrorCollector,
  LIST,
  type PathInput,
  resolveSystem,
  run,
  toPath,
  WALK_OPTIONS,
  walkSettings,
} from "../../../fs/index.ts";
import { checkConfig, RuleSet, type RulesConfig } from "../../../rules/index.ts";
import { pathsWithin } from "../../paths.ts";
import { REPORT_OPTIONS, type RulesJob, type RulesResult } from "../../result.ts";
import { sortInSlices } from "../../sort.ts";
import { warnOfSlips, warnOfUnused } from "../../warnings/about-rules.ts";
import { IndexJudge, type Judged } from "./judge.ts";
import type { GitOptions } from "./options.ts";
import type { Git } from "./program/git.ts";
import { openRepository } from "./program/repository.ts";
import { selectEntries } from "./read/select.ts";
import { warnOfEntries, warnOfPowerlessRules } from "./warnings.ts";
import { fixIndex } from "./write/index-modes.ts";
import { fixWorkingFiles } from "./write/working-files.ts";

/** Fixes the index and then the working files. Gives the differences that are fixed in the index. */
async function writeModes(
  git: Git,
  differences: readonly Judged[],
  { adapter, requireGuarantee, onWarning }: GitOptions,
  failures: ErrorCollector,
): Promise<Judged[]> {
  // A file on Windows has no execute bit.
  if (resolveSystem(adapter).adapter.platform === "win32") return fixIndex(git, differences, failures);
  // This throws if `requireGuarantee` cannot be met, so it comes before any write.
  const settings = walkSettings({ adapter, requireGuarantee, preserveRoot: false });
  const fixed = await fixIndex(git, differences, failures);
  await fixWorkingFiles(git, fixed, { settings, onWarning }, failures);
  return fixed;
}

export async function compareIndex(
  input: PathInput,
  config: RulesConfig,
  options: GitOptions,
  job: RulesJob,
): Promise<RulesResult> {
  checkFileOptions(options, { ...WALK_OPTIONS, paths: LIST, staged: BOOLEAN, dryRun: BOOLEAN, ...REPORT_OPTIONS });
  const { staged = false, signal, onDifference, onWarning } = options;
  const [root, ruleSet] = [toPath(input), new RuleSet(checkConfig(config), job)];
  const { adapter } = resolveSystem(options.adapter);
  const paths = options.paths && pathsWithin(root, options.paths, adapter);
  const failures = new ErrorCollector(options.onError);

  const { git } = await openRepository(root, signal);
  const entries = await selectEntries(git, staged, paths, failures);
  if (onWarning) {
    warnOfSlips(config, options);
    warnOfPowerlessRules(config, onWarning);
    warnOfEntries(entries, staged || paths !== undefined, { root, adapter, ruleSet, paths: paths ?? [], onWarning });
  }
  const judged = await new IndexJudge(git, ruleSet, failures, job.onSkip).judgeAll(entries);
  const unused = staged || paths ? [] : ruleSet.unused;
  if (failures.count === 0) warnOfUnused(unused, config, options);
  const differing = await run(
    sortInSlices(
      judged.filter(({ before, after }) => before !== after),
      ({ path }) => path,
    ),
  );

  signal?.throwIfAborted();
  const writes = job.writes && !options.dryRun && differing.length > 0;
  // A write is not stopped by the signal, since the index and the working files must end up alike.
  const reported = writes ? await writeModes(git.withoutSignal(), differing, options, failures) : differing;

  const differences = reported.map(({ path, before, after, rules }) => ({ path, before, after, rules }));
  if (onDifference) for (const difference of differences) onDifference(difference);
  const checked = judged.length - differing.length + reported.length;
  return failures.settle({ checked, differences: onDifference ? [] : differences, unused });
}
