import { Mode, Rights } from "../../../mod.ts";
import type { ArchiveExplanation } from "../../audit/mod.ts";
import { type AccessStep, explainAction, quotePath } from "../../fs/mod.ts";
import { type Context, readArguments, type Syntax } from "../command.ts";
import { displayWidth, showOwners } from "../io/differences.ts";
import type { Output } from "../io/output.ts";
import { UsageError } from "../usage.ts";

const SYNTAX: Syntax = {
  usage: ["why [OPTION]... PATH"],
  about: "Shows each step on the way to a file, the one that refuses, and how to mend it. It changes nothing.",
  options: {
    "--user USER": "a name, a number or uid:gid; the default is you, or an image's user",
    "--archive FILE": "answer inside an image, or a tar of a system; - is standard input",
    "--read": "may the user read the file, or list the directory? This is the default",
    "--write": "may the user write or create the file, or add to the directory?",
    "--execute": "may the user run the file, or enter the directory?",
    "--json": "print an object, for programs",
  },
  example: "modebits why --user www-data --write /var/log/app.log",
  status: "1 if it is refused; 2 for trouble, or if that cannot be told.",
  mostOperands: 1,
};

/** A question about the disk need not wait for this code. */
const loadAudit = (): Promise<typeof import("../../audit/mod.ts")> => import("../../audit/mod.ts");

function printSteps(steps: readonly AccessStep[], isArchive: boolean, output: Output): void {
  const rows = steps.map(({ path, mode, uid, gid, as, needed }) => [
    quotePath(path),
    Mode.format(mode),
    showOwners({ uid, gid }, isArchive),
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

function printAnswer(
  { steps, verdict, remedies, notes }: ArchiveExplanation,
  isArchive: boolean,
  output: Output,
): void {
  printSteps(steps, isArchive, output);
  const oneOf = remedies.length > 1 ? " one of" : "";
  const advice = isArchive ? `end the Dockerfile with${oneOf}` : `run${oneOf}`;
  output.line(remedies.length > 0 ? `${verdict} To let it pass, ${advice}:` : verdict);
  for (const { command, sideEffect } of remedies) {
    const comment = output.paint("faint", `# ${sideEffect || "gives nobody else anything"}`);
    // In a Dockerfile, a comment needs a line of its own.
    for (const line of isArchive ? [comment, ...command.split("\n")] : [`${command}  ${comment}`])
      output.line(`  ${line}`);
  }
  for (const note of notes) output.line(note);
}

/** `modebits why`. */
export async function whyCommand(args: readonly string[], { output, adapter }: Context): Promise<number> {
  const given = readArguments(args, SYNTAX);
  const [[path], archive, user] = [given.operands, given.one("archive"), given.one("user")];
  if (path === undefined) throw new UsageError("why needs a path");
  const rights = Rights.names.filter((right) => given.has(right));
  const action = rights.length > 0 ? rights : "read";
  const answer: ArchiveExplanation & { readonly aclsRead?: boolean } =
    archive === undefined
      ? await explainAction(path, action, { user, adapter })
      : await (await loadAudit()).explainInArchive(archive, path, action, { user });
  const { allowed, steps, aclsRead, verdict, remedies, notes } = answer;

  if (given.has("json")) {
    const listed = remedies.map(({ command, sideEffect }) => ({ command, affectsOthers: sideEffect !== undefined }));
    // Only the verdict says why there is no answer.
    const all = allowed === null ? [verdict, ...notes] : notes;
    output.json({ allowed, steps, aclsRead, remedies: listed, ...(all.length > 0 && { notes: all }) });
  } else {
    printAnswer(answer, archive !== undefined, output);
    if (aclsRead === false) output.line("ACLs were not read: that needs getfacl, or Bun or Deno with FFI.");
  }
  return allowed === null ? 2 : allowed ? 0 : 1;
}
