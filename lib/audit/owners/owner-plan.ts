// The owners of a list's entries, as the rules and the check `large-id` want them. They are planned after the modes, since
// whether a change of hands is safe depends on the mode that the entry is left with.
import { findConflict, findSetIdRefusal, forEachInSlices, ownersOf, type Steps, systemError } from "../../fs/index.ts";
import { type AskedOwners, formatOwners, ID_KINDS, type IdKind, ownersAfter, ROOT } from "../../internal/owners.ts";
import { show } from "../../internal/quote.ts";
import type { FileType } from "../../mode/index.ts";
import { CheckSet, findLargeId, isPublic, LARGE_ID, type Subject, type Verdict } from "../../rules/index.ts";
import type { RulesJob } from "../job.ts";
import type { Judge } from "../judge.ts";
import type { Plan } from "../plan.ts";
import type { Report } from "../report.ts";
import type { Context, ListedEntry, NewOwners } from "../target.ts";
import type { NamingAccounts } from "./accounts.ts";

const toSubject = ({ path, type }: ListedEntry): Subject => ({ path, type: type as FileType });

export class OwnerPlan<Listed extends ListedEntry> {
  readonly #job: RulesJob;
  readonly #judge: Judge;
  readonly #report: Report;
  readonly #plan: Plan<Listed>;
  readonly #accounts: NamingAccounts;
  /** What the rules say of each entry that they give owners, or that may have a large id. */
  readonly #verdicts = new Map<Listed, Verdict | undefined>();
  /** What the rules ask of each entry. All the names of one file have the same. */
  readonly #asked = new Map<Listed, AskedOwners>();

  constructor(job: RulesJob, judge: Judge, report: Report, plan: Plan<Listed>, accounts: NamingAccounts) {
    this.#job = job;
    this.#judge = judge;
    this.#report = report;
    this.#plan = plan;
    this.#accounts = accounts;
  }

  /** Takes each entry that is not excluded. */
  add(entry: Listed, verdict: Verdict | undefined): void {
    if (verdict?.owners || findLargeId(ownersOf(entry), {})) this.#verdicts.set(entry, verdict);
  }

  /** `context` is there if the checks are on. */
  *finish(entries: readonly Listed[], context: Context<Listed> | undefined): Steps<void> {
    const { signal } = this.#job.options;
    yield* forEachInSlices(this.#verdicts, signal, ([entry, verdict]) => {
      if (verdict?.owners && !this.#asked.has(entry)) this.#followRules(entry.names ?? [entry]);
    });
    if (context) yield* this.#checkIds(entries, context);
  }

