// Whether a user can read, write or run something. That often takes more than the one right: running a script also
// takes read.
import { fail } from "../../internal/error.ts";
import { type Input, Rights } from "../../mode/index.ts";
import { quoteIfNeeded } from "../quote.ts";
import { isDirectory, isRegularFile } from "../stat.ts";
import type { Steps } from "../steps.ts";
import { followRoute, type Outcome, type Refusal } from "./follow.ts";
import type { User } from "./judge.ts";
import { describeRights } from "./mask.ts";
import { rightsHeld } from "./remedies.ts";
import { type FileReader, routeTo, type Stop } from "./route.ts";

export interface Attempt {
  readonly path: string;
  readonly wanted: Rights;
  readonly user: User;
  /** Takes the path of a regular file. */
  readonly isScript: (path: string) => boolean;
}

export interface ActionOutcome extends Outcome {
  /** True says that the file is missing, and that the action would make it. */
  readonly isNew: boolean;
}

export function readAction(action: Input<typeof Rights>): Rights {
  const wanted = Rights.fromBits(Rights.of(action));
  if (Rights.isEmpty(wanted)) fail("INVALID_INPUT", 'Expected "read", "write" or "execute", or several', action);
  return wanted;
}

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

/** It throws if the way to the file is broken before anything refuses the user. */
export function* tryAction(files: FileReader, { path, wanted, user, isScript }: Attempt): Steps<ActionOutcome> {
  const route = yield* routeTo(files, path);
  const { stops, error } = route;
  /** If the file is missing and is to be written, the directory in which it would be made. */
  const home = Rights.has(wanted, "write") ? route.lackingDirectory : undefined;
  const before = stops.filter((stop) => stop.path !== home?.path || stop !== stops.at(-1));
  const outcome = home
    ? followRoute({ stops: [...before, home] }, [toAddEntry()], user, files)
    : followRoute(route, error ? [] : testsFor(wanted, stops.at(-1) as Stop, isScript), user, files);
  return { ...outcome, isNew: home !== undefined };
}

/** Such as `www-data lacks read`. It is "" for a link that the kernel will not follow. */
export function describeLack(refusal: Refusal, userName: string): string {
  const lacked = Rights.difference(refusal.step.needed, rightsHeld(refusal));
  return Rights.isEmpty(lacked) ? "" : `${userName} lacks ${describeRights(lacked)}`;
}

export function describeRefusal(refusal: Refusal, userName: string): string {
  const lack = describeLack(refusal, userName);
  return `Refused at ${quoteIfNeeded(refusal.step.path)}${lack && `, where ${lack}`}.`;
}

/** `unless` names what could still refuse it. */
export function describeConsent({ isNew }: ActionOutcome, unless: string): string {
  return `${isNew ? "It does not exist yet. Making it is allowed" : "Allowed"}, unless ${unless} refuses it.`;
}
