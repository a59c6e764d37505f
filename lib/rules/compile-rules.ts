// The rules as a function, for entries that are not on a disk.
import { checkChoice, checkCount, isRecord, strict } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import { tidyPath } from "../internal/relative-paths.ts";
import { MODE_BITS, type Mode } from "../mode/index.ts";
import type { RulesConfig } from "./config/types.ts";
import { checkConfig } from "./config/validate.ts";
import { RuleSet } from "./rule-set.ts";

/** A file or a directory to ask the rules about. */
export interface RulesEntry {
  /** From the root, with `/` between names. A leading `./` or `/` and a trailing `/` make no difference. */
  readonly path: string;
  /** A regular file or a directory. Links have no mode to choose. */
  readonly type: "file" | "directory";
  /** The mode that it has before the rules apply, such as `0o644`. */
  readonly mode: number;
  /** A file's bytes. They are needed only if a rule with `content` or `shebang` could select it. */
  readonly contents?: Uint8Array | undefined;
}

function normalizePath(path: unknown): string {
  if (typeof path !== "string") fail("INVALID_INPUT", `Expected the path as text, not ${show(path)}`, path);
  if (path.split("/").includes("..")) {
    fail("INVALID_INPUT", `The path ${show(path)} has "..": write it from the root down`, path);
  }
  return tidyPath(path);
}

function checkEntry(entry: RulesEntry): RulesEntry {
  if (!isRecord(entry as unknown)) fail("INVALID_INPUT", `Expected { path, type, mode }, not ${show(entry)}`, entry);
  const { path, type, mode, contents } = entry;
  checkChoice("type", type, ["file", "directory"], "INVALID_INPUT");
  if (typeof mode !== "number" || (mode & MODE_BITS) !== mode) {
    fail(
      "INVALID_BITS",
      `Expected a mode from 0 to 0o7777, not ${show(mode)}; for an st_mode, use Mode.fromStat`,
      mode,
    );
  }
  return { path: normalizePath(path), type, mode, contents };
}

/**
 * Checks rules, and gives a function that says which mode an entry should have. It touches no file, so it can choose the
 * modes for an archive that you write yourself. An entry that is excluded, or that no rule selects, keeps its mode.
 * Only `rules` apply: the built-in checks need to see the whole archive.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compileRules } from "modebits/rules";
 *
 * const wanted = compileRules({ rules: [{ mode: "go-w" }, { content: ["script", "executable"], mode: "a+x" }] });
 * const contents = new TextEncoder().encode("#!/bin/sh\n");
 * assert.equal(wanted({ path: "bin/tool", type: "file", mode: 0o666, contents }), 0o755);
 * ```
 */
export function compileRules(config: RulesConfig): (entry: RulesEntry) => Mode {
  checkCount(arguments, 1);
  const ruleSet = new RuleSet(checkConfig(config));
  if (!config.rules?.length) {
    fail(
      "INVALID_RULES",
      "There are no rules to compile: for the checks, give the whole archive to fixArchive",
      config,
    );
  }
  return strict((entry: RulesEntry) => {
    const { path, type, mode, contents } = checkEntry(entry);
    if (ruleSet.isExcluded(path, type === "directory")) return mode as Mode;
    const selection = ruleSet.select(path, type);
    const kind = selection.detect?.((position, length) =>
      ArrayBuffer.isView(contents)
        ? contents.subarray(position, position + length)
        : fail("INVALID_INPUT", `A rule needs the content of ${show(entry.path)}: give its bytes as contents`, entry),
    );
    const { wanted, unsettled } = selection.judge(mode, kind);
    if (unsettled) fail("INVALID_RULES", `Cannot choose a mode for ${show(entry.path)}: ${unsettled}`, config);
    return wanted as Mode;
  });
}
