import { quoteIfNeeded, type Steps } from "../../fs/index.ts";
import { MANIFEST_MEBIBYTES, readBounded, restoreSteps, saveSteps } from "../../targets/index.ts";
import { type Context, readArguments, type Syntax } from "../command.ts";
import { DifferenceTable, showRelative } from "../io/differences.ts";
import { describeTarget, differing, Report } from "../io/report.ts";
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
  options: { "--check": "only compare, and change nothing" },
  example: "modebits restore modes.mtree dist",
  status: "1 for missing entries, or with --check for differences; 2 for trouble.",
  mostOperands: 2,
};

/** `modebits save`. */
export function* saveCommand(args: readonly string[], { output, adapter }: Context): Steps<number> {
  const given = readArguments(args, SAVE);
  const options = {
    adapter,
    exclude: given.all("exclude"),
    endMarker: true,
    onError: ({ message }: Error) => output.error(message),
  };
  const manifest = yield* saveSteps(given.operands[0] ?? ".", options, () => output.tick());
  // Part of a manifest would later pass for the whole.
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
  const report = new Report(output, root);
  const options = { adapter, dryRun, onError: report.onError, onWarning: report.onWarning };
  const { checked, differences, missing } = yield* restoreSteps(root, manifest, options, {
    onProgress: () => output.tick(),
    onSkip: report.onSkip,
  });

  const table = new DifferenceTable(output);
  for (const difference of differences) table.add(difference);
  table.flush();
  for (const path of missing) output.line(`${showRelative(path)}  ${output.paint("red", "missing")}`);
  const findings = [dryRun ? differing(table.count) : `${table.count} restored`, `${missing.length} missing`];
  const standard = file === "-" ? "the manifest on standard input" : quoteIfNeeded(file);
  output.line(report.summary(checked, findings, describeTarget("on disk", root), standard));
  return missing.length > 0 || (dryRun && table.count > 0) ? 1 : 0;
}
