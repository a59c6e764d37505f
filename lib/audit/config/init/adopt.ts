// Rules with which a repository passes as it is today.
import { ErrorCollector } from "../../../fs/index.ts";
import { type Exception, listExceptions, type Rule, RuleSet } from "../../../rules/index.ts";
import { GIT_RULES } from "../../targets/git/built-in-rules.ts";
import { IndexJudge } from "../../targets/git/judge.ts";
import type { Git } from "../../targets/git/program/git.ts";
import { listIndex } from "../../targets/git/read/entries.ts";
import { listExclusions } from "./exclusions.ts";

export interface Adoption {
  readonly exclude: readonly string[];
  /** Each built-in rule, with what it must leave alone for now. */
  readonly rules: readonly { readonly rule: Rule; readonly exceptions: readonly Exception[] }[];
}

/** Throws if any entry cannot be judged, since the rules might then not pass. */
export async function adopt(git: Git): Promise<Adoption> {
  const entries = await listIndex(git);
  const failures = new ErrorCollector(undefined);
  const judged = await new IndexJudge(git, new RuleSet(GIT_RULES), failures).judgeAll(entries);
  failures.settle({});

  const tracked = entries.map(({ path }) => path);
  const rules = GIT_RULES.rules.map((rule, index) => {
    const selected = judged.filter(({ rules }) => rules.includes(index));
    const breaking = selected.filter(({ before, after }) => before !== after).map(({ path }) => path);
    const keeping = selected.filter(({ before, after }) => before === after).map(({ path }) => path);
    return { rule, exceptions: listExceptions(breaking, keeping, tracked) };
  });
  return { exclude: await listExclusions(git, entries), rules };
}
