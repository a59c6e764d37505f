// Reads chmod's arguments by GNU's rules, which `util.parseArgs` cannot follow: options may be abbreviated, and `-w` is
// a mode.
import { quote } from "../../../fs/index.ts";
import { type CommandSpec, formatHelp } from "../../help.ts";
import { InfoRequest, UsageError, VERSION } from "../../usage.ts";

export interface ChmodArguments {
  recursive: boolean;
  verbosity: "none" | "changes" | "all";
  silent: boolean;
  dryRun: boolean;
  preserveRoot: boolean;
  requireGuarantee?: boolean;
  /** Which links to enter with -R. */
  enter: "given" | "all" | "none";
  /** Whether to change links' targets, if an option has said. */
  dereference?: boolean | undefined;
  reference?: string;
  /** Modes that looked like options, joined by commas. */
  dashedMode?: string;
  exclude: string[];
  operands: string[];
}

const SPEC: CommandSpec = {
  usage: ["chmod [OPTION]... MODE FILE...", "chmod [OPTION]... --reference=RFILE FILE..."],
  about:
    "Changes modes as GNU chmod does. MODE is octal (644) or symbolic (u+x,go-w). A clause that starts with D is for " +
    "directories, and one with F for the rest. A FILE that does not exist is expanded as a glob.",
  options: {
    "-R, --recursive": "change directories and all below them",
    "-v, --verbose": "print a line for every file",
    "-c, --changes": "print a line for every file that changes",
    "-f, --silent, --quiet": "print no error about a file",
    "--dry-run": "print what would change, and change nothing",
    "--exclude=GLOB": "skip what matches, and all below it",
    "--reference=RFILE": "use the mode of RFILE",
    "--preserve-root": "with -R, refuse / (the default)",
    "--no-preserve-root": "with -R, allow /",
    "--no-require-guarantee":
      "with -R, let root write below another user's directory even without the symlink guarantee",
    "-H": "with -R, enter the links given as FILE (the default)",
    "-L": "with -R, enter every link to a directory",
    "-P": "with -R, enter no link",
    "--dereference": "change the target of every link",
    "-h, --no-dereference": "change the target of no link",
  },
  example: "modebits chmod -R D755,F644 dist",
  status: "1 after any failure.",
};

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
  help: {},
  version: {},
  exclude: {},
  "dry-run": { dryRun: true },
  "no-require-guarantee": { requireGuarantee: false },
};

const NOT_IN_GNU = ["exclude", "dry-run", "no-require-guarantee"];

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

function readLong(arg: string, rest: Iterator<string>, result: ChmodArguments): void {
  const [, prefix = "", value] = /^--([^=]*)(?:=(.*))?$/s.exec(arg) as string[];
  // GNU lacks some of our options, and an abbreviation such as `--d` must mean the same here as there.
  const fitting = Object.keys(LONG).filter((name) => name.startsWith(prefix));
  const inGnu = fitting.filter((name) => !NOT_IN_GNU.includes(name));
  const matches = inGnu.length > 0 ? inGnu : fitting;
  const [name] = matches;
  if (name === undefined) throw new UsageError(`unrecognized option ${quote(arg)}`);
  if (matches.length > 1) {
    const choices = matches.map((match) => `'--${match}'`).join(" ");
    throw new UsageError(`option ${quote(arg)} is ambiguous; possibilities: ${choices}`);
  }
  if (name === "reference" || name === "exclude") {
    const argument: string | undefined = value ?? rest.next().value;
    if (argument === undefined) throw new UsageError(`option '--${name}' requires an argument`);
    if (name === "exclude") result.exclude.push(argument);
    else result.reference = argument;
    return;
  }
  if (value !== undefined) throw new UsageError(`option '--${name}' doesn't allow an argument`);
  if (name === "help" || name === "version") throw new InfoRequest(name === "help" ? formatHelp(SPEC) : VERSION);
  Object.assign(result, LONG[name]);
}

export function readChmodArguments(args: readonly string[]): ChmodArguments {
  const result: ChmodArguments = {
    recursive: false,
    verbosity: "none",
    silent: false,
    dryRun: false,
    preserveRoot: true,
    enter: "given",
    exclude: [],
    operands: [],
  };
  const rest = args.values();
  for (const arg of rest) {
    if (arg === "--") return { ...result, operands: [...result.operands, ...rest] };
    if (arg.startsWith("--")) readLong(arg, rest, result);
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
