// Rules with which a repository passes as it is today.
import { type CheckName, listExceptions, type RulesConfig } from "../../../rules/index.ts";
import { tryOpenRepository } from "../../targets/git/program/repository.ts";
import { EXECUTABLE, listIndex } from "../../targets/git/read/entries.ts";
import { auditIndex } from "../../targets/git/target.ts";
import { listExclusions } from "./exclusions.ts";

/** A pattern that `initRules` has put under `except`. */
export interface InitException {
  /** The built-in check. */
  readonly check: CheckName;
  /** The pattern. */
  readonly pattern: string;
  /** How many files that it matches fail the check today. */
  readonly count: number;
}

export interface Adoption {
  readonly config: RulesConfig;
  readonly exceptions: InitException[];
}

/** The paths that each check has found. */
function groupByCheck(findings: readonly { path: string; check?: string }[]): Map<CheckName, Set<string>> {
  const groups = new Map<CheckName, Set<string>>();
  for (const { path, check } of findings) {
    groups.set(check as CheckName, (groups.get(check as CheckName) ?? new Set<string>()).add(path));
  }
  return groups;
}

/** Gives `undefined` outside a repository. Throws if any entry cannot be judged, since the rules might then not pass. */
export async function adopt(folder: string): Promise<Adoption | undefined> {
  const repository = await tryOpenRepository(folder);
  if (!repository) return undefined;
  const { differences, problems } = await auditIndex(folder, undefined, {}, false);
  const entries = await listIndex(repository.git);
  const tracked = entries.map(({ path }) => path);

  const checks: Record<string, { except: string[] }> = {};
  const exceptions: InitException[] = [];
  for (const [check, findings] of groupByCheck([...differences, ...problems])) {
    // No exception may cover a file whose bit is right: cleared for stray-execute, and set for the other checks.
    const isRight = (mode: number): boolean => (mode === EXECUTABLE) === (check !== "stray-execute");
    const keeping = entries.filter(({ path, mode }) => isRight(mode) && !findings.has(path)).map(({ path }) => path);
    const found = listExceptions([...findings], keeping, tracked);
    checks[check] = { except: found.map(({ pattern }) => pattern) };
    for (const exception of found) exceptions.push({ check, ...exception });
  }
  const exclude = await listExclusions(repository.git, entries);
  return { config: { git: true, exclude, checks: exceptions.length === 0 || checks }, exceptions };
}
