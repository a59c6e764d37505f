// The type of a command, and the argument parser that every command but chmod uses.
import { Module } from "node:module";
import process from "node:process";
import type { ParseArgsConfig } from "node:util";
import type { Adapter } from "../fs/mod.ts";
import { type CommandSpec, formatHelp } from "./help.ts";
import type { Output } from "./io/output.ts";
import { InfoRequest, quote, UsageError, VERSION } from "./usage.ts";

export interface Context {
  readonly output: Output;
  /** The system calls to use in place of the runtime's. Only tests set this. */
  readonly adapter: Adapter | undefined;
}

/** Runs a command, and gives its exit status. If the command has printed an error, `main` uses another status. */
export type Command = (args: readonly string[], context: Context) => Promise<number>;

export interface Arguments {
  readonly operands: readonly string[];
  /** Whether a switch was given. */
  has(name: string): boolean;
  /** Every value that an option was given. */
  all(name: string): string[];
  /** The value of an option that may be given once. */
  one(name: string): string | undefined;
}

export interface Syntax extends CommandSpec {
  /** The most operands that the command takes. By default there is no limit. */
  readonly mostOperands?: number;
  /** Says whether an argument is an operand even though it starts with a dash, as the mode `-rw-r--r--` does. */
  readonly isOperand?: (arg: string) => boolean;
}

export function readArguments(args: readonly string[], syntax: Syntax): Arguments {
  const { mostOperands = Number.POSITIVE_INFINITY, isOperand } = syntax;
  const spellings = Object.keys(syntax.options).map((spelling) => spelling.slice("--".length).split(" "));
  const switches = spellings.flatMap(([name, value]) => (value ? [] : [name]));
  const valued = spellings.flatMap(([name, value]) => (value ? [name] : []));
  const options: ParseArgsConfig["options"] = Object.fromEntries(valued.map((name) => [name, { type: "string" }]));
  const masked = args.map((arg) => (isOperand?.(arg) ? "operand" : arg));
  // An import would also load the many other things that node:util offers. Node 22.0 lacks `getBuiltinModule`.
  const load = process.getBuiltinModule ?? Module.createRequire("/");
  const { parseArgs } = load("node:util") as typeof import("node:util");
  // Not strict, so that the errors are ours: the runtimes word them differently, and do not quote names.
  const { tokens } = parseArgs({ args: masked, options, strict: false, tokens: true });
  const given = tokens.flatMap((token) => (token.kind === "option" ? [token] : []));
  for (const { name, rawName, value, inlineValue } of given) {
    if (rawName === "--help" || rawName === "-h") throw new InfoRequest(formatHelp(syntax));
    if (rawName === "--version") throw new InfoRequest(VERSION);
    const option = `option ${quote(rawName)}`;
    if (!switches.includes(name) && !valued.includes(name)) throw new UsageError(`unrecognized ${option}`);
    if (switches.includes(name) && value !== undefined) throw new UsageError(`${option} doesn't allow an argument`);
    // In `--rules --dry-run`, taking `--dry-run` for the file's name would turn a dry run into a real one.
    const lacksValue = !value || (!inlineValue && value.startsWith("--"));
    if (valued.includes(name) && lacksValue) throw new UsageError(`${option} requires an argument`);
  }
  const operands = tokens.flatMap((token) => (token.kind === "positional" ? [args[token.index] as string] : []));
  if (operands.length > mostOperands) throw new UsageError(`extra operand ${quote(operands[mostOperands] as string)}`);

  const all = (name: string): string[] => given.filter((token) => token.name === name).map(({ value }) => value ?? "");
  return {
    operands,
    has: (name) => all(name).length > 0,
    all,
    one(name) {
      if (all(name).length > 1) throw new UsageError(`option '--${name}' is given more than once`);
      return all(name)[0];
    },
  };
}

/** Refuses the option `name` beside any of `others`. */
export function refuseTogether(given: Arguments, name: string, others: readonly string[]): void {
  const other = given.has(name) ? others.find(given.has) : undefined;
  if (other) throw new UsageError(`options '--${name}' and '--${other}' contradict each other`);
}
