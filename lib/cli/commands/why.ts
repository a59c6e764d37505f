import { Mode, Rights } from "../../../mod.ts";
import { type AccessStep, explainAction, groupName, quotePath, userName } from "../../fs/mod.ts";
import { type Context, readArguments, type Syntax } from "../command.ts";
import { displayWidth } from "../io/differences.ts";
import type { Output } from "../io/output.ts";
import { UsageError } from "../usage.ts";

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

function printSteps(steps: readonly AccessStep[], output: Output): void {
  const rows = steps.map(({ path, mode, uid, gid, as, needed }) => [
    quotePath(path),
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

/** `modebits why`. */
export async function whyCommand(args: readonly string[], { output, adapter }: Context): Promise<number> {
  const given = readArguments(args, SYNTAX);
  const [path] = given.operands;
  if (path === undefined) throw new UsageError("why needs a path");
  const rights = Rights.names.filter((right) => given.has(right));
  const answer = await explainAction(path, rights.length > 0 ? rights : "read", { user: given.one("user"), adapter });
  const { allowed, steps, aclsRead, verdict, remedies, notes } = answer;

  if (given.has("json")) {
    const listed = remedies.map(({ command, sideEffect }) => ({ command, affectsOthers: sideEffect !== undefined }));
    output.json({ allowed, steps, aclsRead, remedies: listed, ...(notes.length > 0 && { notes }) });
  } else {
    printSteps(steps, output);
    output.line(allowed ? verdict : `${verdict} To let it pass, run${remedies.length > 1 ? " one of" : ""}:`);
    for (const { command, sideEffect = "gives nobody else anything" } of remedies) {
      output.line(`  ${command}  ${output.paint("faint", `# ${sideEffect}`)}`);
    }
    for (const note of notes) output.line(note);
    if (!aclsRead) output.line("ACLs were not read: that needs getfacl, or Bun or Deno with FFI.");
  }
  return allowed ? 0 : 1;
}
