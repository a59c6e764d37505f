// What a manifest asks of a tree, ticked off as a walk finds it.
import { quote, type WalkEntry } from "../../../fs/index.ts";
import { showSome } from "../../../internal/quote.ts";
import { ancestorsOf } from "../../../internal/relative-paths.ts";
import { fileType } from "../../../mode/index.ts";
import type { RulesJob } from "../../result.ts";
import type { WarningOptions } from "../../warnings/warning.ts";
import type { Manifest, SavedEntry } from "./read.ts";

function isAtOrBelow(path: string, others: ReadonlySet<string>): boolean {
  return others.size > 0 && [path, ...ancestorsOf(path)].some((above) => others.has(above));
}

export class Checklist {
  readonly #manifest: Manifest;
  readonly #onSkip: RulesJob["onSkip"];
  /** The entries that have not been found yet. */
  readonly #open = new Map<string, SavedEntry>();
  /** Those of them that are there, but with another type. */
  readonly #mistyped = new Set<string>();
  readonly #unreachable = new Set<string>();

  constructor(manifest: Manifest, onSkip: RulesJob["onSkip"]) {
    this.#manifest = manifest;
    this.#onSkip = onSkip;
    const ignoring = new Set([...manifest.entries].flatMap(([path, { ignoresBelow }]) => (ignoresBelow ? [path] : [])));
    for (const [path, entry] of manifest.entries) {
      if (ignoring.size > 0 && [...ancestorsOf(path)].some((above) => ignoring.has(above))) onSkip?.("excluded");
      else if (entry.type === "symlink") onSkip?.("passed over");
      else this.#open.set(path, entry);
    }
  }

  /** The paths that are still to be found. */
  get paths(): Iterable<string> {
    return this.#open.keys();
  }

  /** Sorted. What could not be looked for is not known to be missing, and what is optional may be absent. */
  get missing(): string[] {
    const absent = [...this.#open].filter(([path, { isOptional }]) => isOptional && !this.#mistyped.has(path));
    const excused = new Set([...this.#unreachable, ...absent.map(([path]) => path)]);
    return [...this.#open.keys()].filter((path) => !isAtOrBelow(path, excused)).sort();
  }

  /** Gives the mode that an entry should have, if the manifest asks for one. */
  tick({ relativePath, stat }: WalkEntry): number | undefined {
    const [type, listed] = [fileType(stat.mode), this.#open.get(relativePath)];
    if (!listed) return undefined;
    if (!listed.isUnchanged && (type === "symlink" || (listed.type ?? type) !== type)) {
      this.#mistyped.add(relativePath);
      return undefined;
    }
    this.#open.delete(relativePath);
    if (listed.isUnchanged || listed.mode === undefined) this.#onSkip?.("passed over");
    return listed.isUnchanged ? undefined : listed.mode;
  }

  noteUnreachable(relativePath: string): void {
    this.#unreachable.add(relativePath);
  }

  /** Warns of what the manifest says that a restore does not look at. */
  warnBefore({ onWarning }: WarningOptions): void {
    const { hasOwners, unknownKeys } = this.#manifest;
    if (hasOwners)
      onWarning?.({ kind: "owners", path: "", message: "the manifest has owners, which are not compared" });
    if (unknownKeys.size === 0) return;
    const message = `the manifest has keywords that are not known, and are passed over: ${showSome([...unknownKeys])}`;
    onWarning?.({ kind: "rules", path: "", message });
  }

  /**
   * Warns of names that may have been meant as patterns. Other tools write a `*` in a real name unescaped too, so this
   * waits until no file has turned out to have the name.
   */
  warnAfter({ onWarning }: WarningOptions): void {
    for (const [path, { mayBePattern }] of this.#open) {
      if (!mayBePattern || this.#mistyped.has(path) || isAtOrBelow(path, this.#unreachable)) continue;
      const message = `${quote(path)} in the manifest was taken as a name, and not as a pattern; a rules file can have patterns`;
      onWarning?.({ kind: "rules", path, message });
    }
  }
}
