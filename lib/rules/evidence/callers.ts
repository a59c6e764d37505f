// The kinds of file that use other files, and where each kind keeps its commands.
import type { ValueNode } from "@humanwhocodes/momoa";
import { isFixture, nameTest } from "../checks/names.ts";
import { memberKey, parseJson } from "../config/parse.ts";
import { type FileContent, isOfKind } from "../content/kinds.ts";
import { type Use, usesInShell } from "./uses.ts";

export interface CallerKind {
  readonly matches: (path: string) => boolean;
  readonly read: (text: string) => Iterable<Use>;
  /** True says that its commands need not run in the order in which they are written. */
  readonly isUnordered?: boolean;
  /** True says that it copies the project's files elsewhere, and runs them there. */
  readonly movesFiles?: boolean;
  /** True says that a file of this name counts only if it is a script. */
  readonly needsShebang?: boolean;
}

/** Lines, each with those that a backslash joins to it. */
function* logicalLines(text: string): Generator<[text: string, line: number]> {
  let line = 1;
  for (const joined of text.split(/(?<!\\\r?)\n/)) {
    yield [joined, line];
    line += joined.split("\n").length;
  }
}

/** The texts in a JSON value, which is one itself or an object of them. */
function textsIn(node: ValueNode): [text: string, line: number][] {
  const values = node.type === "Object" ? node.members.map(({ value }) => value) : [node];
  return values.flatMap((value) => (value.type === "String" ? [[value.value, value.loc.start.line]] : []));
}

function parseOrNothing(text: string): ValueNode | undefined {
  try {
    return parseJson("package.json", text);
  } catch {
    return undefined;
  }
}

function* readPackage(text: string): Generator<Use> {
  const top = parseOrNothing(text);
  for (const member of top?.type === "Object" ? top.members : []) {
    const key = memberKey(member);
    for (const [word, line] of textsIn(member.value)) {
      if (key === "bin") yield { verb: "bin", word, line };
      else if (key === "scripts" || key === "tasks") yield* usesInShell(word, line);
    }
  }
}

const SETTING = /^([ \t-]*)(\w[\w-]*)[ \t]*([:=])(?:[ \t]+|$)(.*)/;
const COMMAND_KEY = /^(?:run|(?:\w+_)?(?:script|install)|commands?|cmds?|entry|bash|sh|after_success|ignore)$/;

