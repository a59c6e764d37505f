// What a manifest asks of a tree, ticked off as a walk finds it.
import { type EntryChange, ownersOf, quote, refusesSetId, type WalkEntry } from "../../../fs/index.ts";
import { type AskedOwners, changeOwners } from "../../../internal/owners.ts";
import { PathList } from "../../../internal/path-list.ts";
import { showSome } from "../../../internal/quote.ts";
import { parentOf } from "../../../internal/relative-paths.ts";
import { fileType, type Mode } from "../../../mode/index.ts";
import { systemAccounts, toIds } from "../../owners/accounts.ts";
import type { Report } from "../../report.ts";
import { rulesWarning } from "../../warnings/about-rules.ts";
import type { SavedOwners } from "./owners.ts";
import type { Manifest, SavedEntry } from "./read.ts";

export class Checklist {
  readonly #report: Report<EntryChange>;
  /** The entries that have not been found yet. */
  readonly #open = new Map<string, SavedEntry>();
  /** Those of them that are there, but with another type. */
  readonly #mistyped = new Set<string>();
  readonly #unreachable = new Set<string>();
  readonly #accounts = systemAccounts();
  readonly #isCheck: boolean;

  /** Refuses a name that no user or group has, and warns of what the manifest says that a restore does not look at. */
  constructor(
    manifest: Manifest,
    report: Report<EntryChange>,
    job: { readonly isCheck: boolean; readonly withOwners: boolean },
  ) {
    this.#report = report;
    this.#isCheck = job.isCheck;
    const ignoring = new PathList(
      [...manifest.entries].flatMap(([path, { ignoresBelow }]) => (ignoresBelow ? [path] : [])),
    );
    for (const [path, entry] of manifest.entries) {
      if (path !== "" && ignoring.hasAtOrAbove(parentOf(path))) report.skip("excluded");
      else if (entry.type === "symlink") report.skip("passedOver");
      else this.#open.set(path, entry);
    }
    for (const { owners } of this.#open.values()) if (owners) this.#toIds(owners);
    const { hasOwners, unknownKeys } = manifest;
    if (job.withOwners && !hasOwners)
      report.warn(rulesWarning("the manifest has no owners to restore: save it with --owners"));
    if (hasOwners && !job.withOwners)
      report.warn({ kind: "owners", path: "", message: "the manifest has owners, which are not compared" });
    if (unknownKeys.size === 0) return;
    const keys = showSome([...unknownKeys]);
    report.warn(rulesWarning(`the manifest has keywords that are not known, and are passed over: ${keys}`));
  }

  /** The paths that are still to be found. */
  get paths(): Iterable<string> {
    return this.#open.keys();
  }

  /** Gives the mode and the owners that an entry should have, if the manifest asks for any. */
  tick(entry: WalkEntry): EntryChange | undefined {
    const { relativePath, stat } = entry;
    const [type, listed] = [fileType(stat.mode), this.#open.get(relativePath)];
    if (!listed) return undefined;
    if (!listed.isUnchanged && (type === "symlink" || (listed.type ?? type) !== type)) {
      this.#mistyped.add(relativePath);
      return undefined;
    }
    this.#open.delete(relativePath);
    const asksSomething = (listed.mode ?? listed.owners?.uid ?? listed.owners?.gid) !== undefined;
    if (!listed.isUnchanged && asksSomething) return this.#compare(entry, listed);
    this.#report.skip("passedOver");
    return undefined;
  }

  #compare(entry: WalkEntry, listed: SavedEntry): EntryChange | undefined {
    const { relativePath: path, mode } = entry;
    const change = { path, before: mode as Mode, after: (listed.mode ?? mode) as Mode };
    const owners = listed.owners && changeOwners(ownersOf(entry.stat), this.#toIds(listed.owners));
    if (!owners) return change;
    const allowsSetId = this.#isCheck || listed.mode !== undefined || entry.isDirectory;
    return !allowsSetId && refusesSetId(entry, mode) ? undefined : { ...change, owners };
  }

  #toIds(owners: SavedOwners): AskedOwners {
    return toIds(owners, this.#accounts, "the manifest", "INVALID_MANIFEST");
  }

  noteUnreachable(relativePath: string): void {
    this.#unreachable.add(relativePath);
  }

  /** Gives the missing entries, sorted. What could not be looked for is not known to be missing. */
  finish(): { missing: string[] } {
    const unreachable = new PathList(this.#unreachable);
    const optional: string[] = [];
    for (const [path, { isOptional, mayBePattern }] of this.#open) {
      if (this.#mistyped.has(path)) continue;
      if (isOptional) optional.push(path);
      // Other tools write a `*` in a real name unescaped too, so this waits until no file has turned out to have the name.
      if (!mayBePattern || unreachable.hasAtOrAbove(path)) continue;
      const message = `${quote(path)} in the manifest was taken as a name, and not as a pattern; a rules file can have patterns`;
      this.#report.warn(rulesWarning(message, path));
    }
    const excused = new PathList([...this.#unreachable, ...optional]);
    return { missing: [...this.#open.keys()].filter((path) => !excused.hasAtOrAbove(path)).sort() };
  }
}
