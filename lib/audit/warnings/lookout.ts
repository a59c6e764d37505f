// Watching a job's entries for signs that it does not cover what the user meant it to.
import { join, quoteIfNeeded, resolvePath } from "../../fs/index.ts";
import { ancestorsOf, nameOf } from "../../internal/relative-paths.ts";
import { hasArchiveName, type ReadBytes, type RuleSet } from "../../rules/index.ts";
import { type Origin, origins } from "../config/load.ts";
import { hasRulesAt, holdsRules, RULES_FILES } from "../config/other-rules.ts";
import type { RulesJob } from "../job.ts";
import type { Entry } from "../target.ts";
import { rulesWarning } from "./about-rules.ts";
import type { Warning } from "./warning.ts";

const PASSED_OVER = {
  symlink: "is a link, so it was passed over: what it leads to was not checked under this name",
  submodule: "is a submodule, so it was passed over: run modebits inside it",
};

export class Lookout {
  readonly #job: RulesJob;
  readonly #ruleSet: RuleSet;
  readonly #warn: (warning: Warning) => void;
  readonly #paths: ReadonlySet<string>;
  readonly #origin: Origin | undefined;
  /** The directories in which the rules files have been looked for by their paths. */
  readonly #searched = new Set<string>();
  readonly #otherRules = new Set<string>();
  readonly #innerArchives = new Set<string>();

  constructor(job: RulesJob, ruleSet: RuleSet, warn: (warning: Warning) => void) {
    this.#job = job;
    this.#ruleSet = ruleSet;
    this.#warn = warn;
    this.#paths = new Set(job.paths);
    this.#origin = job.config && origins.get(job.config);
    this.#origin?.warnings.forEach(warn);
    for (const path of this.#paths) this.#lookAbove(path);
  }

  /** Takes an entry that is not excluded. Without `read`, a file is read by its path if that is needed. */
  see({ path, type, isArchive }: Entry, read?: ReadBytes): void {
    if (isArchive) this.#innerArchives.add(path);
    if (this.#job.isPartial) this.#lookAbove(path);
    if (type === "symlink" || type === "submodule") {
      if (!this.#paths.has(path) && !this.#ruleSet.namesExactly(path)) return;
      this.#warn({ kind: "link", path, message: `${quoteIfNeeded(path)} ${PASSED_OVER[type]}` });
    } else if (type === "file") {
      if (path.includes(".json") && RULES_FILES.includes(nameOf(path))) this.#lookForRules(path, read);
      if (!this.#job.paths || !this.#paths.has(path) || !hasArchiveName(path)) return;
      const message = `${quoteIfNeeded(path)} is an archive, and only its own mode is checked; --archive looks inside it`;
      this.#warn({ kind: "archive", path, message });
    }
  }

  finish(): void {
    const [path] = this.#innerArchives;
    const { size } = this.#innerArchives;
    if (path === undefined) return;
    const message =
      size === 1
        ? `${quoteIfNeeded(path)} is an archive too, and the modes inside it were not checked`
        : `${quoteIfNeeded(path)} and ${size - 1} more are archives too, and the modes inside them were not checked`;
    this.#warn({ kind: "archive", path, message });
  }

  /** A job on a part of the tree does not list the rules files above that part. */
  #lookAbove(path: string): void {
    for (const directory of ancestorsOf(path)) {
      if (this.#searched.has(directory)) return;
      this.#searched.add(directory);
      for (const name of RULES_FILES) this.#lookForRules(directory ? `${directory}/${name}` : name);
    }
  }

  #lookForRules(path: string, read?: ReadBytes): void {
    const { root, adapter, config } = this.#job;
    const isAtRoot = !path.includes("/");
    // The root's own rules are most likely the ones that were given. Those of installed packages are not for this project.
    if (!adapter || (isAtRoot && config) || path.split("/").includes("node_modules")) return;
    if (this.#otherRules.has(path) || this.#ruleSet.isExcluded(path, false)) return;
    if (!(read ? holdsRules(nameOf(path), read) : hasRulesAt(join(root, path), adapter))) return;
    if (resolvePath(root, path) === this.#origin?.file) return;
    this.#otherRules.add(path);
    const advice = isAtRoot
      ? "get them with findRules, and pass them in"
      : "run modebits in that folder too, and exclude it here";
    this.#warn(rulesWarning(`the rules in ${quoteIfNeeded(path)} are not used here: ${advice}`, path));
  }
}
