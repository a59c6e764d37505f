// Whether a user can read, write or run something. That often takes more than the one right: running a script also
// takes read.
import { Rights } from "../../mode/index.ts";
import { requireModes, resolveSystem } from "../adapters/system.ts";
import { isDirectory, isRegularFile } from "../stat.ts";
import type { Steps } from "../steps.ts";
import { followRoute, type Outcome } from "./follow.ts";
import { routeTo, type Stop } from "./route.ts";
import { type AccessOptions, resolveUser } from "./user.ts";

export interface ActionOutcome extends Outcome {
  /** Whether the file is missing, so that the answer is about making it. */
  readonly isNew: boolean;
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

/**
 * Explains whether a user can do the action `wanted`, which must not be empty. `isScript` is called only for a regular
 * file that is to be run.
 */
export function* explainAction(
  path: string,
  wanted: Rights,
  options: AccessOptions,
  isScript: (path: string) => boolean,
): Steps<ActionOutcome> {
  const [user, system] = [resolveUser(options), resolveSystem(options.adapter)];
  requireModes(system, "explained");
  const route = yield* routeTo(system.adapter, path);
  const { stops, error, lackingDirectory } = route;
  if (lackingDirectory && Rights.has(wanted, "write")) {
    const before = stops.filter((stop) => stop.path !== lackingDirectory.path || stop !== stops.at(-1));
    return {
      ...followRoute({ stops: [...before, lackingDirectory] }, [toAddEntry()], user, system.adapter),
      isNew: true,
    };
  }
  const tests = error ? [] : testsFor(wanted, stops.at(-1) as Stop, isScript);
  return { ...followRoute(route, tests, user, system.adapter), isNew: false };
}
