// What a manifest asks of a tree, ticked off as a walk finds it.
import { type ModeChange, quote, type WalkEntry } from "../../../fs/index.ts";
import { showSome } from "../../../internal/quote.ts";
import { ancestorsOf } from "../../../internal/relative-paths.ts";
import { fileType, type Mode } from "../../../mode/index.ts";
import type { Report } from "../../report.ts";
import { rulesWarning } from "../../warnings/about-rules.ts";
import type { Manifest, SavedEntry } from "./read.ts";

function isAtOrBelow(path: string, others: ReadonlySet<string>): boolean {
  return others.size > 0 && [path, ...ancestorsOf(path)].some((above) => others.has(above));
}

export class Checklist {
  readonly #report: Report<ModeChange>;
  /** The entries that have not been found yet. */
  readonly #open = new Map<string, SavedEntry>();
  /** Those of them that are there, but with another type. */
  readonly #mistyped = new Set<string>();
  readonly #unreachable = new Set<string>();

  /** Also warns of what the manifest says that a restore does not look at. */
  constructor(manifest: Manifest, report: Report<ModeChange>) {
    this.#report = report;
    const ignoring = new Set<string>();
    for (const [path, { ignoresBelow }] of manifest.entries) if (ignoresBelow) ignoring.add(path);
    for (const [path, entry] of manifest.entries) {
      if (ignoring.size > 0 && [...ancestorsOf(path)].some((above) => ignoring.has(above))) report.skip("excluded");
      else if (entry.type === "symlink") report.skip("passedOver");
      else this.#open.set(path, entry);
    }
    const { hasOwners, unknownKeys } = manifest;
    if (hasOwners)
      report.warn({ kind: "owners", path: "", message: "the manifest has owners, which are not compared" });
    if (unknownKeys.size === 0) return;
    const keys = showSome([...unknownKeys]);
    report.warn(rulesWarning(`the manifest has keywords that are not known, and are passed over: ${keys}`));
  }

  /** The paths that are still to be found. */
  get paths(): Iterable<string> {
    return this.#open.keys();
  }

  /** Gives the mode that an entry should have, if the manifest asks for one. */
  tick({ relativePath, stat, mode }: WalkEntry): ModeChange | undefined {
    const [type, listed] = [fileType(stat.mode), this.#open.get(relativePath)];
    if (!listed) return undefined;
    if (!listed.isUnchanged && (type === "symlink" || (listed.type ?? type) !== type)) {
      this.#mistyped.add(relativePath);
      return undefined;
    }
    this.#open.delete(relativePath);
    if (!listed.isUnchanged && listed.mode !== undefined) {
      return { path: relativePath, before: mode as Mode, after: listed.mode as Mode };
    }
    this.#report.skip("passedOver");
    return undefined;
  }

  noteUnreachable(relativePath: string): void {
    this.#unreachable.add(relativePath);
  }

  /** Gives the missing entries, sorted. What could not be looked for is not known to be missing. */
  finish(): { missing: string[] } {
    const excused = new Set(this.#unreachable);
    for (const [path, { isOptional, mayBePattern }] of this.#open) {
      if (this.#mistyped.has(path)) continue;
      if (isOptional) excused.add(path);
      // Other tools write a `*` in a real name unescaped too, so this waits until no file has turned out to have the name.
      if (!mayBePattern || isAtOrBelow(path, this.#unreachable)) continue;
      const message = `${quote(path)} in the manifest was taken as a name, and not as a pattern; a rules file can have patterns`;
      this.#report.warn(rulesWarning(message, path));
    }
    return { missing: [...this.#open.keys()].filter((path) => !isAtOrBelow(path, excused)).sort() };
  }
}
