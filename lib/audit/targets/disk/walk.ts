// Going through a tree on disk, and asking the rules about each entry.
import {
  errorCode,
  type JobSettings,
  join,
  ownersOf,
  Repair,
  refusesSetId,
  type Steps,
  statPath,
  systemError,
  type WalkEntry,
} from "../../../fs/index.ts";
import { changeOwners } from "../../../internal/owners.ts";
import { PathList } from "../../../internal/path-list.ts";
import { fileType } from "../../../mode/index.ts";
import { detectContent, type FileContent, type OwnersVerdict, type Subject } from "../../../rules/index.ts";
import { Inspector } from "../../inspector.ts";
import type { RulesJob } from "../../job.ts";
import { Judge } from "../../judge.ts";
import { systemAccounts } from "../../owners/accounts.ts";
import { withOwners } from "../../owners/difference.ts";
import { isSelected, type Report } from "../../report.ts";
import type { Difference, RulesResult } from "../../result.ts";
import type { Entry } from "../../target.ts";
import { surroundingsOnDisk } from "./surroundings.ts";

const BEHIND_LINK = "a path that was asked for lies behind this link, which is not followed";

/** Gives `undefined` for an entry that is passed over, or fails. */
function judgeEntry(
  found: WalkEntry,
  entry: Entry & Subject,
  job: RulesJob,
  judge: Judge,
  inspector?: Inspector,
): Difference | undefined {
  const read = (position: number, length: number): Uint8Array => found.read(position, length);
  const selection = judge.select(entry, read);
  if (!selection) return undefined;
  let kind: FileContent | undefined;
  try {
    const isForChecks = found.isRegularFile && inspector?.readsContent(entry.mode, selection);
    kind = (isForChecks ? detectContent : selection.detect)?.(read);
  } catch (cause) {
    found.fail("read", cause);
    return undefined;
  }
  const finding = judge.judge(entry.path, entry.mode, selection, kind);
  if (finding.unsettled) {
    // A directory that keeps its old owners may let in too many, whatever its mode. Giving no mode makes the repair assume so.
    found.fail("write", systemError("EINVAL", finding.unsettled), judge.hasOwners ? undefined : finding.after);
    return undefined;
  }
  const inspected = inspector?.inspectOne({ subject: { ...entry, content: kind }, selection, finding }) ?? finding;
  const verdict = judge.hasOwners ? selection.judge(entry.mode, kind).owners : undefined;
  return verdict ? judgeOwners(found, inspected, verdict, job, judge) : inspected;
}

function judgeOwners(
  found: WalkEntry,
  finding: Difference,
  verdict: OwnersVerdict,
  { action, options }: RulesJob,
  judge: Judge,
): Difference | undefined {
  const owners = changeOwners(ownersOf(found.stat), judge.idsOf(verdict));
  if (!owners) return finding;
  if (action !== "check" && !verdict.allowsSetId && refusesSetId(found, finding.after)) return undefined;
  return withOwners(finding, owners, options.explain ? verdict.reasons : []);
}

export function* walkByRules(job: RulesJob, settings: JobSettings, report: Report): Steps<Pick<RulesResult, "unused">> {
  const { root, action, paths } = job;
  const judge = new Judge(job, report);
  judge.useAccounts(systemAccounts());
  const { checks } = judge.config;
  const inspector =
    checks && new Inspector(job, checks, report, surroundingsOnDisk(root, settings, job.options.unsafe));
  const isChecked = (path: string): boolean => !path.split("/").some((name) => job.unchecked?.includes(name));
  /** The paths that the job is limited to, if it is. */
  let chosen: PathList | undefined;

  const decide = (found: WalkEntry): Difference | undefined => {
    const entry = { path: found.relativePath, type: fileType(found.stat.mode), mode: found.mode };
    const names = chosen?.hasAtOrAbove(entry.path) ? undefined : chosen?.namesIn(entry.path);
    if (judge.excludes(entry)) found.prune();
    else if (names && found.isDirectory) found.namesToVisit = names;
    else if (names) found.fail("access", systemError("ELOOP", BEHIND_LINK));
    else return judgeEntry(found, entry, job, judge, inspector && isChecked(entry.path) ? inspector : undefined);
    return undefined;
  };
  const repair = new Repair({ root, settings, action, report, decide, isSelected, onUnseen: () => judge.noteUnseen() });

  const existing = new Set<string>();
  for (const path of new Set(paths)) {
    try {
      yield* statPath(settings.system.adapter, join(root, path), false);
      existing.add(path);
    } catch (cause) {
      if (errorCode(cause) !== "ENOENT") repair.exposure.noteFailure({ stage: "access", relativePath: path });
      report.fail("access", path, cause);
    }
  }
  chosen = paths && new PathList(existing);
  if (!paths || existing.size > 0) yield* repair.run();
  return judge.finish();
}
