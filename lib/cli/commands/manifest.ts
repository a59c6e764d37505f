import { MANIFEST_MEBIBYTES, readBounded, restoreSteps, saveSteps, warnOfSlipsIn } from "../../audit/index.ts";
import { quoteIfNeeded, type Steps } from "../../fs/index.ts";
import { type Context, readArguments, type Syntax } from "../command.ts";
import { describeTarget, differing, REPORT_SYNTAX, Report, WRITING_SYNTAX } from "../io/report.ts";
import { UsageError } from "../usage.ts";

const SAVE: Syntax = {
  usage: ["save [--exclude GLOB]... [DIR]"],
  about: "Prints the modes of a tree as an mtree manifest, which modebits restore applies.",
  options: { "--exclude GLOB": "skip what matches, and all below it" },
  example: "modebits save dist > modes.mtree",
  status: "2 for trouble.",
  mostOperands: 1,
};

const RESTORE: Syntax = {
  usage: ["restore [OPTION]... FILE [DIR]"],
  about: "Sets the modes that an mtree manifest gives. FILE may be - for standard input.",
  options: {
    "--check": "only compare, and change nothing",
    "--ignore-missing": "let entries that are missing pass",
    ...REPORT_SYNTAX,
    ...WRITING_SYNTAX,
  },
  example: "modebits restore modes.mtree dist",
  status: "1 for missing entries, with --check for differences, and with --strict for a warning; 2 for trouble.",
  mostOperands: 2,
};

/** `modebits save`. */
export function* saveCommand(args: readonly string[], { output, adapter }: Context): Steps<number> {
  const given = readArguments(args, SAVE);
  const options = {
    adapter,
    exclude: given.all("exclude"),
    onError: ({ message }: Error) => output.error(message),
  };
  const manifest = yield* saveSteps(given.operands[0] ?? ".", options, () => output.tick());
  warnOfSlipsIn(options.exclude, "--exclude", { onWarning: ({ message }) => output.warn(message) });
  // Print nothing after a failure: a later restore would take a partial manifest for a complete one.
  if (!output.failed) output.line(manifest.trimEnd());
  return 0;
}

/** `modebits restore`. */
export function* restoreCommand(args: readonly string[], { output, adapter }: Context): Steps<number> {
  const given = readArguments(args, RESTORE);
  const [file, root = "."] = given.operands;
  if (file === undefined) throw new UsageError("restore needs a manifest, or - for standard input");
  const dryRun = given.has("check");
  const manifest = readBounded(file === "-" ? 0 : file, MANIFEST_MEBIBYTES);
  const report = new Report(output, root, given);
  const common = { adapter, requireGuarantee: given.has("require-guarantee") };
  const rehearse = (onWarning: Report["onWarning"]): Steps<unknown> =>
    restoreSteps(root, manifest, { ...common, dryRun: true, preserveRoot: true, onError() {}, onWarning });
  if (!dryRun && (yield* report.stopsBeforeWriting(rehearse))) return 1;
  const options = { ...common, dryRun, onError: report.onError, onWarning: report.onWarning };
  const job = { onProgress: () => output.tick(), onSkip: report.onSkip };
  const { checked, differences, missing } = yield* restoreSteps(root, manifest, options, job);

  const listing = report.createListing({ isFixed: !dryRun, isArchive: false });
  const unexcused = given.has("ignore-missing") ? [] : missing;
  for (const difference of differences) listing.add(difference);
  for (const path of unexcused) listing.addMissing(path);
  listing.flush();
  const findings = [dryRun ? differing(listing.count) : `${listing.count} restored`, `${missing.length} missing`];
  const standard = file === "-" ? "the manifest on standard input" : quoteIfNeeded(file);
  output.line(report.summary(checked, findings, describeTarget("on disk", root), standard));
  return unexcused.length > 0 || (dryRun && listing.count > 0) || report.failsStrictly ? 1 : 0;
}
