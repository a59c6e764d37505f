// Reading a rules file.
import { isUtf8 } from "node:buffer";
import { basename } from "node:path";
import { type PathInput, showPath, toPath } from "../../fs/index.ts";
import { fail } from "../../internal/error.ts";
import { printable } from "../../internal/quote.ts";
import { parseRules, type RulesConfig } from "../../rules/index.ts";
import { readBounded } from "../input/read-bounded.ts";
import { decodeSaved } from "../input/saved-text.ts";
import type { WarningOptions } from "../warnings/warning.ts";

export const RULES_MEBIBYTES = 1;

/** A file's rules, or `undefined` for a package.json that has none. */
export function readRules(path: string, { onWarning }: WarningOptions = {}): RulesConfig | undefined {
  const bytes = readBounded(path, RULES_MEBIBYTES);
  const text = decodeSaved(bytes, showPath(path), "INVALID_RULES");
  const warn = (message: string): void => onWarning?.({ kind: "rules", path: "", message });
  const config = parseRules(text, path, basename(path) === "package.json", warn);
  // A garbled comment does no harm, but a garbled pattern would miss its files.
  if (config && !isUtf8(bytes) && JSON.stringify(config).includes("\ufffd")) {
    fail("INVALID_RULES", `Cannot read ${showPath(path)}: a rule has bytes that are not UTF-8; save it as UTF-8`, path);
  }
  return config;
}

/** As `readRules`, for a file that must have them. */
export function requireRules(path: string, options: WarningOptions = {}): RulesConfig {
  return (
    readRules(path, options) ??
    fail("INVALID_RULES", `${printable(path)}:1:1: There is no "modebits" key: add one with the rules`, path, 0)
  );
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
  return requireRules(toPath(file));
}
