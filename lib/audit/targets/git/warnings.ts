// The warnings of a job on git's index.
import { ancestorsOf } from "../../../internal/relative-paths.ts";
import { type Rule, RuleSet, type RulesConfig } from "../../../rules/index.ts";
import { nameRule } from "../../warnings/about-rules.ts";
import { Lookout, type Scope } from "../../warnings/lookout.ts";
import { OWNER_EXECUTE } from "./judge.ts";
import type { IndexEntry } from "./read/entries.ts";

function canChangeExecuteBit({ mode: change, type }: Rule): boolean {
  const alone = new RuleSet({ rules: [{ mode: change }] });
  const changes = (mode: number): boolean => {
    const { wanted } = alone.judgeAs(
      { relativePath: "file", isDirectory: false, isRegularFile: true, mode },
      undefined,
    );
    return ((wanted ^ mode) & OWNER_EXECUTE) !== 0;
  };
  return type !== "directory" && [0o644, 0o755].some(changes);
}

export function warnOfPowerlessRules(config: RulesConfig, onWarning: Scope["onWarning"]): void {
  for (const [index, rule] of config.rules.entries()) {
    if (canChangeExecuteBit(rule)) continue;
    const message = `${nameRule(config, index)} does nothing in git, which keeps only a file's execute bit: check it on disk, with --no-git`;
    onWarning({ kind: "rules", path: "", message });
  }
}

/** `isPartial` says that `entries` are not all of the index, so that a rules file above one of them may not be listed. */
export function warnOfEntries(entries: readonly IndexEntry[], isPartial: boolean, scope: Scope): void {
  const lookout = new Lookout(scope);
  const directories = new Set<string>();
  for (const { path, type } of entries) {
    if (scope.ruleSet.isExcluded({ relativePath: path, isDirectory: type === "submodule" })) continue;
    if (type === "link") lookout.seeLink(path);
    if (type === "submodule") lookout.seeSubmodule(path);
    if (type === "file") lookout.seeFile(path);
    if (isPartial) for (const directory of ancestorsOf(path)) directories.add(directory);
  }
  for (const directory of directories) lookout.passThrough(directory);
}
