import type { Adapter } from "../fs/adapter.ts";
import { printable } from "../internal/quote.ts";
import { chmodCommand } from "./commands/chmod.ts";
import { explainCommand } from "./commands/explain.ts";
import { Output, type Streams } from "./io/output.ts";
import { quote } from "./io/quote.ts";
import { HELP, UsageError, VERSION } from "./usage.ts";

/** Runs the command, and gives its exit status. */
export function main([command, ...args]: readonly string[], streams: Streams, adapter: Adapter): number {
  // Scripts that match on GNU's lines find the same prefix.
  const output = new Output(streams, command === "chmod" ? "chmod" : "modebits");
  try {
    if (command === "chmod") chmodCommand(args, output, adapter);
    else if (command === "explain") explainCommand(args, output, adapter);
    else if (command === "--help" || command === "-h" || command === "help") output.line(HELP);
    else if (command === "--version") output.line(VERSION);
    else {
      const fault = command === undefined ? "missing command" : `unknown command ${quote(command)}`;
      throw new UsageError(`${fault}: expected chmod or explain; see modebits --help`);
    }
  } catch (error) {
    output.error(printable(error instanceof Error ? error.message : String(error)));
  }
  output.flush();
  return output.failed ? 1 : 0;
}
