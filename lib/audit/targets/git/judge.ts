// What the rules want of the entries of git's index. Git keeps one bit of a mode, so an entry is 644 or 755.
import { type ErrorCollector, fileError, join, systemError } from "../../../fs/index.ts";
import type { Mode } from "../../../mode/index.ts";
import { type ContentKind, describeUnsettled, type RuleSet, type Subject } from "../../../rules/index.ts";
import type { Difference, RulesJob } from "../../result.ts";
import type { Git } from "./program/git.ts";
import { readContents } from "./read/content.ts";
import type { IndexEntry } from "./read/entries.ts";
import { findPlaceholders } from "./read/placeholders.ts";

/** An entry that has been judged. It is right if `after` is the same as `before`. */
export interface Judged extends Difference {
  readonly gitPath: string;
}

export const EXECUTABLE = 0o755 as Mode;
const NOT_EXECUTABLE = 0o644 as Mode;
export const OWNER_EXECUTE = 0o100;

const UNMERGED = "it is unmerged; resolve the conflict, and stage it with git add";
const BLOB_MISSING = "this repository lacks it, as a partial clone may; check the file out, or exclude it";

function toSubject({ path, isExecutable }: IndexEntry): Subject {
  const mode = isExecutable ? EXECUTABLE : NOT_EXECUTABLE;
  return { relativePath: path, isDirectory: false, isRegularFile: true, mode };
}

/** The mode that git would record. */
function toGitMode(mode: number): Mode {
  return mode & OWNER_EXECUTE ? EXECUTABLE : NOT_EXECUTABLE;
}

export class IndexJudge {
  readonly #git: Git;
  readonly #ruleSet: RuleSet;
  readonly #failures: ErrorCollector;
  readonly #onSkip: RulesJob["onSkip"];

  constructor(git: Git, ruleSet: RuleSet, failures: ErrorCollector, onSkip?: RulesJob["onSkip"]) {
    this.#git = git;
    this.#ruleSet = ruleSet;
    this.#failures = failures;
    this.#onSkip = onSkip;
  }

  /** The verdict on each entry that is neither skipped nor a failure. */
  async judgeAll(entries: readonly IndexEntry[]): Promise<Judged[]> {
    const byPath: IndexEntry[] = [];
    const byContent: IndexEntry[] = [];
    for (const entry of entries) {
      if (this.#admit(entry)) (this.#ruleSet.needsContent(toSubject(entry)) ? byContent : byPath).push(entry);
    }
    const placeholders = await findPlaceholders(this.#git, byContent);
    const readable = byContent.filter((entry) => !placeholders.has(entry));
    const kinds = await this.#readKinds(readable);
    return [
      ...byPath.map((entry) => this.#judge(entry, undefined)),
      ...Array.from(placeholders, (entry) => this.#judgePlaceholder(entry)),
      ...readable.map((entry) =>
        kinds.has(entry.objectId) ? this.#judge(entry, kinds.get(entry.objectId)) : undefined,
      ),
    ].filter((judged) => judged !== undefined);
  }

  /** Whether an entry is a file to judge. Any other is reported here. */
  #admit(entry: IndexEntry): boolean {
    if (entry.type === "deleted") return false;
    if (this.#ruleSet.isExcluded({ relativePath: entry.path, isDirectory: entry.type === "submodule" })) {
      this.#onSkip?.("excluded");
      return false;
    }
    if (entry.type === "unmerged") this.#fail("check", entry, systemError("EINVAL", UNMERGED));
    if (entry.type === "link" || entry.type === "submodule") this.#onSkip?.("passed over");
    return entry.type === "file";
  }

  async #readKinds(entries: readonly IndexEntry[]): Promise<ReadonlyMap<string, ContentKind>> {
    const { kinds, missing } = await readContents(
      this.#git,
      entries.map(({ objectId }) => objectId),
    );
    const lacking = entries.find(({ objectId }) => objectId === missing);
    if (lacking) {
      const others = entries.filter(({ objectId }) => !kinds.has(objectId)).length - 1;
      const advice = others > 0 ? `; reading stopped there, with ${others} more unchecked` : "";
      this.#fail("read the staged content of", lacking, systemError("ENOENT", BLOB_MISSING), advice);
    }
    return kinds;
  }

  /** Rules about content pass over a placeholder, so it counts as judged only if another rule selects it. */
  #judgePlaceholder(entry: IndexEntry): Judged | undefined {
    this.#onSkip?.("passed over");
    const judged = this.#judge(entry, undefined);
    return judged?.rules.length ? judged : undefined;
  }

  #judge(entry: IndexEntry, kind: ContentKind | undefined): Judged | undefined {
    const subject = toSubject(entry);
    const { wanted, rules } = this.#ruleSet.judgeAs(subject, kind);
    const [before, after] = [subject.mode as Mode, toGitMode(wanted)];
    // The next check starts from the mode that git has kept, and not from the one that the rules made.
    const again = after === before ? after : toGitMode(this.#ruleSet.judgeAs({ ...subject, mode: after }, kind).wanted);
    if (again === after) return { path: entry.path, before, after, rules, gitPath: entry.gitPath };
    this.#fail("change the mode of", entry, systemError("EINVAL", describeUnsettled(after, again)));
    return undefined;
  }

  #fail(action: string, { path }: IndexEntry, cause: Error, advice?: string): void {
    this.#failures.addError(fileError(action, join(this.#git.root, path), cause, advice));
  }
}
