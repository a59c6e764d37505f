import { type Adapter, quote, type Steps } from "../fs/index.ts";
import { printable } from "../internal/quote.ts";
import type { Command } from "./command.ts";
import { checkCommand, fixCommand } from "./commands/check/check.ts";
import { chmodCommand } from "./commands/chmod/chmod.ts";
import { explainCommand } from "./commands/explain.ts";
import { initCommand } from "./commands/init.ts";
import { restoreCommand, saveCommand } from "./commands/manifest.ts";
import { whyCommand } from "./commands/why/why.ts";
import { formatTable } from "./help.ts";
import { Output, type Streams } from "./io/output.ts";
import { InfoRequest, UsageError, VERSION } from "./usage.ts";

interface Listed {
  readonly run: Command;
  /** Its exit status after trouble: 1 as with GNU's chmod, or 2 where 1 is an answer. */
  readonly troubleStatus: number;
  readonly summary: string;
}

const COMMANDS = new Map<string, Listed>([
  ["check", { run: checkCommand, troubleStatus: 2, summary: "list the modes that differ from the rules" }],
  ["fix", { run: fixCommand, troubleStatus: 2, summary: "repair them: on disk, in git or inside an archive" }],
  ["init", { run: initCommand, troubleStatus: 2, summary: "write a first rules file" }],
  ["save", { run: saveCommand, troubleStatus: 2, summary: "print a tree's modes as a manifest" }],
  ["restore", { run: restoreCommand, troubleStatus: 2, summary: "set the modes that a manifest gives" }],
  [
    "why",
    { run: whyCommand, troubleStatus: 2, summary: 'find the cause of "permission denied", and a way to mend it' },
  ],
  ["chmod", { run: chmodCommand, troubleStatus: 1, summary: "change modes as GNU chmod does, on any system" }],
  ["explain", { run: explainCommand, troubleStatus: 1, summary: "show what a mode means" }],
]);

function overview(): string {
  const summaries = Object.fromEntries(Array.from(COMMANDS, ([name, { summary }]) => [name, summary]));
  return [
    "Usage: modebits COMMAND [OPTION]...",
    formatTable(summaries),
    "Example: modebits check --git",
    "modebits COMMAND --help lists a command's options, and modebits --version prints\nthe version.",
  ].join("\n\n");
}

function noCommand(name: string | undefined): Error {
  if (name === "--help" || name === "-h" || name === "help") return new InfoRequest(overview());
  if (name === "--version") return new InfoRequest(VERSION);
  const problem = name === undefined ? "missing command" : `unknown command ${quote(name)}`;
  return new UsageError(`${problem}: expected ${[...COMMANDS.keys()].join(", ")}; see modebits --help`);
}

/** Runs the command, and gives its exit status. */
export function* main(given: readonly string[], streams: Streams, adapter?: Adapter): Steps<number> {
  const [name, ...args] = given[0] === "help" && given[1] !== undefined ? [given[1], "--help"] : given;
  // Scripts that match on GNU's lines find the same prefix.
  const output = new Output(streams, name === "chmod" ? "chmod" : "modebits");
  const command = COMMANDS.get(name ?? "");
  let status = 0;
  try {
    if (!command) throw noCommand(name);
    status = yield* command.run(args, { output, adapter });
  } catch (error) {
    if (error instanceof InfoRequest) output.line(error.message);
    else output.error(printable(error instanceof Error ? error.message : String(error)));
  }
  output.flush();
  return output.failed ? (command?.troubleStatus ?? 1) : status;
}
