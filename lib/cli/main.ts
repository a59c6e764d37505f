import type { Adapter } from "../fs/mod.ts";
import type { Command } from "./command.ts";
import { formatTable } from "./help.ts";
import { escapeControls, Output, type Streams } from "./io/output.ts";
import { InfoRequest, isInfoRequest, quote, UsageError, VERSION } from "./usage.ts";

interface Listed {
  readonly summary: string;
  /** Its exit status after an error: 1 as with GNU's chmod, or 2 where 1 is an answer. */
  readonly troubleStatus: number;
  /** Loads its code. Only the command that was asked for is loaded, since start-up is most of what a hook waits for. */
  readonly load: () => Promise<Command>;
}

const COMMANDS = new Map<string, Listed>(
  Object.entries({
    check: {
      summary: "list the modes that differ from the rules",
      troubleStatus: 2,
      load: async () => (await import("./commands/check/check.ts")).checkCommand,
    },
    fix: {
      summary: "repair them: on disk, in git or inside an archive",
      troubleStatus: 2,
      load: async () => (await import("./commands/check/check.ts")).fixCommand,
    },
    init: {
      summary: "write a first rules file",
      troubleStatus: 2,
      load: async () => (await import("./commands/init.ts")).initCommand,
    },
    save: {
      summary: "print a tree's modes as a manifest",
      troubleStatus: 2,
      load: async () => (await import("./commands/manifest.ts")).saveCommand,
    },
    restore: {
      summary: "set the modes that a manifest gives",
      troubleStatus: 2,
      load: async () => (await import("./commands/manifest.ts")).restoreCommand,
    },
    why: {
      summary: 'find the cause of "permission denied", and a way to mend it',
      troubleStatus: 2,
      load: async () => (await import("./commands/why.ts")).whyCommand,
    },
    chmod: {
      summary: "change modes as GNU chmod does, on any system",
      troubleStatus: 1,
      load: async () => (await import("./commands/chmod/chmod.ts")).chmodCommand,
    },
    explain: {
      summary: "show what a mode means",
      troubleStatus: 1,
      load: async () => (await import("./commands/explain.ts")).explainCommand,
    },
  }),
);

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
export async function main(given: readonly string[], streams: Streams, adapter?: Adapter): Promise<number> {
  const [name, ...args] = given[0] === "help" && given[1] !== undefined ? [given[1], "--help"] : given;
  // Scripts that match on GNU's lines find the same prefix.
  const output = new Output(streams, name === "chmod" ? "chmod" : "modebits");
  const command = COMMANDS.get(name ?? "");
  let status = 0;
  try {
    if (!command) throw noCommand(name);
    status = await (await command.load())(args, { output, adapter });
  } catch (error) {
    if (isInfoRequest(error)) output.line(error.message);
    else output.error(escapeControls(error instanceof Error ? error.message : String(error)));
  }
  output.close();
  return output.failed ? (command?.troubleStatus ?? 1) : status;
}
