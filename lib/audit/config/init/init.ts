// Writing a first rules file.

import { Buffer } from "node:buffer";
import { existsSync, type PathLike, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileError, keepingRawBytes, type PathInput, quote, toPath, toSystem } from "../../../fs/index.ts";
import { checkCount } from "../../../internal/arguments.ts";
import { fail } from "../../../internal/error.ts";
import { checkConfig, type RulesConfig } from "../../../rules/index.ts";
import { type FoundRules, findRules } from "../find.ts";
import { loadRules, RULES_MEBIBYTES } from "../load.ts";
import type { InitException } from "./adopt.ts";

/** What `initRules` gives. */
export interface InitResult extends FoundRules {
  /** What the rules had to leave alone for a repository to pass, in the order of the file. */
  readonly exceptions: InitException[];
}

const SCHEMA = "./node_modules/modebits/rules.schema.json";

const START = `{
  // These are skipped, with all below them.
  "exclude": [".git", "node_modules"],
  // The built-in checks. On disk they report what they find, and repair it only with --unsafe.
  "checks": true,
  // Your own rules, such as { "match": "secrets/**", "mode": "go=" }. Each applies to the result of the last.
  "rules": []
}
`;

function formatRules(config: RulesConfig, folder: string): string {
  const hasSchema = existsSync(toSystem(`${folder}/${SCHEMA}`) as PathLike);
  const text = `${JSON.stringify(checkConfig({ ...(hasSchema && { $schema: SCHEMA }), ...config }), null, 2)}\n`;
  if (Buffer.byteLength(text) <= RULES_MEBIBYTES << 20) return text;
  fail("TOO_LARGE", `The exceptions would take over ${RULES_MEBIBYTES} MiB: run modebits fix --git first`, folder);
}

/**
 * Writes a `modebits.json` in a folder, as `modebits init` does. It turns the built-in checks on, in a git repository with
 * the exceptions that it needs to pass today. It throws `INVALID_RULES` if there are rules already.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { execSync } from "node:child_process";
 * import { writeFileSync } from "node:fs";
 * import { checkGit, initRules } from "modebits/rules";
 *
 * writeFileSync("old.sh", "#!/bin/sh\n");
 * execSync("git init --quiet && git add old.sh");
 * const { config, exceptions } = await initRules(".");
 * assert.deepEqual([exceptions[0]?.pattern, (await checkGit(".", config)).differences], ["/old.sh", []]);
 * ```
 */
export async function initRules(input: PathInput = "."): Promise<InitResult> {
  checkCount(arguments, 1);
  const folder = toPath(input);
  const found = findRules(folder);
  if (found) {
    fail(
      "INVALID_RULES",
      `There are rules in ${quote(found.file)} already, which a new file would hide: edit those`,
      input,
    );
  }
  const adoption = await (await import("./adopt.ts")).adopt(folder);
  const [file, text] = [
    keepingRawBytes(join, folder, "modebits.json"),
    adoption ? formatRules(adoption.config, folder) : START,
  ];
  try {
    writeFileSync(toSystem(file) as PathLike, text, { flag: "wx" });
  } catch (cause) {
    throw fileError("write", file, cause);
  }
  return { file, config: loadRules(file), exceptions: adoption?.exceptions ?? [] };
}
