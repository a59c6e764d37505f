import { initRules } from "../../audit/mod.ts";
import { type Context, readArguments, type Syntax } from "../command.ts";
import { escapeControls } from "../io/output.ts";

const SYNTAX: Syntax = {
  usage: ["init"],
  about:
    "Writes a modebits.json in the working directory, which turns the built-in checks on. In a git repository, it " +
    "excepts what they find today, so that only new slips fail.",
  options: {},
  example: "modebits init && modebits check",
  status: "2 for trouble, or if there are rules already.",
  mostOperands: 0,
};

/** `modebits init`. */
export async function initCommand(args: readonly string[], { output }: Context): Promise<number> {
  readArguments(args, SYNTAX);
  const { file, config, exceptions } = await initRules(".");
  if (!config.git) {
    output.line(
      `Wrote ${file} with the built-in checks for the disk, since this is no git repository. Add your rules, and run modebits check.`,
    );
    return 0;
  }
  const needs = exceptions.length > 0 ? "these exceptions" : "no exceptions";
  output.line(`Wrote ${file}, with which the repository passes today. It needs ${needs}.`);
  for (const [index, { check, pattern, count }] of exceptions.entries()) {
    if (check !== exceptions[index - 1]?.check) output.line(`\n${check}, except`);
    output.line(`  ${escapeControls(JSON.stringify(pattern))}${count > 1 ? `  (${count} files)` : ""}`);
  }
  if (exceptions.length > 0) output.line("\nReview them. To mend one, take it out of the file and run modebits fix.");
  return 0;
}
