// The advice after a check that found differences. It repeats the check's options, so that the fix covers the same files.
import process from "node:process";
import { quotePath } from "../../../fs/mod.ts";
import type { Arguments } from "../../command.ts";

/** The most paths to repeat in the advice. A hook runner may pass hundreds. */
const MOST_PATHS_SHOWN = 5;

/** Under `git commit -a` or `git commit FILE`, a hook sees an index that is thrown away if the commit is refused. */
function isIndexProvisional(): boolean {
  return process.env.GIT_INDEX_FILE?.endsWith(".lock") ?? false;
}

/** The advice, such as `modebits fix --git bin repairs that`. */
export function adviseFix(given: Arguments, isGit: boolean): string {
  const toShellWord = (text: string): string => quotePath(text, "sh");
  const switches = ["git", "no-git", "staged", "unsafe"].filter(given.has).map((name) => `--${name}`);
  const values = ["archive", "strip", "rules", "root"].flatMap((name) =>
    given.all(name).map((value) => `--${name} ${toShellWord(value)}`),
  );
  const { operands } = given;
  const paths = [...(operands.some((path) => path.startsWith("-")) ? ["--"] : []), ...operands.map(toShellWord)];
  const words = [
    "modebits fix",
    ...switches,
    ...values,
    ...(given.one("archive") === "-" ? ["--output FILE"] : []),
    ...(operands.length > MOST_PATHS_SHOWN ? ["with the same paths"] : paths),
  ];
  return `${isGit && isIndexProvisional() ? "after git add, " : ""}${words.join(" ")} repairs that`;
}
