// Going through a tree on disk, and asking the rules about each entry.
import {
  differs,
  errorCode,
  type JobSettings,
  join,
  Repair,
  type Steps,
  statPath,
  systemError,
  type WalkEntry,
} from "../../../fs/index.ts";
import { namesLeadingTo, outermostOf } from "../../../internal/relative-paths.ts";
import { fileType } from "../../../mode/index.ts";
import type { ContentKind } from "../../../rules/index.ts";
import type { RulesJob } from "../../job.ts";
import { Judge } from "../../judge.ts";
import { isSelected, type Report } from "../../report.ts";
import type { Difference, Problem, RulesResult } from "../../result.ts";
import type { Entry } from "../../target.ts";

const BEHIND_LINK = "a path that was asked for lies behind this link, which is not followed";

/** For a difference from `DISK_RULES`. */
function toProblem({ path, before, after }: Difference): Problem {
  return after > before
    ? { check: "not-executable", path, reason: "a script or a program that its owner cannot run" }
    : { check: "stray-execute", path, reason: "executable, but no script or program" };
}

/** Gives `undefined` for an entry that is passed over, or fails. */
function judgeEntry(found: WalkEntry, entry: Entry, judge: Judge): Difference | undefined {
  const read = (position: number, length: number): Uint8Array => found.read(position, length);
  const selection = judge.select(entry, read);
  if (!selection) return undefined;
  let kind: ContentKind | undefined;
  try {
    kind = selection.detect?.(read);
  } catch (cause) {
    found.fail("read", cause);
    return undefined;
  }
  const finding = judge.judge(entry.path, entry.mode, selection, kind);
  if (!finding.unsettled) return finding;
  found.fail("write", systemError("EINVAL", finding.unsettled), finding.after);
  return undefined;
}

export function* walkByRules(job: RulesJob, settings: JobSettings, report: Report): Steps<Pick<RulesResult, "unused">> {
  const { root, action, paths } = job;
  const judge = new Judge(job, report);
  /** For a job that is limited to some paths: the directories above them, with the names that lead on. */
  let namesToVisit: ReadonlyMap<string, string[]> | undefined;

  const decide = (found: WalkEntry): Difference | undefined => {
    const entry = { path: found.relativePath, type: fileType(found.stat.mode), mode: found.mode };
    const names = namesToVisit?.get(entry.path);
    if (judge.excludes(entry)) found.prune();
    else if (names && found.isDirectory) found.namesToVisit = names;
    else if (names) found.fail("access", systemError("ELOOP", BEHIND_LINK));
    else {
      const finding = judgeEntry(found, entry, judge);
      if (job.config || !finding || !differs(finding)) return finding;
      report.addProblem(toProblem(finding));
    }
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
  namesToVisit = paths && namesLeadingTo(outermostOf(existing));
  if (!paths || existing.size > 0) yield* repair.run();
  return judge.finish();
}
