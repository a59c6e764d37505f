// The built-in checks on a target that lists its entries. Most entries are settled at once. The few that need evidence
// from other files wait, so that those files are read once for all of them.
import { lazy } from "../internal/memo.ts";
import { PathList } from "../internal/path-list.ts";
import { type FileType, type Mode, OWNER_EXECUTE } from "../mode/index.ts";
import {
  type FileContent,
  findPurposes,
  isPrivileged,
  type Selection,
  type Subject,
  type Surroundings,
} from "../rules/index.ts";
import { Inspector, type Ruled } from "./inspector.ts";
import type { RulesJob } from "./job.ts";
import type { Judge, Judged } from "./judge.ts";
import { isSelected, type Report } from "./report.ts";
import type { Context, ListedEntry } from "./target.ts";

type Waiting<Listed> = Ruled & { readonly entry: Listed };

/** The entry that holds a hard link's file; or any other entry itself. */
const fileOf = <Listed extends ListedEntry>(entry: Listed): Listed => entry.names?.[0] ?? entry;

/** Unless a rule sets it, a hard link keeps the mode that its own entry holds. */
function withOwnMode(name: Waiting<ListedEntry>): Ruled {
  const mode = name.entry.mode as Mode;
  return isSelected(name.finding) ? name : { ...name, finding: { ...name.finding, before: mode, after: mode } };
}

/** Gives a test for the entries that `isWanted` holds for, their hard links, and the folders above any of those. */
function guarding<Listed extends ListedEntry>(
  entries: readonly Listed[],
  prefix: string,
  isWanted: (entry: Listed) => boolean,
): (subject: Subject) => boolean {
  const guarded = lazy(() => {
    const files = new Set(entries.filter(isWanted).map(fileOf));
    return new PathList(entries.filter((entry) => files.has(fileOf(entry))).map(({ path }) => prefix + path));
  });
  return ({ path }) => guarded().hasAtOrBelow(path);
}

export class Survey<Listed extends ListedEntry> {
  readonly inspector: Inspector;
  readonly #context: Context<Listed>;
  readonly #judge: Judge;
  readonly #onJudged: (entry: Listed, finding: Judged) => void;
  readonly #asking: Waiting<Listed>[] = [];
  /** The names of each file with hard links, by the entry that holds it. */
  readonly #linked = new Map<Listed, Waiting<Listed>[]>();
  #purposeOf: Surroundings["purposeOf"] = () => undefined;
  #cleared: ReadonlySet<string> | undefined;

  constructor(
    job: RulesJob,
    judge: Judge,
    report: Report,
    context: Context<Listed>,
    entries: readonly Listed[],
    onJudged: (entry: Listed, finding: Judged) => void,
  ) {
    this.#context = context;
    this.#judge = judge;
    this.#onJudged = onJudged;
    this.inspector = new Inspector(job, judge.config.checks, report, {
      setting: context.setting,
      top: context.top ?? "",
      isDebianPackage: context.isDebianPackage,
      purposeOf: (subject) => this.#purposeOf(subject),
      isCleared: ({ path }) => this.#cleared?.has(path.slice(context.prefix.length)) ?? false,
      guardsSecret: guarding(entries, context.prefix, (entry) => context.isSecret?.(entry) ?? false),
      guardsPrivilege: guarding(
        entries,
        context.prefix,
        (entry) => entry.type !== "directory" && isPrivileged(this.#toSubject(entry), entry.mode),
      ),
    });
  }

  add(entry: Listed, selection: Selection, content: FileContent | undefined, finding: Judged): void {
    const ruled = { entry, subject: this.#toSubject(entry, content), selection, finding };
    const isAsking = !finding.unsettled && this.inspector.asksPurpose(ruled);
    if (isAsking) this.#asking.push(ruled);
    if (finding.unsettled) this.#onJudged(entry, finding);
    else if (entry.names) {
      const names = this.#linked.get(fileOf(entry)) ?? [];
      this.#linked.set(fileOf(entry), names);
      names.push(ruled);
    } else if (!isAsking) this.#onJudged(entry, this.inspector.inspectOne(ruled));
  }

  async finish(): Promise<void> {
    if (this.#asking.length > 0) {
      [this.#cleared, this.#purposeOf] = await Promise.all([this.#context.listCleared?.(), this.#gatherEvidence()]);
    }
    for (const ruled of this.#asking) {
      if (!ruled.entry.names) this.#onJudged(ruled.entry, this.inspector.inspectOne(ruled));
    }
    for (const names of this.#linked.values()) this.#settleLinks(names);
    this.inspector.inspectStart(this.#context.startFaults ?? []);
  }

  async #gatherEvidence(): Promise<Surroundings["purposeOf"]> {
    const { setting, prefix, readKinds, readTexts } = this.#context;
    const files = (await this.#context.listAll()).filter(({ type }) => type === "file");
    const isExecutable = ({ path, mode }: Listed, content: FileContent): boolean => {
      const left = path.startsWith(prefix) ? this.#judge.foresee(path.slice(prefix.length), mode, content) : mode;
      return (left & OWNER_EXECUTE) !== 0;
    };
    const subjects = this.#asking.map(({ subject }) => subject);
    return findPurposes(subjects, { setting, files, isExecutable, readKinds, readTexts });
  }

  #settleLinks(names: readonly Waiting<Listed>[]): void {
    // Unpackers do not agree on which mode holds if a hard link's differs from its file's, so no remedy is sure to be safe.
    const { entry } = names[0] as Waiting<Listed>;
    const findings = entry.names?.some(({ mode }) => mode !== entry.mode)
      ? names.flatMap((name) => this.inspector.inspect([withOwnMode(name)], true))
      : this.inspector.inspect(names);
    for (const [index, name] of names.entries()) this.#onJudged(name.entry, findings[index] as Judged);
  }

  #toSubject({ path, type, gid, names }: Listed, content?: FileContent): Subject {
    return {
      path: this.#context.prefix + path,
      type: type as FileType,
      content,
      gid,
      hasOtherNames: names !== undefined,
    };
  }
}
