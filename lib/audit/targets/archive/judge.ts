// What the rules want of an archive's entries.
import {
  type ErrorCollector,
  fileError,
  join,
  quoteIfNeeded,
  SliceTimer,
  type Steps,
  showPath,
  systemError,
} from "../../../fs/index.ts";
import { formatOctal, type Mode } from "../../../mode/index.ts";
import type { RuleSet } from "../../../rules/index.ts";
import type { Difference, RulesJob, SkipReason } from "../../result.ts";
import { linkWarning } from "../../warnings/lookout.ts";
import type { WarningOptions } from "../../warnings/warning.ts";
import { findConflict } from "../disk/repair/linked-files.ts";
import type { ArchiveEntry, EntryList, ModeChange } from "./entries.ts";
import { ArchiveFault } from "./faults.ts";
import { stripFolders } from "./strip.ts";

export interface JudgeSettings extends WarningOptions {
  /** The archive's own path. A failure's path is this, with the entry's path appended. */
  readonly archive: string;
  readonly strip: number;
  readonly ruleSet: RuleSet;
  readonly failures: ErrorCollector;
  readonly job: RulesJob;
}

/** An entry that has been judged. It is right if `after` is the same as `before`. */
interface Judged extends Difference {
  readonly entry: ArchiveEntry;
}

const DANGLING = "it is a hard link to a name that does not come before it in the archive";

function differs({ before, after }: Judged): boolean {
  return before !== after;
}

function isSelected({ rules }: Judged): boolean {
  return rules.length > 0;
}

export class ArchiveJudge {
  /** How many names have been judged without a failure. */
  checked = 0;
  readonly differences: Difference[] = [];
  /** What a fix must write. That includes the hard links of a file that differs, even those that no rule selects. */
  readonly changes: ModeChange[] = [];
  readonly #settings: JudgeSettings;

  constructor(settings: JudgeSettings) {
    this.#settings = settings;
  }

  *judgeAll({ files, hardLinks, repeatedNames }: EntryList, signal: AbortSignal | undefined): Steps<void> {
    const timer = new SliceTimer(signal);
    const copiesByName = new Map(Array.from(repeatedNames, (name) => [name, [] as Judged[]]));
    for (const file of files) {
      for (const judged of this.#judgeFile(file, hardLinks.get(file) ?? [])) {
        const copies = copiesByName.get(judged.entry.name);
        if (copies) copies.push(judged);
        else this.#report(judged);
      }
      if (timer.isDue()) yield* timer.pause();
    }
    for (const copies of copiesByName.values()) this.#reportRepeated(copies);
  }

  /** Judges a file under each of its names, which must all want the same mode. */
  #judgeFile(file: ArchiveEntry, hardLinks: readonly ArchiveEntry[]): Judged[] {
    const entries = [file, ...hardLinks];
    const judged = entries.flatMap((entry) => this.#judgeName(entry, file) ?? []);
    const selected = judged.filter(isSelected);
    const conflict = findConflict(selected);
    if (conflict) {
      for (const wish of selected) this.#fail("change the mode of", wish.path, "EINVAL", conflict(wish));
      return judged.filter((each) => !isSelected(each));
    }
    const mode = selected.find(differs)?.after;
    if (mode === undefined) return judged;
    for (const entry of entries) if (entry.mode !== mode) this.changes.push({ entry, mode });
    return judged;
  }

  /** `entry` is `file` itself, or a hard link to it. An entry that is skipped or fails is reported here. */
  #judgeName(entry: ArchiveEntry, file: ArchiveEntry): Judged | undefined {
    const { strip, ruleSet, job, onWarning } = this.#settings;
    const { type, mode, content } = file;
    const isDirectory = type === "directory";
    const path = stripFolders(entry.name, strip, isDirectory);
    if (path === undefined) return this.#skip("passed over");
    const subject = { relativePath: path, isDirectory, isRegularFile: type === "file", mode };
    if (ruleSet.isExcluded(subject)) return this.#skip("excluded");
    if (type === "symlink") {
      if (ruleSet.namesExactly(path)) onWarning?.(linkWarning(path));
      return this.#skip("passed over");
    }
    if (type === "hard link") return this.#fail("check", path, "ENOENT", DANGLING);

    if (typeof content === "object" && ruleSet.needsContent(subject)) {
      throw new ArchiveFault(`a rule needs the content of ${showPath(path)}, but ${content.reason}`);
    }
    const { wanted, rules, unsettled } = ruleSet.judgeAs(subject, typeof content === "string" ? content : undefined);
    if (unsettled) return this.#fail("change the mode of", path, "EINVAL", unsettled);
    // A hard link's header has a mode too. GNU tar ignores it and Python applies it, so it has to be right as well.
    const before = wanted === mode && rules.length > 0 ? entry.mode : mode;
    if (job.writes && before !== wanted && entry.unfixable) {
      return this.#fail("change the mode of", path, "EINVAL", entry.unfixable);
    }
    return { entry, path, before: before as Mode, after: wanted as Mode, rules };
  }

  /** Unpackers do not agree on which entry of a name wins, so all must want the same mode. They count as one. */
  #reportRepeated(copies: readonly Judged[]): void {
    const selected = copies.filter(isSelected);
    const modes = [...new Set(selected.map(({ after }) => formatOctal(after)))];
    const shown = selected.findLast(differs) ?? copies.at(-1);
    if (!shown) return;
    if (modes.length <= 1) this.#report(shown);
    else {
      const reason = `it is in the archive more than once, and should be ${modes[0]} in one place but ${modes[1]} in another`;
      this.#fail("change the mode of", shown.path, "EINVAL", reason);
    }
  }

  #report(judged: Judged): void {
    const { path, before, after, rules } = judged;
    this.checked++;
    if (!differs(judged)) return;
    this.differences.push({ path, before, after, rules });
    const message = `${quoteIfNeeded(path || ".")} has an ACL in the archive, which stays: an unpacker that restores it may undo the fix`;
    if (judged.entry.hasAcl) this.#settings.onWarning?.({ kind: "acl", path, message });
  }

  #skip(reason: SkipReason): undefined {
    this.#settings.job.onSkip?.(reason);
  }

  #fail(action: string, path: string, code: string, reason: string): undefined {
    const { archive, failures } = this.#settings;
    failures.addError(fileError(action, join(archive, path), systemError(code, reason)));
  }
}
