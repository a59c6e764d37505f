// Watching a job's entries for signs that it does not cover what the user meant it to.
import { type Adapter, join, quoteIfNeeded, type WalkEntry } from "../../fs/index.ts";
import { nameOf } from "../../internal/relative-paths.ts";
import type { RuleSet } from "../../rules/index.ts";
import { hasRulesAt, holdsRules, RULES_FILES } from "../config/other-rules.ts";
import type { Warning } from "./warning.ts";

export interface Scope {
  readonly root: string;
  readonly adapter: Adapter;
  readonly ruleSet: RuleSet;
  /** Those that the job is limited to, relative to the root. */
  readonly paths: Iterable<string>;
  readonly onWarning: (warning: Warning) => void;
}

/** The names that look like archives. A name is enough to go by, since this only leads to a warning. */
const ARCHIVE_NAME = /\.(tar|tar\.gz|tgz|zip|jar|whl)$/i;

/** The root's own rules are most likely the ones in use. Those of installed packages are not for this project. */
function mayBeOtherRules(path: string): boolean {
  return RULES_FILES.includes(nameOf(path)) && path.includes("/") && !path.split("/").includes("node_modules");
}

export function linkWarning(path: string): Warning {
  const message = `${quoteIfNeeded(path)} is a link, so it was passed over: what it leads to was not checked under this name`;
  return { kind: "link", path, message };
}

/** Looks at a job's entries for reasons to warn. Give it only the entries that are not excluded. */
export class Lookout {
  readonly #scope: Scope;
  readonly #paths: ReadonlySet<string>;
  readonly #otherRules = new Set<string>();

  constructor(scope: Scope) {
    this.#scope = scope;
    this.#paths = new Set(scope.paths);
  }

  seeLink(path: string): void {
    if (this.#isNamed(path)) this.#scope.onWarning(linkWarning(path));
  }

  seeSubmodule(path: string): void {
    const message = `${quoteIfNeeded(path)} is a submodule, so it was passed over: run modebits inside it`;
    if (this.#isNamed(path)) this.#scope.onWarning({ kind: "link", path, message });
  }

  /** A regular file. Without its `entry`, it is read by its path if that is needed. */
  seeFile(path: string, entry?: WalkEntry): void {
    if (this.#paths.has(path) && ARCHIVE_NAME.test(path)) {
      const message = `${quoteIfNeeded(path)} is an archive, and only its own mode is checked; --archive looks inside it`;
      this.#scope.onWarning({ kind: "archive", path, message });
    }
    this.#lookForRules(path, entry);
  }

  /** Notes a directory that the job only passes through on its way to the paths that it is limited to. */
  passThrough(directory: string): void {
    if (directory !== "") for (const name of RULES_FILES) this.#lookForRules(`${directory}/${name}`);
  }

  #isNamed(path: string): boolean {
    return this.#paths.has(path) || this.#scope.ruleSet.namesExactly(path);
  }

  #lookForRules(path: string, entry?: WalkEntry): void {
    const { root, adapter, ruleSet, onWarning } = this.#scope;
    if (!mayBeOtherRules(path) || this.#otherRules.has(path)) return;
    if (ruleSet.isExcluded({ relativePath: path, isDirectory: false })) return;
    const hasRules = entry
      ? holdsRules(entry.name, (position, length) => entry.read(position, length))
      : hasRulesAt(join(root, path), adapter);
    if (!hasRules) return;
    this.#otherRules.add(path);
    const message = `the rules in ${quoteIfNeeded(path)} are not used here: run modebits in that folder too, and exclude it here`;
    onWarning({ kind: "rules", path, message });
  }
}
