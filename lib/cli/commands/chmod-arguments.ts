// GNU's rules, which `util.parseArgs` cannot follow: options may be abbreviated, and `-w` is a mode.
import { quote } from "../io/quote.ts";
import { UsageError } from "../usage.ts";

export interface ChmodArguments {
  recursive: boolean;
  verbosity: "none" | "changes" | "all";
  silent: boolean;
  dryRun: boolean;
  preserveRoot: boolean;
  /** Which links to enter with -R. */
  enter: "given" | "all" | "none";
  /** Whether to change links' targets, if an option has said. */
  dereference?: boolean;
  reference?: string;
  /** Modes that looked like options, joined by commas. */
  dashedMode?: string;
  show?: "help" | "version";
  operands: string[];
}

const LONG: Record<string, Partial<ChmodArguments>> = {
  changes: { verbosity: "changes" },
  dereference: { dereference: true },
  recursive: { recursive: true },
  "no-dereference": { dereference: false },
  "no-preserve-root": { preserveRoot: false },
  "preserve-root": { preserveRoot: true },
  quiet: { silent: true },
  reference: {},
  silent: { silent: true },
  verbose: { verbosity: "all" },
  help: { show: "help" },
  version: { show: "version" },
  "dry-run": { dryRun: true },
};

const SHORT: Record<string, Partial<ChmodArguments>> = {
  R: { recursive: true },
  v: { verbosity: "all" },
  c: { verbosity: "changes" },
  f: { silent: true },
  h: { dereference: false },
  H: { enter: "given" },
  L: { enter: "all" },
  P: { enter: "none" },
};

function readLong(arg: string, rest: string[]): Partial<ChmodArguments> | undefined {
  const [, prefix = "", value] = /^--([^=]*)(?:=(.*))?$/s.exec(arg) as string[];
  // To GNU, which has no --dry-run, `--d` is --dereference.
  const matches = Object.keys(LONG).filter((name) => name.startsWith(prefix === "d" ? "de" : prefix));
  const [name] = matches;
  if (name === undefined) throw new UsageError(`unrecognized option ${quote(arg)}`);
  if (matches.length > 1) {
    const choices = matches.map((match) => `'--${match}'`).join(" ");
    throw new UsageError(`option ${quote(arg)} is ambiguous; possibilities: ${choices}`);
  }
  if (name === "reference") {
    const reference = value ?? rest.shift();
    if (reference === undefined) throw new UsageError("option '--reference' requires an argument");
    return { reference };
  }
  if (value !== undefined) throw new UsageError(`option '--${name}' doesn't allow an argument`);
  return LONG[name];
}

export function readChmodArguments(args: readonly string[]): ChmodArguments {
  const result: ChmodArguments = {
    recursive: false,
    verbosity: "none",
    silent: false,
    dryRun: false,
    preserveRoot: true,
    enter: "given",
    operands: [],
  };
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined && !result.show; arg = rest.shift()) {
    if (arg === "--") return { ...result, operands: result.operands.concat(rest) };
    if (arg.startsWith("--")) Object.assign(result, readLong(arg, rest));
    else if (!/^-./s.test(arg)) result.operands.push(arg);
    else {
      for (const letter of arg.slice(1)) {
        if ("rwxXstugoa,+=01234567".includes(letter)) {
          result.dashedMode = result.dashedMode ? `${result.dashedMode},${arg}` : arg;
          break;
        }
        if (!SHORT[letter]) throw new UsageError(`invalid option -- ${quote(letter)}`);
        Object.assign(result, SHORT[letter]);
      }
    }
  }
  return result;
}