  /** A hard link's header has owners too, and some unpackers apply those. So all the names of a file change together. */
  #followRules(names: readonly Listed[]): void {
    const wishes = names.flatMap((entry) => {
      const owners = this.#verdicts.get(entry)?.owners;
      return owners ? [{ entry, path: entry.path, ...owners, ids: this.#judge.idsOf(owners) }] : [];
    });
    const askingFor = (kind: IdKind): typeof wishes => wishes.filter(({ ids }) => ids[kind] !== undefined);
    const asked = { uid: askingFor("uid")[0]?.ids.uid, gid: askingFor("gid")[0]?.ids.gid };
    for (const entry of names) this.#asked.set(entry, asked);
    for (const kind of ID_KINDS) {
      const conflict = findConflict(askingFor(kind), ({ ids }) => `have the ${kind} ${ids[kind]}`);
      if (!conflict) continue;
      for (const wish of askingFor(kind)) this.#fail(wish.entry, "EINVAL", conflict(wish));
      return;
    }
    const reasons = this.#job.options.explain ? [...new Set(wishes.flatMap((wish) => wish.reasons))] : [];
    const allowsSetId = wishes.some((wish) => wish.allowsSetId);
    for (const entry of names) {
      if (this.#findChange(entry, asked) && this.#mayChange(entry, asked, allowsSetId))
        this.#change(entry, asked, reasons);
    }
  }

  /** If the entry must keep its owners, this reports the reason. */
  #mayChange(entry: Listed, asked: AskedOwners, allowsSetId: boolean): boolean {
    const after = this.#plan.modeAfter(entry);
    if (this.#job.isBorrowed && (asked.uid || asked.gid || !isPublic(toSubject(entry), after))) {
      const owners = formatOwners(ownersAfter(ownersOf(entry), asked));
      const reason = `the rules for git would give it to ${owners}, and so change who can use it`;
      this.#report.addProblem({ check: "rules", path: entry.path, reason });
      this.#asked.set(entry, {});
      return false;
    }
    const refusal = this.#job.action !== "check" && !allowsSetId && findSetIdRefusal(entry.mode, after);
    if (refusal) this.#fail(entry, "ENOTSUP", refusal);
    return !refusal;
  }

  *#checkIds(entries: readonly Listed[], { setting, stripped = [] }: Context<Listed>): Steps<void> {
    const checks = new CheckSet(this.#judge.config.checks, setting, false);
    const found = [...this.#verdicts.keys()].flatMap((entry) => {
      const reason = findLargeId(ownersOf(entry), this.#asked.get(entry) ?? {});
      return reason && checks.covers(LARGE_ID, toSubject(entry)) ? [{ entry, reason }] : [];
    });
    if (found.length === 0) return;
    const isSafe = setting === "package" && this.#canAllGoToRoot(entries, stripped);
    yield* forEachInSlices(found, this.#job.options.signal, ({ entry, reason }) => {
      const { uid = ROOT, gid = ROOT } = this.#asked.get(entry) ?? {};
      if (isSafe) this.#change(entry, { uid, gid }, [reason], LARGE_ID.name);
      else this.#report.addProblem({ check: LARGE_ID.name, path: entry.path, reason });
    });
    for (const entry of isSafe ? stripped : []) this.#change(entry, { uid: ROOT, gid: ROOT });
  }

  /** With one owner and one group, the owners say only who packed the archive. */
  #canAllGoToRoot(entries: readonly Listed[], stripped: readonly Listed[]): boolean {
    const owners = new Set(
      entries.map((entry) => formatOwners(ownersAfter(ownersOf(entry), this.#asked.get(entry) ?? {}))),
    );
    return (
      owners.size === 1 &&
      [...entries, ...stripped].every((entry) => isPublic(toSubject(entry), this.#plan.modeAfter(entry)))
    );
  }

  /** Unpackers go by the name before the number. So the name beside a number that is right may still be wrong. */
  #isMisnamed({ ownerNames }: Listed, kind: IdKind, id: number): boolean {
    const name = ownerNames?.[kind];
    if (!name) return false;
    const named = this.#accounts.idOf(kind, name);
    return named === undefined ? this.#accounts.nameOf(kind, id) !== undefined : named !== id;
  }

  #findChange(entry: Listed, asked: AskedOwners): NewOwners | undefined {
    const changes = ID_KINDS.flatMap((kind) => {
      const id = asked[kind];
      if (id === undefined || (id === entry[kind] && !this.#isMisnamed(entry, kind, id))) return [];
      return [{ kind, id, name: this.#accounts.nameOf(kind, id) ?? "" }];
    });
    return changes.length > 0 ? changes : undefined;
  }

  /** Without `reasons`, the change is not reported. That is for an entry that has no path below the root. */
  #change(entry: Listed, asked: AskedOwners, reasons?: readonly string[], check?: typeof LARGE_ID.name): void {
    const change = this.#findChange(entry, asked);
    if (!change) return;
    this.#plan.addOwnersChange(entry, change);
    if (!reasons) return;
    const misnamed = change.filter(({ kind, id }) => id === entry[kind]);
    const allReasons = [
      ...reasons,
      ...misnamed.map(({ kind }) => `its ${kind} has the name ${show(entry.ownerNames?.[kind])}`),
    ];
    const owners = { before: ownersOf(entry), after: ownersAfter(ownersOf(entry), asked) };
    this.#plan.addOwnersDifference(entry, this.#verdicts.get(entry)?.rules ?? [], owners, allReasons, check);
  }

  #fail({ path }: Listed, code: string, reason: string): void {
    this.#report.fail("change the owners of", path, systemError(code, reason));
  }
}
