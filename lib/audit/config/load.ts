// Reading a rules file.

import { isUtf8 } from "node:buffer";
import { basename } from "node:path";
import { type PathInput, readBounded, resolvePath, showPath, toPath } from "../../fs/index.ts";
import { checkCount } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { printable } from "../../internal/quote.ts";
import { parseRules, type RulesConfig } from "../../rules/index.ts";
import { decodeSaved } from "../saved-text.ts";
import { rulesWarning } from "../warnings/about-rules.ts";
import type { Warning } from "../warnings/warning.ts";

export const RULES_MEBIBYTES = 1;

export interface Origin {
  /** An absolute path. */
  readonly file: string;
  /** About other rules, in that file or beside it, that are not used. */
  readonly warnings: Warning[];
  /** True says that a search has found the file, and nobody has named it. */
  isFound?: boolean;
}

/** Where each config that was read from a file came from. A job passes the warnings on, whoever has started it. */
export const origins: WeakMap<RulesConfig, Origin> = new WeakMap();

/** A file's rules, or `undefined` for a package.json that has none. */
export function readRules(path: string): RulesConfig | undefined {
  const bytes = readBounded(path, RULES_MEBIBYTES);
  const text = decodeSaved(bytes, showPath(path), "INVALID_RULES");
  const warnings: Warning[] = [];
  const warn = (message: string): unknown => warnings.push(rulesWarning(message));
  const config = parseRules(text, path, basename(path) === "package.json", warn);
  if (!config) return undefined;
  // A garbled comment does no harm, but a garbled pattern would miss its files.
  if (!isUtf8(bytes) && JSON.stringify(config).includes("\ufffd")) {
    fail("INVALID_RULES", `Cannot read ${showPath(path)}: a rule has bytes that are not UTF-8; save it as UTF-8`, path);
  }
  origins.set(config, { file: resolvePath(path), warnings });
  return config;
}

/**
 * Reads and checks a rules file, or the `"modebits"` key of a `package.json`. An error names the file and the line.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { writeFileSync } from "node:fs";
 * import { loadRules } from "modebits/rules";
 *
 * writeFileSync("modebits.json", '{ "rules": [{ "mode": 644 }] }');
 * assert.throws(() => loadRules("modebits.json"), /modebits.json:1:15: The number 644 is decimal/);
 * ```
 */
export function loadRules(file: PathInput): RulesConfig {
  checkCount(arguments, 1);
  const path = toPath(file);
  return (
    readRules(path) ??
    fail("INVALID_RULES", `${printable(path)}:1:1: There is no "modebits" key: add one with the rules`, path, 0)
  );
}
