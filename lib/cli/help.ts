// A command's description, which is both its --help and the list of what `readArguments` takes.

export interface CommandSpec {
  /** What follows `modebits` in each way to call it. */
  readonly usage: readonly string[];
  /** What it does, in a sentence or two. */
  readonly about: string;
  /** The meaning of each option, by its spelling. One that takes a value is spelt with that, as in `--rules FILE`. */
  readonly options: Readonly<Record<string, string>>;
  readonly example: string;
  /** What its exit statuses mean, besides 0. */
  readonly status: string;
}

const WIDTH = 80;

/** `text` in lines that fit. Each but the first starts with `indent` spaces, and the first has that much before it. */
function wrap(text: string, indent = 0): string {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?= |$)`, "g")) ?? [];
  return lines.join(`\n${" ".repeat(indent)}`);
}

/** A row for each key, with the values lined up. */
export function formatTable(rows: Readonly<Record<string, string>>): string {
  const column = Math.max(...Object.keys(rows).map((key) => key.length)) + 4;
  return Object.entries(rows)
    .map(([key, text]) => `  ${key}`.padEnd(column) + wrap(text, column))
    .join("\n");
}

export function formatHelp({ usage, about, options, example, status }: CommandSpec): string {
  return [
    `Usage: ${usage.map((line) => `modebits ${line}`).join("\n       ")}`,
    wrap(about),
    formatTable(options),
    `Example: ${example}`,
    wrap(`Exit status: ${status}`),
  ]
    .filter(Boolean)
    .join("\n\n");
}
