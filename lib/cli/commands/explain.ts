import { Mode, Rights, Special } from "../../../mod.ts";
import { explainMode, type ModeExplanation } from "../../fs/mod.ts";
import { type Context, readArguments, type Syntax } from "../command.ts";
import { quote, UsageError } from "../usage.ts";

interface Subject extends ModeExplanation {
  readonly input: string;
}

const SYNTAX: Syntax = {
  usage: ["explain [--json] MODE-OR-PATH..."],
  about:
    "Shows a mode in every notation, and who may do what. An argument that reads as a mode is one: write ./644 for a " +
    "file of that name.",
  options: { "--json": "print an array of objects, for programs" },
  example: "modebits explain 2750 drwxr-xr-x /tmp",
  status: "1 after any failure.",
  // A listing starts with a dash, or with several.
  isOperand: (arg) => (arg.startsWith("--") ? Mode.tryParse(arg.split(/\s/)[0] as string) !== undefined : arg !== "-h"),
};

const CLASSES = ["user", "group", "other"] as const;

/** What each special bit does on a file, and on a directory. */
const EFFECTS = {
  setuid: ["runs as its owner", "no effect on most systems"],
  setgid: ["runs as its group", "new entries get its group"],
  sticky: ["no effect on most systems", "only an entry's owner, or the directory's, may delete or rename it"],
} as const;

function notesOn({ acl, hint }: Subject): string[] {
  if (acl === null) return ["ACLs were not read. If it has one, the group's row is its mask."];
  if (acl) return ["It has an ACL: the group's row is its mask, the most that any group or named user gets."];
  return hint ? [hint] : [];
}

function toText(subject: Subject): string {
  const { input, type, mode } = subject;
  const row = (heading: string, ...cells: string[]): string =>
    `  ${heading.padEnd(10)}${cells.map((cell) => cell.padEnd(7)).join("")}`.trimEnd();
  const describeEffect = ([file, directory]: readonly [string, string]): string =>
    type === null ? `on a file: ${file}; on a directory: ${directory}` : type === "directory" ? directory : file;
  const special = Special.toNames(Mode.special(mode)).map((name) => row(name, describeEffect(EFFECTS[name])));
  const remarks = [...special, ...notesOn(subject).map((note) => row("note", note))];
  return [
    `${quote(input)}${type ? ` (${type})` : ""}`,
    ...(["octal", "listing", "symbolic", "names"] as const).map((style) => row(style, Mode.format(mode, style))),
    row("decimal", `${mode}`),
    "",
    row("", ...(type === "directory" ? ["list", "change", "enter"] : Rights.names)),
    ...CLASSES.map((who) =>
      row(who, ...Rights.names.map((right) => (Rights.has(Mode[who](mode), right) ? "yes" : "-"))),
    ),
    ...(remarks.length > 0 ? ["", ...remarks] : []),
  ].join("\n");
}

function toRecord({ input, type, mode, ...notes }: Subject): object {
  return {
    input,
    type,
    decimal: mode,
    octal: Mode.format(mode, "octal"),
    listing: Mode.format(mode),
    symbolic: Mode.format(mode, "symbolic"),
    names: Mode.toNames(mode),
    ...Object.fromEntries(CLASSES.map((who) => [who, Rights.toRecord(Mode[who](mode))])),
    special: Special.toRecord(Mode.special(mode)),
    ...notes,
  };
}

/** `modebits explain`. */
export async function explainCommand(args: readonly string[], { output, adapter }: Context): Promise<number> {
  const { operands, has } = readArguments(args, SYNTAX);
  if (operands.length === 0) throw new UsageError("explain needs a mode or a path");

  const subjects: Subject[] = [];
  for (const input of operands) {
    await explainMode(input, { adapter }).then(
      (explanation) => subjects.push({ input, ...explanation }),
      ({ message }) => output.error(message),
    );
  }
  if (has("json")) output.json(subjects.map(toRecord));
  else if (subjects.length > 0) output.line(subjects.map(toText).join("\n\n"));
  return 0;
}
