// Rules with which a repository passes as it is today.
import { describeRule, GIT_RULES, listExceptions, type RulesConfig } from "../../../rules/index.ts";
import type { Difference } from "../../result.ts";
import { tryOpenRepository } from "../../targets/git/program/repository.ts";
import { listIndex } from "../../targets/git/read/entries.ts";
import { auditIndex } from "../../targets/git/target.ts";
import { listExclusions } from "./exclusions.ts";

/** A pattern that `initRules` has put under `except`. */
export interface InitException {
  /** The rule, in a few words. */
  readonly rule: string;
  /** The pattern. */
  readonly pattern: string;
  /** How many files that it matches break the rule today. */
  readonly count: number;
}

export interface Adoption {
  readonly config: RulesConfig;
  readonly exceptions: InitException[];
}

/** Gives `undefined` outside a repository. Throws if any entry cannot be judged, since the rules might then not pass. */
export async function adopt(folder: string): Promise<Adoption | undefined> {
  const repository = await tryOpenRepository(folder);
  if (!repository) return undefined;
  const right: Difference[] = [];
  const { differences } = await auditIndex(folder, undefined, {}, false, (finding) => right.push(finding));
  const entries = await listIndex(repository.git);
  const tracked = entries.map(({ path }) => path);

  const exceptions: InitException[] = [];
  const rules = GIT_RULES.rules.map((rule, index) => {
    const selected = (findings: Difference[]): string[] =>
      findings.filter(({ rules }) => rules.includes(index)).map(({ path }) => path);
    const found = listExceptions(selected(differences), selected(right), tracked);
    for (const exception of found) exceptions.push({ rule: describeRule(rule), ...exception });
    return found.length > 0 ? { ...rule, except: found.map(({ pattern }) => pattern) } : rule;
  });
  return { config: { git: true, exclude: await listExclusions(repository.git, entries), rules }, exceptions };
}
