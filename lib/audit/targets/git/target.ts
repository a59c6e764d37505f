// Git's index as a target. Git keeps one bit of a mode, so an entry is 644 or 755.
import {
  BOOLEAN,
  checkFileOptions,
  LIST,
  type PathInput,
  pathsWithin,
  resolveSystem,
  toPath,
  WALK_OPTIONS,
  walkSettings,
} from "../../../fs/index.ts";
import { lazy } from "../../../internal/memo.ts";
import type { RulesConfig } from "../../../rules/index.ts";
import { ListAudit } from "../../audit.ts";
import { chooseAction, JUDGE_OPTIONS } from "../../job.ts";
import type { RulesResult } from "../../result.ts";
import type { Target } from "../../target.ts";
import type { RulesOptions } from "../disk/check.ts";
import { openContext } from "./context.ts";
import { openRepository } from "./program/repository.ts";
import { type KnownBlobs, readContents } from "./read/content.ts";
import { type IndexEntry, listOnDemand, toGitMode } from "./read/entries.ts";
import { selectEntries } from "./read/select.ts";
import { listUnfinished } from "./read/unfinished.ts";
import { findPowerlessRules } from "./warnings.ts";
import { findObstacle, writeIndex } from "./write/index-modes.ts";
import { repairWorkingFiles } from "./write/working-files.ts";

export { tryOpenRepository } from "./program/repository.ts";

/** The options of `checkGit` and `fixGit`. */
export interface GitOptions extends Omit<RulesOptions, "preserveRoot"> {
  /** Limits the job to these tracked files and folders. They are absolute, or relative to the root. */
  readonly paths?: readonly PathInput[] | undefined;
  /** Limits the job to the entries that differ from `HEAD`, which are those that the next commit changes. */
  readonly staged?: boolean | undefined;
}

const ADVICE = "; the index is fixed, but git add would undo that until this is too";

export async function auditIndex(
  input: PathInput,
  config: RulesConfig | undefined,
  options: GitOptions,
  writes: boolean,
): Promise<RulesResult> {
  checkFileOptions(options, { ...WALK_OPTIONS, ...JUDGE_OPTIONS, paths: LIST, staged: BOOLEAN, dryRun: BOOLEAN });
  const { staged = false, signal, requireGuarantee } = options;
  const [root, action, { adapter }] = [toPath(input), chooseAction(writes, options), resolveSystem(options.adapter)];
  const paths = options.paths && pathsWithin(root, options.paths, adapter);
  const scope = { root, paths, isPartial: staged, adapter };
  const audit = new ListAudit({ ...scope, options, action, config, asStored: toGitMode });
  const { report } = audit;
  if (config) findPowerlessRules(config).forEach(report.warn);

  const repository = await openRepository(root, signal);
  // A file on Windows has no execute bit.
  const hasWorkingModes = adapter.platform !== "win32";
  const settings = lazy(() => walkSettings({ adapter: options.adapter, requireGuarantee, preserveRoot: false }, true));
  const listings = listOnDemand(repository.git);
  const known: KnownBlobs = new Map();
  const target: Target<IndexEntry> = {
    list: () => selectEntries(listings, staged, paths, report),
    context: () => openContext(repository, listings, known, staged || paths !== undefined),
    accounts: () => "git",
    read: (files) => readContents(repository.git, files, known, report),
    listUnfinished: async () =>
      hasWorkingModes ? listUnfinished(repository.git, await listings.staged(), adapter) : [],
    async prepare(changes) {
      if (changes.length === 0) return undefined;
      // `settings` throws if `requireGuarantee` cannot be met. Without the guarantee, root may be refused the working files.
      if (hasWorkingModes && !settings().backend.hasGuarantee) {
        const failed = await repairWorkingFiles(repository.git, changes, settings(), "dry-run");
        const refused = failed.find(({ code }) => code === "EPERM");
        if (refused) return { cause: refused.cause as Error };
      }
      return findObstacle(repository, changes);
    },
    async apply(changes) {
      // The signal does not stop a write, since the index and the working files must end up alike.
      const git = repository.git.withoutSignal();
      const { made, cause } = await writeIndex({ ...repository, git }, changes);
      if (hasWorkingModes && made.length > 0) {
        for (const failure of await repairWorkingFiles(git, made, settings(), "fix", report.warn)) {
          report.fail("change the working file", failure.relativePath ?? "", failure.cause, ADVICE);
        }
      }
      return cause && { cause, changed: made.map(({ entry }) => entry) };
    },
  };
  return audit.run([target]);
}
