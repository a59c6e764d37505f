// What the rules want of each entry, on every target.
import type { AskedOwners } from "../internal/owners.ts";
import type { Mode } from "../mode/index.ts";
import {
  checkConfig,
  type FileContent,
  hasOwners,
  type OwnersVerdict,
  type ReadBytes,
  RuleSet,
  type RulesConfig,
  type Selection,
  toList,
  type Verdict,
} from "../rules/index.ts";
import type { RulesJob } from "./job.ts";
import { type Accounts, toIds } from "./owners/accounts.ts";
import type { Report } from "./report.ts";
import type { Difference, RulesResult } from "./result.ts";
import type { Entry } from "./target.ts";
import { findSlips, nameRule, unusedWarning } from "./warnings/about-rules.ts";
import { Lookout } from "./warnings/lookout.ts";

export interface Judged extends Difference {
  /** If the rules would change the mode yet again, a clause that says so. The entry is then a failure. */
  readonly unsettled?: string;
}

/** The config that a job goes by. */
function chooseConfig({ config, isBorrowed, unchecked = [] }: RulesJob): RulesConfig {
  const given = config === undefined ? { checks: true } : checkConfig(config);
  // The `exclude` of rules for git names what git ignores, such as `dist`, which is just what an archive holds.
  if (isBorrowed) return { rules: given.rules, checks: given.checks ?? true };
  return given.rules?.length ? given : { ...given, exclude: [...toList(given.exclude), ...unchecked] };
}

export class Judge {
  readonly config: RulesConfig;
  /** Whether any rule has an owner or a group. */
  readonly hasOwners: boolean;
  readonly #job: RulesJob;
  readonly #report: Report;
  readonly #ruleSet: RuleSet;
  readonly #lookout: Lookout;
  readonly #ids = new Map<OwnersVerdict, AskedOwners>();
  #accounts: Accounts | undefined;
  #seesEveryName: boolean;

  /** Checks the rules, and gives the warnings about them that need no entry. */
  constructor(job: RulesJob, report: Report) {
    const config = chooseConfig(job);
    this.config = config;
    this.hasOwners = config.rules?.some(hasOwners) ?? false;
    this.#job = job;
    this.#report = report;
    this.#ruleSet = new RuleSet(config, job.asStored);
    this.#lookout = new Lookout(job, this.#ruleSet, report.warn);
    this.#seesEveryName = !job.paths && !job.isPartial && !job.isBorrowed;
    findSlips(config).forEach(report.warn);
  }

  /** Looks up the name in every rule, so that one that is not known is refused before any write. */
  useAccounts(accounts: Accounts): void {
    this.#accounts = accounts;
    this.#ids.clear();
    for (const [index, { owner, group }] of (this.config.rules ?? []).entries()) {
      toIds({ uid: owner, gid: group }, accounts, nameRule(this.config, index), "INVALID_RULES");
    }
  }

  /** The owners that a verdict asks for, as numbers. It is for after `useAccounts`. */
  idsOf(verdict: OwnersVerdict): AskedOwners {
    const ids =
      this.#ids.get(verdict) ?? toIds(verdict.asked, this.#accounts as Accounts, "the rules", "INVALID_RULES");
    this.#ids.set(verdict, ids);
    return ids;
  }

  /** A link has no mode to judge, but in an archive it has owners. */
  judgeLink({ path, mode }: Entry): Verdict | undefined {
    return this.hasOwners ? this.#ruleSet.select(path, "symlink").judge(mode, undefined) : undefined;
  }

  /** Whether `exclude` leaves the entry out. If so, it is counted. */
  excludes({ path, type }: Entry): boolean {
    const isExcluded = this.#ruleSet.isExcluded(path, type === "directory" || type === "submodule");
    if (isExcluded) this.#report.skip("excluded");
    return isExcluded;
  }

  /** The rules for an entry that is not excluded, or `undefined` if it is passed over. `read` gives its bytes. */
  select(entry: Entry, read?: ReadBytes): Selection | undefined {
    const { path, type } = entry;
    this.#lookout.see(entry, read);
    if (type !== "symlink" && type !== "submodule") return this.#ruleSet.select(path, type);
    this.#report.skip("passedOver");
    return undefined;
  }

  judge(path: string, mode: number, selection: Selection, kind: FileContent | undefined): Judged {
    const { wanted, rules, reason, unsettled } = selection.judge(mode, kind);
    const [before, after] = [mode as Mode, wanted as Mode];
    if (unsettled) return { path, before, after, rules, unsettled };
    return this.#job.options.explain ? { path, before, after, rules, reason } : { path, before, after, rules };
  }

  /** The mode that the rules leave a file, for one that may lie outside the job. */
  foresee(path: string, mode: number, content: FileContent): number {
    if (!this.config.rules?.length || this.#ruleSet.isExcluded(path, false)) return mode;
    return this.#ruleSet.select(path, "file").judge(mode, content).wanted;
  }

  /** Notes that a failure has hidden some names, which a pattern may have matched. */
  noteUnseen(): void {
    this.#seesEveryName = false;
  }

  /** Gives the warnings that had to wait for every entry, and the patterns that matched nothing. */
  finish(): Pick<RulesResult, "unused"> {
    this.#lookout.finish();
    const unused = this.#seesEveryName ? this.#ruleSet.unused : [];
    for (const pattern of unused) this.#report.warn(unusedWarning(pattern, this.config));
    return { unused };
  }
}
