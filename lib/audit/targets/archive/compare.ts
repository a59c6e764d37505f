// One check or fix of an archive, from start to end. A fix first reads all of it as a check does, and only then writes.
import {
  BOOLEAN,
  checkFileOptions,
  ErrorCollector,
  FUNCTION,
  type OptionKind,
  type PathInput,
  run,
  SIGNAL,
  showPath,
  toPath,
} from "../../../fs/index.ts";
import { fail } from "../../../internal/error.ts";
import { checkConfig, RuleSet, type RulesConfig } from "../../../rules/index.ts";
import { REPORT_OPTIONS, type RulesJob, type RulesResult } from "../../result.ts";
import { sortInSlices } from "../../sort.ts";
import { warnOfSlips, warnOfUnused } from "../../warnings/about-rules.ts";
import { type ArchiveToFix, listArchive, withArchiveToFix } from "./archive.ts";
import type { EntryList } from "./entries.ts";
import { ArchiveFault } from "./faults.ts";
import { ArchiveJudge } from "./judge.ts";
import type { FixArchiveOptions } from "./options.ts";
import { STANDARD_INPUT } from "./read/source.ts";
import { findPackageFolder } from "./strip.ts";

export interface ArchiveJob extends RulesJob {
  /** Called with the top folder, if that is taken off every name because the archive looks like an npm package. */
  readonly onPackageFolder?: (folder: string) => void;
}

const CHECK_OPTIONS: Record<string, OptionKind> = {
  strip: ["a whole number from 0 up", (value) => Number.isInteger(value) && (value as number) >= 0],
  ...REPORT_OPTIONS,
  onError: FUNCTION,
  signal: SIGNAL,
};

const FIX_OPTIONS: Record<string, OptionKind> = {
  ...CHECK_OPTIONS,
  output: ["the path of a file", (value) => !["", STANDARD_INPUT].includes(toPath(value as PathInput))],
  dryRun: BOOLEAN,
};

function chooseStrip(entries: EntryList, job: ArchiveJob): number {
  const folder = findPackageFolder(entries);
  if (folder === undefined) return 0;
  job.onPackageFolder?.(folder);
  return 1;
}

/** Throws `error`; as a `ModebitsError` that names the archive, if it is the archive's fault. */
function throwNamed(error: unknown, path: string): never {
  if (!(error instanceof ArchiveFault)) throw error;
  fail(
    error.code,
    `Cannot read ${path === STANDARD_INPUT ? "standard input" : showPath(path)}: ${error.message}`,
    path,
  );
}

export async function compareArchive(
  input: PathInput,
  config: RulesConfig,
  options: FixArchiveOptions,
  job: ArchiveJob,
): Promise<RulesResult> {
  checkFileOptions(options, job.writes ? FIX_OPTIONS : CHECK_OPTIONS);
  const { signal, onDifference } = options;
  const [path, ruleSet] = [toPath(input), new RuleSet(checkConfig(config), job)];
  const output = options.output === undefined ? undefined : toPath(options.output);
  const failures = new ErrorCollector(options.onError);

  const check = async (entries: EntryList): Promise<ArchiveJudge> => {
    const strip = options.strip ?? chooseStrip(entries, job);
    const judge = new ArchiveJudge({ archive: path, strip, ruleSet, failures, job, onWarning: options.onWarning });
    await run(judge.judgeAll(entries, signal));
    warnOfUnused(ruleSet.unused, config, options);
    return judge;
  };
  const fix = async ({ entries, save }: ArchiveToFix): Promise<Pick<ArchiveJudge, "checked" | "differences">> => {
    const { checked, differences, changes } = await check(entries);
    // Nothing is written after a failure, and a fix reports only what it has fixed.
    if (failures.count > 0) return { checked: checked - differences.length, differences: [] };
    if (changes.length > 0 || output !== undefined) await save(changes);
    return { checked, differences };
  };

  signal?.throwIfAborted();
  warnOfSlips(config, options);
  const work =
    job.writes && !options.dryRun ? withArchiveToFix(path, output, signal, fix) : listArchive(path, signal).then(check);
  const { checked, differences: unsorted } = await work.catch((error) => throwNamed(error, path));
  const differences = await run(sortInSlices(unsorted, ({ path }) => path));
  if (onDifference) for (const difference of differences) onDifference(difference);
  return failures.settle({ checked, differences: onDifference ? [] : differences, unused: ruleSet.unused });
}
