// What a well-known program goes on to do with its arguments: `env node` runs node, and `sh run.sh` reads run.sh.
import { nameOf } from "../../../../internal/relative-paths.ts";
import { splitCommands } from "../../../../rules/index.ts";

export type NextStep = (
  | { readonly runs: readonly string[]; readonly searchPath?: string | undefined }
  | { readonly reads: string }
  | { readonly enters: string }
  /** Words whose meaning is known only once the container runs. */
  | { readonly unknown: string }
) & {
  /** True says that an earlier command may mend a fault in this one, or that the container may go on after it. */
  readonly isOneOfSeveral?: boolean;
};

const SHELL = /^(a|ba|da|k|z)?sh$/;
const INTERPRETER = /^(node|python[\d.]*|ruby|perl|php)$/;
/** These stay as the container's first process, and run their arguments. */
const INIT = /^(tini(-static)?|dumb-init|catatonit)$/;

const ASSIGNMENT = /^\w+=/;
/** What a shell would expand. */
const EXPANDS = /[$*?[{\\~`]/;
/** A shell's words that come before a command. */
const BEFORE_COMMAND = /^(exec|if|then|elif|else|while|until|do|!|\{)$/;
/** A shell's own commands that change nothing about those after them. */
const HARMLESS = /^(:|\[\[?|\}|done|echo|exit|false|fi|for|kill|printf|pwd|read|set|test|trap|true|ulimit|umask|wait)$/;
/** Its own commands that may. */
const OPAQUE = /^(\.|alias|case|command|declare|eval|export|function|getopts|hash|pushd|shift|source|time|type|unset)$/;

/** `words` may start with assignments. */
function toRun(words: readonly string[]): NextStep | undefined {
  const start = words.findIndex((word) => !ASSIGNMENT.test(word));
  const searchPath = words.slice(0, start === -1 ? undefined : start).findLast((word) => word.startsWith("PATH="));
  const [name = ""] = start === -1 ? [] : words.slice(start);
  if (EXPANDS.test(name + (searchPath ?? "")) || name.startsWith("-") || (searchPath && !name))
    return { unknown: words.join(" ") };
  return name ? { runs: words.slice(start), searchPath: searchPath?.slice("PATH=".length) } : undefined;
}

/** One command of a shell's text, or `undefined` if it is of no interest. */
function readCommand(given: readonly string[]): NextStep | undefined {
  const start = given.findIndex((word) => !BEFORE_COMMAND.test(word) && !ASSIGNMENT.test(word));
  const words = given.filter((word, index) => !BEFORE_COMMAND.test(word) || (start !== -1 && index > start));
  const [name = "", folder] = start === -1 ? [] : given.slice(start);
  if (HARMLESS.test(name)) return undefined;
  if (name === "cd" && folder && !EXPANDS.test(folder) && !folder.startsWith("-")) return { enters: folder };
  return name === "cd" || OPAQUE.test(name) ? { unknown: words.join(" ") } : toRun(words);
}

/** A fault is sure to end the container only in the first program that the shell runs, and only if nothing goes on after it. */
function* inShellText(text: string): Generator<NextStep> {
  const commands = [...splitCommands(text)];
  const goesOn = /[;\n]/.test(text.trim());
  let isOneOfSeveral = commands.length > 1 && /[&|(`]/.test(text.replace(/&&|[<>]&/g, ""));
  for (const command of commands) {
    const step = readCommand(command.words);
    if (!step) continue;
    yield { ...step, isOneOfSeveral: isOneOfSeveral || (goesOn && command !== commands.at(-1)) };
    isOneOfSeveral ||= "runs" in step;
  }
}

function afterShell(args: readonly string[]): Iterable<NextStep> {
  const start = args.findIndex((word) => !word.startsWith("-") && word !== "pipefail");
  const [options, operand] = [args.slice(0, start).join(""), args[start]];
  if (operand === undefined || /[^-ceuxo]/.test(options.replace("pipefail", ""))) {
    // A login shell, for one, sets its own PATH.
    return operand !== undefined && options.includes("c") ? [{ unknown: args.join(" ") }] : [];
  }
  return options.includes("c") ? inShellText(operand) : [{ reads: operand }];
}

function afterEnv([first = "", ...rest]: readonly string[]): NextStep | undefined {
  // On a #! line, only -S splits the text into words.
  if (!first.startsWith("-S")) return toRun(first === "--" ? rest : [first, ...rest]);
  const [text = "", ...more] = first === "-S" ? rest : [first.slice("-S".length), ...rest];
  return /["']/.test(text) ? { unknown: text } : toRun([...text.trim().split(/\s+/), ...more]);
}

/** It gives none for a program of which nothing is known. */
export function findNextSteps([program = "", ...args]: readonly string[]): Iterable<NextStep> {
  const [name, [first]] = [nameOf(program), args];
  if (SHELL.test(name)) return afterShell(args);
  if (INTERPRETER.test(name)) return first && !first.startsWith("-") ? [{ reads: first }] : [];
  const next = name === "env" ? afterEnv(args) : INIT.test(name) && toRun(args.slice(args.indexOf("--") + 1));
  return next ? [next] : [];
}