/** A value or an item of a list, without the quotes or the sign of a block that the file's own syntax puts around it. */
const toShell = (value: string): string =>
  value
    .trim()
    .replace(/^- +|^[|>][+-]?$/, "")
    .replace(/^(["'])(.*)\1$/, "$2");

/** YAML, TOML and INI are alike enough: a command is the value of a key such as `run`, with the lines indented below it. */
function* readSettings(text: string): Generator<Use> {
  const lines = text.split(/\r?\n/);
  for (let at = 0; at < lines.length; at++) {
    const [, indent = "", key = "", sign, value = ""] = SETTING.exec(lines[at] as string) ?? [];
    // In YAML, `ignore` lists paths. In netlify.toml it is a command.
    if (!COMMAND_KEY.test(key) || (key === "ignore" && sign === ":")) continue;
    const isBlock = /^[|>]/.test(value);
    const isInside = (line: string): boolean =>
      line.trim() === "" || (line.search(/[^ \t-]/) > indent.length && (isBlock || !SETTING.test(line)));
    const [first, commands] = [at + 1, [toShell(value)]];
    while (at + 1 < lines.length && isInside(lines[at + 1] as string)) commands.push(toShell(lines[++at] as string));
    // YAML folds the lines after `>` into one.
    yield* usesInShell(commands.join(value.startsWith(">") ? " \\\n" : "\n"), first);
  }
}

function* readMakefile(text: string): Generator<Use> {
  for (const [joined, line] of logicalLines(text)) {
    const command = joined.startsWith("\t")
      ? joined
      : /^[^#]*?\$\(shell (.*)/.exec(joined)?.[1]?.replace(/\)[^)]*$/, "");
    if (command) yield* usesInShell(command.replaceAll("$$", "$"), line);
  }
}

function* readJustfile(text: string): Generator<Use> {
  for (const [joined, line] of logicalLines(text)) if (/^\s/.test(joined)) yield* usesInShell(joined, line);
}

/** Finds the word that ends a script which follows `RUN <<END`. */
const HERE_SCRIPT = /^\s*RUN\s+(?:--\S+\s+)*<<-?["']?(\w+)["']?(?:\s+(?:ba)?sh)?\s*$/i;

/** A Dockerfile's instructions. Each line of a script after `RUN <<END` counts as a `RUN` of its own. */
function* listInstructions(text: string): Generator<[text: string, line: number]> {
  let end: string | undefined;
  for (const [joined, line] of logicalLines(text)) {
    if (end === undefined) {
      end = HERE_SCRIPT.exec(joined)?.[1];
      yield [joined, line];
    } else if (joined.trim() === end) end = undefined;
    else yield [`RUN ${joined}`, line];
  }
}

function* readDockerfile(text: string): Generator<Use> {
  /** For each file's path in the image, its path in the project. */
  const copied = new Map<string | undefined, string | undefined>();
  for (const [joined, line] of listInstructions(text)) {
    const [, instruction, rest = ""] =
      /^\s*(?:HEALTHCHECK\b[\s\S]*?\s)?(RUN|CMD|ENTRYPOINT|COPY|ADD)\s([\s\S]*)/i.exec(joined) ?? [];
    if (!instruction) continue;
    // A list such as ["./start.sh", "--now"] is a command too.
    const command = /^\s*\[\s*"/.test(rest) ? rest.replace(/[[\],]/g, " ") : rest;
    if (/COPY|ADD/i.test(instruction)) {
      const [source, destination] = command.trim().split(/\s+/).slice(-2);
      copied.set(destination, source);
      if (command.includes("--chmod")) yield* usesInShell(`chmod ${command}`, line);
      continue;
    }
    for (const use of usesInShell(command, line)) {
      yield { ...use, word: copied.get(use.word) ?? use.word };
    }
  }
}

const SHELL_SHEBANG = /^#!.*\b(?:(?:ba|da|k|z)?sh|bats)\b/;

const CALLERS: readonly CallerKind[] = [
  { matches: nameTest(String.raw`(package|composer|deno)\.jsonc?`), read: readPackage, isUnordered: true },
  { matches: nameTest(String.raw`(gnu)?makefile(\.[^/]+)?`, "mk make"), read: readMakefile, isUnordered: true },
  { matches: nameTest(String.raw`\.?justfile`), read: readJustfile, isUnordered: true },
  { matches: nameTest(String.raw`\.husky/[^/.]+`, "sh bash zsh bats"), read: (text) => usesInShell(text, 1) },
  {
    matches: nameTest("(docker|container)file([.-][^/]+)?", "dockerfile"),
    read: readDockerfile,
    isUnordered: true,
    movesFiles: true,
  },
  {
    matches: nameTest(
      String.raw`(\.[\w-]+/([^/]+/){0,2}[^/]+|\.[^/]+|ci/[^/]+|action|taskfile|lefthook|appveyor|[^/]*pipelines?[^/]*|buildspec)\.ya?ml
        netlify\.toml tox\.ini`,
    ),
    read: readSettings,
  },
  // Of the other files with no extension, some are lists of paths.
  {
    matches: nameTest("[^/.]+"),
    read: (text) => (SHELL_SHEBANG.test(text) ? usesInShell(text, 1) : []),
    needsShebang: true,
  },
];

/** What a fixture runs is no evidence, so it is no caller. */
export function findCallerKind(path: string): CallerKind | undefined {
  const kind = CALLERS.find(({ matches }) => matches(path));
  return kind && !isFixture(path) ? kind : undefined;
}

/** Whether a file's text is worth reading. With no `content`, whether it may be. */
export function isCaller(path: string, content?: FileContent): boolean {
  const kind = findCallerKind(path);
  if (!kind) return false;
  return !kind.needsShebang || !content || isOfKind(content, "script");
}
