import { loadManifest, restoreModes, saveModes } from "../../audit/mod.ts";
import { quotePath } from "../../fs/mod.ts";
import { type Context, readArguments, type Syntax } from "../command.ts";
import { describePlace, REPORT_SYNTAX, requiresGuarantee, runTasks, type Task, WRITING_SYNTAX } from "../io/report.ts";
import { UsageError } from "../usage.ts";

const SAVE: Syntax = {
  usage: ["save [--owners] [--exclude GLOB]... [DIR]"],
  about: "Prints the modes of a tree as an mtree manifest, which modebits restore applies.",
  options: { "--owners": "also save each owner and group", "--exclude GLOB": "skip what matches, and all below it" },
  example: "modebits save dist > modes.mtree",
  status: "2 for trouble.",
  mostOperands: 1,
};

const RESTORE: Syntax = {
  usage: ["restore [OPTION]... FILE [DIR]"],
  about: "Sets the modes that an mtree manifest gives. FILE may be - for standard input.",
  options: {
    "--check": "only compare, and change nothing",
    "--owners": "also restore the owners and groups",
    "--ignore-missing": "let entries that are missing pass",
    ...REPORT_SYNTAX,
    ...WRITING_SYNTAX,
  },
  example: "modebits restore modes.mtree dist",
  status: "1 for missing entries, with --check for differences, and with --strict for a warning; 2 for trouble.",
  mostOperands: 2,
};

/** `modebits save`. */
export async function saveCommand(args: readonly string[], { output, adapter }: Context): Promise<number> {
  const given = readArguments(args, SAVE);
  const manifest = await saveModes(given.operands[0] ?? ".", {
    adapter,
    exclude: given.all("exclude"),
    owners: given.has("owners"),
    onError: ({ message }) => output.error(message),
    onWarning: ({ message }) => output.warn(message),
    onProgress: output.showProgress(),
  });
  // Print nothing after a failure: a later restore would take a partial manifest for a complete one.
  if (!output.failed) output.line(manifest.trimEnd());
  return 0;
}

/** `modebits restore`. */
export function restoreCommand(args: readonly string[], { output, adapter }: Context): Promise<number> {
  const given = readArguments(args, RESTORE);
  const [file, root = "."] = given.operands;
  if (file === undefined) throw new UsageError("restore needs a manifest, or - for standard input");
  const [check, dryRun, requireGuarantee] = [given.has("check"), given.has("dry-run"), requiresGuarantee(given)];
  const task: Task = {
    root,
    writes: !check,
    run: (options) =>
      restoreModes(root, loadManifest(file), {
        ...options,
        adapter,
        check,
        owners: given.has("owners"),
        dryRun,
        requireGuarantee,
      }),
    describe: () =>
      `${describePlace("on disk", root)}, by ${file === "-" ? "the manifest on standard input" : quotePath(file)}`,
  };
  return runTasks([task], given, output);
}
