// Whether a user can read, write or run something. That often takes more than the one right: running a script also
// takes read.

import { Buffer } from "node:buffer";
import { checkCount } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { parentOf } from "../../internal/relative-paths.ts";
import { type Input, Rights } from "../../mode/index.ts";
import { userName } from "../accounts.ts";
import type { Adapter } from "../adapter.ts";
import { requireModes, resolveSystem } from "../adapters/system.ts";
import { throwIfBug } from "../errors.ts";
import { type AdapterOptions, checkFileOptions } from "../options.ts";
import { fromSystem, join, type PathInput, toPath, toSystem } from "../path.ts";
import { quoteIfNeeded } from "../quote.ts";
import { isDirectory, isRegularFile, statPath } from "../stat.ts";
import { run, type Steps } from "../steps.ts";
import { type AccessExplanation, followRoute, type Refusal } from "./follow.ts";
import { describeRights } from "./mask.ts";
import { findRemedies, type Remedy, rightsHeld } from "./remedies.ts";
import { routeTo, type Stop } from "./route.ts";
import { resolveUser, USER } from "./user.ts";

/** The options of `explainAction`. */
export interface ActionOptions extends AdapterOptions {
  /** A name, a number, or `uid:gid` for a user who has only that group. The default is the caller. */
  readonly user?: string | undefined;
}

/** What `explainAction` gives. */
export interface ActionExplanation extends AccessExplanation {
  /** The answer, as a sentence. */
  readonly verdict: string;
  /** If a step refuses, the ways to let it pass. Those that give nobody else anything come first. */
  readonly remedies: Remedy[];
  /** What could not be found out. */
  readonly notes: string[];
}

const UNREAD = "It could not be read to see if it is a script. A script also needs read: ask again with --read.";
const UNLESS = "unless SELinux or a read-only or noexec mount refuses it";

/** The first four bytes of the files that a kernel runs by itself: ELF, and the forms of Mach-O. */
const COMPILED = ["7f454c46", "cefaedfe", "cffaedfe", "feedface", "feedfacf", "cafebabe", "cafebabf"];

/** What it takes to add a name to a directory. */
const toAddEntry = (): Rights => Rights.of("write", "execute");

/**
 * The sets of rights that the kernel tests for an action. It tests each set separately, so with an ACL each may come
 * from another group.
 */
function testsFor(wanted: Rights, { path, stat }: Stop, isScript: (path: string) => boolean): Rights[] {
  const { read, write, execute } = Rights.flags;
  const only = (rights: Rights): Rights => Rights.intersection(wanted, rights);
  const tests = isDirectory(stat.mode)
    ? [only(read), Rights.has(wanted, write) ? toAddEntry() : only(execute)]
    : [only(Rights.of(read, write)), only(execute)];
  // The kernel starts a script's interpreter, which then opens the script.
  if (Rights.has(wanted, execute) && isRegularFile(stat.mode) && isScript(path)) tests.push(read);
  return tests.filter((rights) => !Rights.isEmpty(rights));
}

/** Whether a file needs an interpreter, or `undefined` if it cannot be read. */
function needsInterpreter(path: string, { readAtSync }: Adapter): boolean | undefined {
  try {
    return readAtSync && !COMPILED.includes(Buffer.from(readAtSync(toSystem(path), 0, 4)).toString("hex"));
  } catch (cause) {
    throwIfBug(cause);
    return undefined;
  }
}

function describeRefusal(refusal: Refusal): string {
  const { step, user } = refusal;
  const lacked = Rights.difference(step.needed, rightsHeld(refusal));
  const cause = Rights.isEmpty(lacked) ? "" : `, where ${userName(user.uid)} lacks ${describeRights(lacked)}`;
  return `Refused at ${quoteIfNeeded(step.path)}${cause}.`;
}

function* actionSteps(
  input: PathInput,
  action: Input<typeof Rights>,
  options: ActionOptions,
): Steps<ActionExplanation> {
  checkFileOptions(options, { user: USER });
  const [path, wanted] = [toPath(input), Rights.fromBits(Rights.of(action))];
  if (Rights.isEmpty(wanted)) fail("INVALID_INPUT", 'Expected "read", "write" or "execute", or several', action);
  const [user, system] = [resolveUser(options), resolveSystem(options.adapter)];
  requireModes(system, "explained");
  const { adapter } = system;
  // Another user does not start in our working directory, so their access is checked from `/` down.
  const isFromHere = options.user === undefined || path === "" || path.startsWith("/");
  const route = yield* routeTo(adapter, isFromHere ? path : join(fromSystem(adapter.realPathSync(".")), path));

  const notes: string[] = [];
  const isScript = (file: string): boolean => {
    const answer = needsInterpreter(file, adapter);
    if (answer === undefined) notes.push(UNREAD);
    return answer ?? false;
  };
  const { stops, error } = route;
  /** If the file is missing and is to be written, the directory in which it would be made. */
  const home = Rights.has(wanted, "write") ? route.lackingDirectory : undefined;
  const before = stops.filter((stop) => stop.path !== home?.path || stop !== stops.at(-1));
  const { explanation, refusal } = home
    ? followRoute({ stops: [...before, home] }, [toAddEntry()], user, adapter)
    : followRoute(route, error ? [] : testsFor(wanted, stops.at(-1) as Stop, isScript), user, adapter);

  if (!refusal) {
    const allowed = home ? `It does not exist yet. Making it is allowed, ${UNLESS}.` : `Allowed, ${UNLESS}.`;
    const verdict = notes.length > 0 ? "It can be run only if it is a compiled program." : allowed;
    return { ...explanation, verdict, remedies: [], notes };
  }
  const parent = yield* statPath(adapter, parentOf(refusal.step.path) || "/", false);
  const remedies = findRemedies(refusal, { parentOwner: parent.uid, aclsRead: explanation.aclsRead });
  return { ...explanation, verdict: describeRefusal(refusal), remedies, notes };
}

/**
 * Answers as `modebits why` does: whether a user can read, write or run something, and if not, which commands would let
 * them. Unlike `explainAccess`, it asks for all that the action takes. For example, running a script also takes read.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync } from "node:fs";
 * import { explainAction } from "modebits/fs";
 *
 * mkdirSync("uploads", { mode: 0o700 });
 * const { allowed, remedies } = await explainAction("uploads/new.png", "write", { user: "4242:4242" });
 * assert.equal(allowed, false);
 * assert.match(remedies[0]?.command ?? "", /^setfacl -m u:4242:/);
 * ```
 */
export async function explainAction(
  path: PathInput,
  action: Input<typeof Rights>,
  options: ActionOptions = {},
): Promise<ActionExplanation> {
  checkCount(arguments, 3);
  return run(actionSteps(path, action, options));
}
