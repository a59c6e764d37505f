import process from "node:process";
import { type Input, Mode, Rights } from "../../mode/index.ts";
import type { AclEntry, Adapter } from "../adapter.ts";
import { requireModes, resolveSystem } from "../adapters/system.ts";
import { fileError } from "../errors.ts";
import { type AdapterOptions, checkFileOptions, type OptionKind } from "../options.ts";
import { type PathInput, toPath, toSystem } from "../path.ts";
import { run, runSync, type Steps } from "../steps.ts";
import { type AccessClass, judge, mayFollow, type User } from "./judge.ts";
import { routeTo, type Stop } from "./route.ts";

/** Whose access to explain. The default is the caller's; with `uid`, the user has only the groups that are given. */
export interface AccessOptions extends AdapterOptions {
  /** The user. */
  readonly uid?: number | undefined;
  /** The primary group. */
  readonly gid?: number | undefined;
  /** The other groups. */
  readonly groups?: readonly number[] | undefined;
}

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
  /** What the user needs of it: `execute` to pass through a directory, and nothing of a link that is refused. */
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

const isId = (value: unknown): boolean => typeof value === "number" && value >>> 0 === value;
const ID: OptionKind = ["a numeric id", isId];
const IDS: OptionKind = ["a list of numeric ids", (value) => Array.isArray(value) && Array.from(value).every(isId)];

function resolveUser({ uid, gid, groups }: AccessOptions): User {
  if (uid !== undefined) return { uid, groups: [...(gid === undefined ? [] : [gid]), ...(groups ?? [])] };
  try {
    return {
      uid: process.geteuid?.() ?? -1,
      groups: [gid ?? process.getegid?.() ?? -1, ...(groups ?? process.getgroups?.() ?? [])],
    };
  } catch (cause) {
    throw fileError("read the user of", "this process", cause);
  }
}

/** Each path's ACL, or `undefined` if they cannot be read. */
export function tryReadAcls(adapter: Adapter, paths: readonly string[]): (readonly AclEntry[])[] | undefined {
  try {
    return paths.length > 0 ? adapter.aclsSync?.(paths.map(toSystem)) : [];
  } catch (cause) {
    throw fileError("read the ACL of", paths.at(-1) as string, cause);
  }
}

function stepAt({ path, stat }: Stop, needed: Rights, verdict: Pick<AccessStep, "as" | "allowed">): AccessStep {
  const { as, allowed } = verdict;
  return { path, mode: Mode.fromStat(stat), uid: stat.uid ?? -1, gid: stat.gid ?? -1, as, needed, allowed };
}

function* accessSteps(
  input: PathInput,
  rights: Input<typeof Rights>,
  options: AccessOptions = {},
): Steps<AccessExplanation> {
  checkFileOptions(options, { uid: ID, gid: ID, groups: IDS });
  const [path, wanted] = [toPath(input), Rights.fromBits(Rights.of(rights))];
  const system = resolveSystem(options.adapter);
  requireModes(system, "explained");
  const user = resolveUser(options);
  const { stops, error } = yield* routeTo(system.adapter, path);
  const judged = stops.filter(({ role }) => role !== "followed");
  const acls = tryReadAcls(
    system.adapter,
    judged.map((stop) => stop.path),
  );

  const steps: AccessStep[] = [];
  for (const stop of stops) {
    if (stop.directory) {
      if (!mayFollow(user, stop.stat, stop.directory, system.adapter))
        steps.push(stepAt(stop, Rights.none, { as: "other", allowed: false }));
    } else {
      const needed = stop.role === "target" ? wanted : Rights.flags.execute;
      steps.push(stepAt(stop, needed, judge(user, stop.stat, acls?.[judged.indexOf(stop)] ?? [], needed)));
    }
    if (steps.at(-1)?.allowed === false) return { allowed: false, steps, aclsRead: acls !== undefined };
  }
  if (error) throw error;
  return { allowed: true, steps, aclsRead: acls !== undefined };
}

/**
 * Answers "why EACCES?": whether a user has `rights` to a file, and what each directory on the way says. It does not see
 * SELinux, read-only or noexec mounts, or capabilities.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { explainAccess } from "modebits/fs";
 *
 * mkdirSync("keys", { mode: 0o700 });
 * writeFileSync("keys/public.pem", "", { mode: 0o644 });
 * const { allowed, steps } = await explainAccess("keys/public.pem", "read", { uid: 4242, gid: 4242 });
 * assert.deepEqual([allowed, steps.at(-1)?.mode, steps.at(-1)?.as], [false, 0o700, "other"]);
 * ```
 */
export function explainAccess(
  path: PathInput,
  rights: Input<typeof Rights>,
  options?: AccessOptions,
): Promise<AccessExplanation> {
  return run(accessSteps(path, rights, options));
}

/** As {@linkcode explainAccess}, synchronously. */
export function explainAccessSync(
  path: PathInput,
  rights: Input<typeof Rights>,
  options?: AccessOptions,
): AccessExplanation {
  return runSync(accessSteps(path, rights, options));
}
