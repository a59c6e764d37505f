import { type Adapter, quote, type Steps } from "../fs/index.ts";
import { printable } from "../internal/quote.ts";
import type { Command } from "./command.ts";
import { checkCommand, fixCommand } from "./commands/check/check.ts";
import { chmodCommand } from "./commands/chmod/chmod.ts";
import { explainCommand } from "./commands/explain.ts";
import { initCommand } from "./commands/init.ts";
import { restoreCommand, saveCommand } from "./commands/manifest.ts";
import { whyCommand } from "./commands/why.ts";
import { Output, type Streams } from "./io/output.ts";
import { HELP, InfoRequest, UsageError, VERSION } from "./usage.ts";

/** Each command, and its exit status after trouble: 1 as with GNU's chmod, or 2 where 1 is an answer. */
const COMMANDS = new Map<string, readonly [Command, number]>([
  ["check", [checkCommand, 2]],
  ["fix", [fixCommand, 2]],
  ["init", [initCommand, 2]],
  ["save", [saveCommand, 2]],
  ["restore", [restoreCommand, 2]],
  ["why", [whyCommand, 2]],
  ["chmod", [chmodCommand, 1]],
  ["explain", [explainCommand, 1]],
]);

function noCommand(name: string | undefined): Error {
  if (name === "--help" || name === "-h" || name === "help") return new InfoRequest(HELP);
  if (name === "--version") return new InfoRequest(VERSION);
  const problem = name === undefined ? "missing command" : `unknown command ${quote(name)}`;
  return new UsageError(`${problem}: expected ${[...COMMANDS.keys()].join(", ")}; see modebits --help`);
}

/** Runs the command, and gives its exit status. */
export function* main([name, ...args]: readonly string[], streams: Streams, adapter?: Adapter): Steps<number> {
  // Scripts that match on GNU's lines find the same prefix.
  const output = new Output(streams, name === "chmod" ? "chmod" : "modebits");
  const [command, troubleStatus = 1] = COMMANDS.get(name ?? "") ?? [];
  let status = 0;
  try {
    if (!command) throw noCommand(name);
    status = yield* command(args, { output, adapter });
  } catch (error) {
    if (error instanceof InfoRequest) output.line(error.message);
    else output.error(printable(error instanceof Error ? error.message : String(error)));
  }
  output.flush();
  return output.failed ? troubleStatus : status;
}
