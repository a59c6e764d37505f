// A check or a fix of what is inside an archive.

import {
  type FoundRules,
  loadArchive,
  locateRules,
  type RulesJob,
  upwards,
  warnOfSlips,
} from "../../../audit/index.ts";
import { quote, quoteIfNeeded, type Steps, waitFor } from "../../../fs/index.ts";
import type { Arguments } from "../../command.ts";
import { withInterrupt } from "../../io/interrupt.ts";
import { UsageError } from "../../usage.ts";
import type { CompareOptions, Comparison, Target } from "./target.ts";

function refuseStrays(given: Arguments): void {
  const option = ["git", "staged", "root"].find(given.has);
  if (option) throw new UsageError(`options '--archive' and '--${option}' contradict each other`);
  // Most likely a pattern such as *.tgz has matched a second file, which must not pass unchecked.
  const [operand] = given.operands;
  if (operand !== undefined)
    throw new UsageError(`extra operand ${quote(operand)}: --archive takes one file, and no PATH`);
}

function readStrip(given: Arguments): number | undefined {
  const text = given.one("strip");
  if (text === undefined) return undefined;
  if (!/^\d+$/.test(text)) throw new UsageError(`option '--strip' takes a count of folders, not ${quote(text)}`);
  return Number(text);
}

/**
 * Rules for git can only speak of the execute bit, so most wrong modes in an archive would pass them. They apply only
 * if --rules names them.
 */
function findArchiveRules(named: string | undefined): FoundRules | undefined {
  const found = locateRules(named, upwards());
  return named === undefined && found?.config.git ? undefined : found;
}

export function* chooseArchive(file: string, given: Arguments): Steps<Target> {
  refuseStrays(given);
  const [strip, output] = [readStrip(given), given.one("output")];
  const found = findArchiveRules(given.one("rules"));
  const { ARCHIVE_RULES, compareArchive } = yield* waitFor(loadArchive);
  const config = found?.config ?? ARCHIVE_RULES;

  const compare = async (options: CompareOptions, job: RulesJob, signal?: AbortSignal): Promise<Comparison> => {
    for (const warning of found?.warnings ?? []) options.onWarning(warning);
    let stripped = strip ? ` with --strip ${strip}` : "";
    const onPackageFolder = (folder: string): void => {
      stripped = ` with ${quoteIfNeeded(`${folder}/`)} stripped`;
    };
    const all = { ...options, strip, signal, ...(job.writes && { output }) };
    const result = await compareArchive(file, config, all, { ...job, onPackageFolder });
    return { result, place: `in ${file === "-" ? "the tar on standard input" : quoteIfNeeded(file)}${stripped}` };
  };
  return {
    kind: "archive",
    root: file,
    config,
    rulesFile: found?.file,
    // A fix that is interrupted has a temporary file to remove.
    compare: (options, job) =>
      waitFor(() => (job.writes ? withInterrupt((signal) => compare(options, job, signal)) : compare(options, job))),
    // Only warn, and do not read the archive: a pipe cannot be read twice, and its entries never cause a warning about
    // the rules.
    rehearse: (options) =>
      waitFor(async () => {
        for (const warning of found?.warnings ?? []) options.onWarning(warning);
        warnOfSlips(config, options);
      }),
  };
}
