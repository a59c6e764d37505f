import type { Adapter } from "../../fs/adapter.ts";
import { codeOf, reasonOf } from "../../fs/errors.ts";
import { toSystem } from "../../fs/path.ts";
import { wholeMode } from "../../fs/stat.ts";
import type { ModebitsError } from "../../internal/error.ts";
import { Mode } from "../../mode/mode.ts";
import { styleOf } from "../../mode/notation/notation.ts";
import { Rights, Special } from "../../mode/parts.ts";
import type { FileType } from "../../mode/stat.ts";
import type { Output } from "../io/output.ts";
import { quote } from "../io/quote.ts";
import { HELP, UsageError, VERSION } from "../usage.ts";

interface Subject {
  readonly input: string;
  /** `null` for a mode that was given as text. */
  readonly type: FileType | null;
  readonly mode: Mode;
}

const CLASSES = ["user", "group", "other"] as const;

/** What each special bit does on a file, and on a directory. */
const EFFECTS = {
  setuid: ["runs as its owner", "no effect on most systems"],
  setgid: ["runs as its group", "new entries get its group"],
  sticky: ["no effect on most systems", "only an entry's owner, or the directory's, may delete or rename it"],
} as const;

function findSubject(input: string, output: Output, adapter: Adapter): Subject[] {
  let notMode: string;
  try {
    return [{ input, type: null, mode: Mode.parse(input) }];
  } catch (error) {
    notMode = (error as ModebitsError).message;
  }
  try {
    const mode = wholeMode(adapter.statSync(toSystem(input), true));
    return [{ input, type: Mode.fileType(mode), mode: Mode.fromStat(mode) }];
  } catch (cause) {
    const missing = codeOf(cause) === "ENOENT";
    const why = missing && styleOf(input) !== "names" ? `. ${notMode.replace(/; to change.*/, "")}` : "";
    output.error(`${missing ? "not a mode, and " : ""}cannot access ${quote(input)}: ${reasonOf(cause)}${why}`);
    return [];
  }
}

function toText({ input, type, mode }: Subject): string {
  const row = (heading: string, ...cells: string[]): string =>
    `  ${heading.padEnd(10)}${cells.map((cell) => cell.padEnd(7)).join("")}`.trimEnd();
  const effectOf = ([file, directory]: readonly [string, string]): string =>
    type === null ? `on a file: ${file}; on a directory: ${directory}` : type === "directory" ? directory : file;
  const special = Special.toNames(Mode.special(mode)).map((name) => row(name, effectOf(EFFECTS[name])));
  return [
    `${quote(input)}${type ? ` (${type})` : ""}`,
    ...(["octal", "listing", "symbolic", "names"] as const).map((style) => row(style, Mode.format(mode, style))),
    row("decimal", `${mode}`),
    "",
    row("", ...(type === "directory" ? ["list", "change", "enter"] : Rights.names)),
    ...CLASSES.map((who) =>
      row(who, ...Rights.names.map((right) => (Rights.has(Mode[who](mode), right) ? "yes" : "-"))),
    ),
    ...(special.length > 0 ? ["", ...special] : []),
  ].join("\n");
}

function toJson(subjects: readonly Subject[]): string {
  const records = subjects.map(({ input, type, mode }) => ({
    input,
    type,
    decimal: mode,
    octal: Mode.format(mode, "octal"),
    listing: Mode.format(mode),
    symbolic: Mode.format(mode, "symbolic"),
    names: Mode.toNames(mode),
    ...Object.fromEntries(CLASSES.map((who) => [who, Rights.toRecord(Mode[who](mode))])),
    special: Special.toRecord(Mode.special(mode)),
  }));
  // JSON escapes only some of what can drive a terminal.
  return JSON.stringify(records, null, 2).replace(
    /[^\n -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** `modebits explain`. */
export function explainCommand(args: readonly string[], output: Output, adapter: Adapter): void {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  // A listing may begin with dashes too.
  const isOption = (arg: string): boolean => arg.startsWith("--") && Mode.tryParse(arg) === undefined;
  const options = args.slice(0, end).filter(isOption);
  const operands = args.filter((arg, index) => index > end || (index < end && !isOption(arg)));
  for (const option of options) {
    if (option === "--json") continue;
    if (option !== "--help" && option !== "--version") throw new UsageError(`unrecognized option ${quote(option)}`);
    output.line(option === "--help" ? HELP : VERSION);
    return;
  }
  if (operands.length === 0) throw new UsageError("explain needs a mode or a path");

  const subjects = operands.flatMap((operand) => findSubject(operand, output, adapter));
  if (options.includes("--json")) output.line(toJson(subjects));
  else if (subjects.length > 0) output.line(subjects.map(toText).join("\n\n"));
}
