import process from "node:process";
import {
  type AccessOptions,
  type AccessStep,
  explainAccessSync,
  join,
  quote,
  quoteIfNeeded,
  runForOutput,
  type Steps,
} from "../../../fs/index.ts";
import { Mode, Rights } from "../../../mode/index.ts";
import { type Context, readArguments, type Syntax } from "../../command.ts";
import { displayWidth } from "../../io/differences.ts";
import type { Output } from "../../io/output.ts";
import { UsageError } from "../../usage.ts";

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

/** A user's ids as the system's own `id` finds them, which also asks a directory service. */
function lookUp(name: string): AccessOptions {
  const [uid, gid, groups] = ["-u", "-g", "-G"].map((option) => runForOutput("id", [option, "--", name])?.trim());
  if (uid && gid && groups) return { uid: Number(uid), gid: Number(gid), groups: groups.split(" ").map(Number) };
  if (/^\d{1,10}$/.test(name)) return { uid: Number(name) };
  throw new UsageError(`no such user ${quote(name)}, or the program id cannot be run`);
}

/** The smallest change that lets a refused step pass. */
function remedyFor({ path, mode, as, needed }: AccessStep, options: AccessOptions): string {
  const uid = options.uid ?? process.geteuid?.();
  const name = quoteIfNeeded(path);
  if (Rights.isEmpty(needed)) return `chown -h ${uid} ${name}`;
  if (as === "root") return `chmod u+x ${name}`;
  if (as === "acl") {
    // The new entry takes the place of those that apply now, so it must keep what they give.
    const held = Rights.names.filter((right) => explainAccessSync(path, right, options).allowed);
    return `setfacl -m u:${uid}:${Rights.format(Rights.add(needed, held), "short")} ${name}`;
  }
  return `chmod ${as.charAt(0)}+${Rights.format(Rights.missing(Mode[as](mode), needed), "short")} ${name}`;
}

function printSteps(steps: readonly AccessStep[], output: Output): void {
  const rows = steps.map(({ path, mode, uid, gid, as, needed }) => [
    quoteIfNeeded(path),
    Mode.format(mode),
    `${uid}:${gid}`,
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
export function* whyCommand(args: readonly string[], { output, adapter }: Context): Steps<number> {
  const given = readArguments(args, SYNTAX);
  const [path] = given.operands;
  if (path === undefined) throw new UsageError("why needs a path");
  const name = given.one("user");
  const options = { ...(name === undefined ? {} : lookUp(name)), adapter };
  const rights = Rights.names.filter((right) => given.has(right));
  // Another user is not in this working directory, and must get through all that is above it.
  const start = name === undefined || path === "" || path.startsWith("/") ? path : join(process.cwd(), path);
  const result = explainAccessSync(start, rights.length > 0 ? rights : "read", options);
  const last = result.steps.at(-1) as AccessStep;

  if (given.has("json")) output.json(result);
  else {
    printSteps(result.steps, output);
    output.line(
      result.allowed
        ? "Allowed, unless SELinux or a read-only or noexec mount refuses it."
        : `Refused at ${quoteIfNeeded(last.path)}. To let it pass: ${remedyFor(last, options)}`,
    );
    if (!result.aclsRead) output.line("ACLs were not read: that needs getfacl, or Bun or Deno with FFI.");
  }
  return result.allowed ? 0 : 1;
}
