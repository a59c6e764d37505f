// What a manifest asks of a tree, ticked off as a walk finds it.
import { type ModeChange, quote, type WalkEntry } from "../../../fs/index.ts";
import { PathList } from "../../../internal/path-list.ts";
import { showSome } from "../../../internal/quote.ts";
import { parentOf } from "../../../internal/relative-paths.ts";
import { fileType, type Mode } from "../../../mode/index.ts";
import type { Report } from "../../report.ts";
import { rulesWarning } from "../../warnings/about-rules.ts";
import type { Manifest, SavedEntry } from "./read.ts";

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
    const ignoring = new PathList(
      [...manifest.entries].flatMap(([path, { ignoresBelow }]) => (ignoresBelow ? [path] : [])),
    );
    for (const [path, entry] of manifest.entries) {
      if (path !== "" && ignoring.hasAtOrAbove(parentOf(path))) report.skip("excluded");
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
