import {
  type AccessStep,
  type Adapter,
  describeRights,
  explainAction,
  findRemedies,
  fromSystem,
  groupName,
  join,
  quoteIfNeeded,
  type Refusal,
  type Remedy,
  resolveSystem,
  rightsHeld,
  type Steps,
  statPath,
  throwIfBug,
  toSystem,
  userName,
} from "../../fs/index.ts";
import { parentOf } from "../../internal/relative-paths.ts";
import { Mode, Rights } from "../../mode/index.ts";
import { detectContent } from "../../rules/index.ts";
import { type Context, readArguments, type Syntax } from "../command.ts";
import { displayWidth } from "../io/differences.ts";
import type { Output } from "../io/output.ts";
import { UsageError } from "../usage.ts";
import { readUser } from "./why-user.ts";

const SYNTAX: Syntax = {
  usage: ["why [OPTION]... PATH"],
  about: "Shows each step on the way to a file, the one that refuses, and how to mend it. It changes nothing.",
  options: {
    "--user USER": "a name, a number or uid:gid; the default is you",
    "--read": "may the user read the file, or list the directory? This is the default",
    "--write": "may the user write or create the file, or add to the directory?",
    "--execute": "may the user run the file, or enter the directory?",
    "--json": "print an object, for programs",
  },
  example: "modebits why --user www-data --write /var/log/app.log",
  status: "1 if it is refused; 2 for trouble.",
  mostOperands: 1,
};

const UNREAD = "It could not be read to see if it is a script. A script also needs read: ask again with --read.";

/** Whether a file needs an interpreter, as all but compiled programs do; or `undefined` if it cannot be read. */
function needsInterpreter(path: string, { readAtSync }: Adapter): boolean | undefined {
  try {
    const kind = readAtSync && detectContent((position, length) => readAtSync(toSystem(path), position, length));
    return kind && (kind === "script" || kind === "other");
  } catch (cause) {
    throwIfBug(cause);
    return undefined;
  }
}

function* remediesFor(refusal: Refusal, aclsRead: boolean, adapter: Adapter): Steps<Remedy[]> {
  const parent = yield* statPath(adapter, parentOf(refusal.step.path) || "/", false);
  return findRemedies(refusal, { parentOwner: parent.uid, aclsRead });
}

function printSteps(steps: readonly AccessStep[], output: Output): void {
  const rows = steps.map(({ path, mode, uid, gid, as, needed }) => [
    quoteIfNeeded(path),
    Mode.format(mode),
    `${userName(uid)}:${groupName(gid)}`,
    `as ${as}`,
    Rights.isEmpty(needed) ? "a stranger's link in a sticky directory" : `needs ${Rights.toNames(needed).join(", ")}`,
  ]);
  const widthAt = (column: number): number => Math.max(...rows.map((row) => displayWidth(row[column] as string)));
  for (const [index, row] of rows.entries()) {
    const cells = row.map((cell, column) => cell + " ".repeat(widthAt(column) - displayWidth(cell)));
    output.line(
      [...cells, steps[index]?.allowed ? output.paint("green", "ok") : output.paint("red", "refused")].join("  "),
    );
  }
}

function describeAllowed(isNew: boolean, isUnread: boolean): string {
  if (isUnread) return "It can be run only if it is a compiled program.";
  const start = isNew ? "It does not exist yet. Making it is allowed" : "Allowed";
  return `${start}, unless SELinux or a read-only or noexec mount refuses it.`;
}

function printRefusal(refusal: Refusal, remedies: readonly Remedy[], output: Output): void {
  const { step, user } = refusal;
  const lacked = Rights.difference(step.needed, rightsHeld(refusal));
  const cause = Rights.isEmpty(lacked) ? "" : `, where ${userName(user.uid)} lacks ${describeRights(lacked)}`;
  output.line(
    `Refused at ${quoteIfNeeded(step.path)}${cause}. To let it pass, run${remedies.length > 1 ? " one of" : ""}:`,
  );
  for (const { command, sideEffect = "gives nobody else anything" } of remedies) {
    output.line(`  ${command}  ${output.paint("faint", `# ${sideEffect}`)}`);
  }
}

/** `modebits why`. */
export function* whyCommand(args: readonly string[], { output, adapter }: Context): Steps<number> {
  const given = readArguments(args, SYNTAX);
  const [path] = given.operands;
  if (path === undefined) throw new UsageError("why needs a path");
  const name = given.one("user");
  const options = { ...(name === undefined ? {} : readUser(name)), adapter };
  const calls = resolveSystem(adapter).adapter;
  const rights = Rights.names.filter((right) => given.has(right));
  // Another user does not start in our working directory, so their access is checked from `/` down.
  const isFromHere = name === undefined || path === "" || path.startsWith("/");
  const start = isFromHere ? path : join(fromSystem(calls.realPathSync(".")), path);

  const notes: string[] = [];
  const outcome = yield* explainAction(start, Rights.of(rights.length > 0 ? rights : "read"), options, (file) => {
    const isScript = needsInterpreter(file, calls);
    if (isScript === undefined) notes.push(UNREAD);
    return isScript ?? false;
  });
  const { explanation, refusal, isNew } = outcome;
  const remedies = refusal ? yield* remediesFor(refusal, explanation.aclsRead, calls) : [];

  if (given.has("json")) {
    const listed = remedies.map(({ command, sideEffect }) => ({ command, affectsOthers: sideEffect !== undefined }));
    output.json({ ...explanation, remedies: listed, ...(notes.length > 0 && { notes }) });
  } else {
    printSteps(explanation.steps, output);
    if (refusal) printRefusal(refusal, remedies, output);
    else output.line(describeAllowed(isNew, notes.includes(UNREAD)));
    for (const note of notes) output.line(note);
    if (!explanation.aclsRead) output.line("ACLs were not read: that needs getfacl, or Bun or Deno with FFI.");
  }
  return explanation.allowed ? 0 : 1;
}
