// What a command does with the files that it names.
import { nameOf } from "../../internal/relative-paths.ts";
import { splitCommands } from "./shell.ts";

/**
 * - `"runs"`: by its path, which needs the execute bit.
 * - `"tests"`: with `-x`, so that the bit is a switch.
 * - `"bin"`: package.json names it as a command.
 */
export type Verb = "runs" | "sources" | "imports" | "interprets" | "chmods" | "installs" | "tests" | "bin";

export interface Use {
  readonly verb: Verb;
  /** The file, as it was written. */
  readonly word: string;
  readonly line: number;
}

/** Words that come before the program: keywords, programs that start another, their options, and variables being set. */
const PRELUDE =
  /^(?:if|then|elif|else|while|until|do|!|\{|exec|sudo|env|time|timeout|nice|nohup|xargs|xvfb-run|cross-env|retry|(?:\S*\/)?(?:tini|dumb-init)|npx|shell|-.*|\d+[smh]?|\w+=.*)$/s;

/** A make recipe may start with these signs, or with a variable that holds one. */
const MAKE_PREFIX = /^(?:[@+]|-(?=[./$@])|\$Q\b)+/;

const INTERPRETER =
  /^(?:(?:ba|da|k|z|pw)?sh|python[\d.]*|node|deno|bun|tsx|ts-node|zx|perl|ruby|php|bats|uv|pytest|coverage|\$\w{0,20}(?:shell|bash|python|perl|node|ruby|php)\w*)$/i;

const EXECUTABLE_MODE = /[+=][rw]*x|(?:^|=)0?[57]\d\d$/i;

const isOperand = (word: string): boolean => !word.startsWith("-") && word !== "run";

function* usesOfCommand(all: readonly string[], line: number): Generator<Use> {
  const words = all.with(0, (all[0] as string).replace(MAKE_PREFIX, ""));
  const start = words.findIndex((word) => !PRELUDE.test(word));
  if (start === -1) return;
  const [program = "", ...rest] = words.slice(start);
  const each = (verb: Verb, some: readonly string[]): Use[] => some.map((word) => ({ verb, word, line }));
  const name = nameOf(program);
  if (name === "chmod") return yield* each("chmods", rest.some((word) => EXECUTABLE_MODE.test(word)) ? rest : []);
  if (name === "install") return yield* each("installs", rest);
  if ([".", "source", "load"].includes(program)) return yield* each("sources", rest.slice(0, 1));
  if (["[", "[[", "test"].includes(program)) {
    const tested = rest.filter((_, index) => rest[index - 1] === "-x");
    return yield* each("tests", tested);
  }
  if (program.includes("/")) yield { verb: "runs", word: program, line };
  // The interpreter may itself be started by another program, as in `poetry run python tool.py`.
  const at = name === "echo" ? -1 : words.findIndex((word) => INTERPRETER.test(nameOf(word)));
  const operand = at === -1 ? undefined : words.slice(at + 1).find(isOperand);
  if (operand === undefined) return;
  if (words[words.indexOf(operand, at + 1) - 1] === "-c") yield* usesInShell(operand, line);
  else yield { verb: "interprets", word: operand, line };
}

/** `firstLine` is the line on which the text starts. */
export function* usesInShell(text: string, firstLine: number): Generator<Use> {
  for (const { words, line } of splitCommands(text)) yield* usesOfCommand(words, firstLine + line);
}
