// One check or fix of git's index, from start to end.
import {
  BOOLEAN,
  checkFileOptions,
  ErrorCollector,
  FUNCTION,
  LIST,
  type PathInput,
  resolveSystem,
  run,
  toPath,
  WALK_OPTIONS,
  walkSettings,
} from "../../fs/index.ts";
import { checkConfig, RuleSet, type RulesConfig } from "../../rules/index.ts";
import { pathsWithin } from "../paths-option.ts";
import type { RulesJob, RulesResult } from "../result.ts";
import { sortInSlices } from "../sort.ts";
import { warnOfUnused } from "../warnings.ts";
import { IndexJudge } from "./judge.ts";
import type { GitOptions } from "./options.ts";
import { openRepository } from "./program/repository.ts";
import { selectEntries } from "./read/select.ts";
import { fixIndex } from "./write/index-modes.ts";
import { fixWorkingFiles } from "./write/working-files.ts";

export async function compareIndex(
  input: PathInput,
  config: RulesConfig,
  options: GitOptions,
  job: RulesJob,
): Promise<RulesResult> {
  const kinds = { paths: LIST, staged: BOOLEAN, dryRun: BOOLEAN, onDifference: FUNCTION, onWarning: FUNCTION };
  checkFileOptions(options, { ...WALK_OPTIONS, ...kinds });
  const { staged = false, signal, requireGuarantee, onDifference } = options;
  const [root, ruleSet] = [toPath(input), new RuleSet(checkConfig(config))];
  const { adapter } = resolveSystem(options.adapter);
  const paths = options.paths && pathsWithin(root, options.paths, adapter);
  const failures = new ErrorCollector(options.onError);

  const { git } = await openRepository(root, signal);
  const entries = await selectEntries(git, staged, paths, failures);
  const judged = await new IndexJudge(git, ruleSet, failures, job.onSkip).judgeAll(entries);
  const unused = staged || paths ? [] : ruleSet.unused;
  if (failures.count === 0) warnOfUnused(unused, config, options);
  const differing = await run(
    sortInSlices(
      judged.filter(({ before, after }) => before !== after),
      ({ path }) => path,
    ),
  );

  let reported = differing;
  signal?.throwIfAborted();
  if (job.writes && !options.dryRun && differing.length > 0) {
    // From here on the signal is not heeded, since the index and the working files must end up alike.
    const writer = git.withoutSignal();
    // Windows has no execute bit. Elsewhere the walk is chosen first, because that may refuse the job.
    const settings =
      adapter.platform === "win32"
        ? undefined
        : walkSettings({ adapter: options.adapter, requireGuarantee, preserveRoot: false });
    reported = await fixIndex(writer, differing, failures);
    if (settings) await fixWorkingFiles(writer, reported, settings, failures);
  }

  const differences = reported.map(({ path, before, after, rules }) => ({ path, before, after, rules }));
  if (onDifference) for (const difference of differences) onDifference(difference);
  const checked = judged.length - differing.length + reported.length;
  return failures.settle({ checked, differences: onDifference ? [] : differences, unused });
}
