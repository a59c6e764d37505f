// Splits shell text into commands. It only has to find the words that name files, so it evaluates nothing.

export interface Command {
  /** Without their quotes. A `$` is left where something would be expanded. */
  readonly words: string[];
  /** How many lines of the text come before it. */
  line: number;
}

/** `${{ matrix.os }}`, `${NAME:-default}`, make's `$(NAME)`, and a `$(dirname "$0")` that a path goes on from. */
const EXPANSION =
  /\$\{(\w*)(?!\w)(?:[^{}\n]|\{[^{}\n]*\})*\}|\$\((\w+)\)|(?:\$\((?:[^()\n]|\([^()\n]*\))*\)|`[^`\n]*`)(?="?\/)/g;

// What is never closed runs to the end of the text, so that nothing is scanned twice.
const COMMENT = /#[^\n]*/;
const HERE_DOCUMENT = /<<-?[ \t]*["'\\]?(?<end>[A-Za-z_]\w*)[\s\S]*?(?:\n[ \t]*\k<end>(?=\n)|$)/;
const ARRAY = /\w+\+?=\((?:\s#[^\n]*|"[^"\n]*"|[^)])*/;
const TEST = /\[\[\s[\s\S]*?(?:\]\]|$)/;
const REDIRECTION = /<<<|[<>]+[&|]?/;
const WORD = /(?:[^\s;&|()<>`"'\\]|\\[^\n]|"(?:[^"\\]|\\[\s\S])*"?|'[^']*'?)+/;
const TOKEN = new RegExp(
  [
    `(?<skipped>${[COMMENT, HERE_DOCUMENT, ARRAY].map(({ source }) => source).join("|")}|\\\\\\n)`,
    `(?<test>${TEST.source})`,
    `(?<redirection>${REDIRECTION.source})`,
    `(?<word>${WORD.source})`,
    "(?<separator>[;&|()`\\n])",
  ].join("|"),
  "g",
);

/** A command whose output is used inside double quotes, as in `"$(./version.sh)"`. */
const QUOTED_COMMAND = /"\$\(([^()]*)\)/;

const CLOSERS: Record<string, string> = { "(": ")", "`": "`" };

const unquote = (word: string): string => word.replace(/["']/g, "");

export function* splitCommands(shellText: string): Generator<Command> {
  const text = shellText.replace(/\r/g, "").replace(EXPANSION, (_, name, makeName) => `$${name || makeName || "_"}`);
  /** The commands that go on after a `)` or a closing backtick, each with that sign. */
  const interrupted: [closer: string, command: Command][] = [];
  let [line, isRedirected] = [0, false];
  let command: Command = { words: [], line };
  for (const { 0: token, groups = {} } of `${text}\n`.matchAll(TOKEN)) {
    if (command.words.length === 0) command.line = line;
    if (groups.word && !isRedirected) command.words.push(unquote(token));
    else if (groups.test) command.words.push(...token.split(/\s+/, 8).map(unquote));
    else if (groups.separator) {
      const isCloser = token === interrupted.at(-1)?.[0];
      if (!isCloser && token in CLOSERS) interrupted.push([CLOSERS[token] as string, command]);
      // A `)` that closes nothing ends a pattern of `case`.
      else if (command.words.length > 0 && (isCloser || token !== ")")) yield command;
      command = (isCloser && interrupted.pop()?.[1]) || { words: [], line };
    }
    const inner = groups.word && QUOTED_COMMAND.exec(token)?.[1];
    if (inner) for (const { words } of splitCommands(inner)) yield { words, line };
    isRedirected = groups.redirection !== undefined;
    line += token.split("\n").length - 1;
  }
}
