// The advice after a check that found differences. It repeats the check's options, so that the fix covers the same files.
import process from "node:process";
import type { ArchiveResult } from "../../../audit/mod.ts";
import { quotePath } from "../../../fs/mod.ts";
import type { Arguments } from "../../command.ts";

/** The most paths to repeat in the advice. A hook runner may pass hundreds. */
const MOST_PATHS_SHOWN = 5;

/** Under `git commit -a` or `git commit FILE`, a hook sees an index that is thrown away if the commit is refused. */
function isIndexProvisional(): boolean {
  return process.env.GIT_INDEX_FILE?.endsWith(".lock") ?? false;
}

const toShellWord = (text: string): string => quotePath(text, "sh");

function repeatSwitches(given: Arguments): string[] {
  return ["git", "no-git", "staged", "unsafe"].filter(given.has).map((name) => `--${name}`);
}

function repeatValues(given: Arguments): string[] {
  return ["strip", "rules", "root"].flatMap((name) =>
    given.all(name).map((value) => `--${name} ${toShellWord(value)}`),
  );
}

/** The advice, such as `modebits fix --git bin repairs that`. */
export function adviseFix(given: Arguments, isGit: boolean): string {
  const { operands } = given;
  const paths = [...(operands.some((path) => path.startsWith("-")) ? ["--"] : []), ...operands.map(toShellWord)];
  const shown = operands.length > MOST_PATHS_SHOWN ? ["with the same paths"] : paths;
  const words = ["modebits fix", ...repeatSwitches(given), ...repeatValues(given), ...shown];
  return `${isGit && isIndexProvisional() ? "after git add, " : ""}${words.join(" ")} repairs that`;
}

export function adviseForArchive(given: Arguments, file: string, { kind }: ArchiveResult): string {
  if (kind) return "mend that in its build";
  const output = file === "-" ? ["--output FILE"] : [];
  const words = [
    "modebits fix",
    ...repeatSwitches(given),
    "--archive",
    toShellWord(file),
    ...repeatValues(given),
    ...output,
  ];
  return `${words.join(" ")} repairs that`;
}
