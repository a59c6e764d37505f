// Going along a route as a user, as far as the first refusal.
import { Mode, Rights } from "../../mode/index.ts";
import type { AclEntry } from "../adapter.ts";
import { fileError } from "../errors.ts";
import { toSystem } from "../path.ts";
import { ownersOf } from "../stat.ts";
import { type AccessClass, judge, mayFollow, type User, type Verdict } from "./judge.ts";
import type { FileReader, Route, Stop } from "./route.ts";

/** A directory on the way to a file, or the file. */
export interface AccessStep {
  /** Absolute, with links resolved. */
  readonly path: string;
  /** Its mode. */
  readonly mode: Mode;
  /** Its owner. */
  readonly uid: number;
  /** Its group. */
  readonly gid: number;
  /** Which of its rights apply to the user. */
  readonly as: AccessClass;
  /**
   * The rights that the user needs here: `execute` to pass through a directory. It is empty for a link that the kernel
   * refuses to follow.
   */
  readonly needed: Rights;
  /** Whether the user has that. */
  readonly allowed: boolean;
}

/** What `explainAccess` gives. */
export interface AccessExplanation {
  /** Whether every step allows it. */
  readonly allowed: boolean;
  /** They end at the first refusal. */
  readonly steps: AccessStep[];
  /** False if ACLs could not be read, so that the answer rests on the modes alone. */
  readonly aclsRead: boolean;
}

/** The step that refuses, with what is needed to find a remedy. */
export interface Refusal {
  readonly step: AccessStep;
  readonly stop: Stop;
  readonly user: User;
  readonly acl: readonly AclEntry[];
  /** The rights that the kernel tests there, each set in a call of its own. */
  readonly tests: readonly Rights[];
}

export interface Outcome {
  readonly explanation: AccessExplanation;
  readonly refusal?: Refusal;
}

/** Each path's ACL, or `undefined` if they cannot be read. */
export function tryReadAcls(adapter: FileReader, paths: readonly string[]): (readonly AclEntry[])[] | undefined {
  try {
    return paths.length > 0 ? adapter.aclsSync?.(paths.map(toSystem)) : [];
  } catch (cause) {
    throw fileError("read the ACL of", paths.at(-1) as string, cause);
  }
}

function stepAt({ path, stat }: Stop, needed: Rights, verdict: Verdict): AccessStep {
  const { as, allowed } = verdict;
  return { path, mode: Mode.fromStat(stat), ...ownersOf(stat), as, needed, allowed };
}

/** Checks each stop of a route, up to the first refusal. `atTarget` has the sets of rights to test on the last one. */
export function followRoute(
  { stops, error }: Route,
  atTarget: readonly Rights[],
  user: User,
  adapter: FileReader,
): Outcome {
  const judged = stops.filter(({ role }) => role !== "followed");
  const acls = tryReadAcls(
    adapter,
    judged.map((stop) => stop.path),
  );
  const aclsRead = acls !== undefined;

  const steps: AccessStep[] = [];
  for (const stop of stops) {
    const acl = acls?.[judged.indexOf(stop)] ?? [];
    const tests = { target: atTarget, searched: [Rights.flags.execute], followed: [] }[stop.role];
    if (!stop.directory) {
      const verdicts = tests.map((rights) => judge(user, stop.stat, acl, rights));
      steps.push(stepAt(stop, Rights.of(tests), verdicts.find(({ allowed }) => !allowed) ?? (verdicts[0] as Verdict)));
    } else if (!mayFollow(user, stop.stat, stop.directory, adapter)) {
      steps.push(stepAt(stop, Rights.none, { as: "other", allowed: false }));
    }
    const step = steps.at(-1);
    if (step?.allowed === false) {
      return { explanation: { allowed: false, steps, aclsRead }, refusal: { step, stop, user, acl, tests } };
    }
  }
  if (error) throw error;
  return { explanation: { allowed: true, steps, aclsRead } };
}
