// Checking git's index against rules, and fixing it.
import type { PathInput } from "../../../fs/index.ts";
import type { RulesConfig } from "../../../rules/index.ts";
import type { RulesResult } from "../../result.ts";
import { loadGit } from "./load.ts";
import type { GitOptions } from "./options.ts";

/**
 * Compares the execute bits in git's index, which is what the next commit records, with rules. It runs your own `git`,
 * writes nothing, and works on Windows too. `root` is any folder of a working tree.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { execSync } from "node:child_process";
 * import { writeFileSync } from "node:fs";
 * import { checkGit } from "modebits/rules";
 *
 * writeFileSync("deploy", "#!/bin/sh\n");
 * execSync("git init --quiet && git add deploy");
 * const { differences } = await checkGit(".", { rules: [{ content: "script", mode: "a+x" }] });
 * assert.deepEqual(differences, [{ path: "deploy", before: 0o644, after: 0o755, rules: [0] }]);
 * ```
 */
export async function checkGit(root: PathInput, config: RulesConfig, options: GitOptions = {}): Promise<RulesResult> {
  return (await loadGit()).compareIndex(root, config, options, { writes: false });
}

/**
 * Repairs what {@linkcode checkGit} would list, in the index and then in the working files. It changes only execute bits,
 * and stages no content.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { execSync } from "node:child_process";
 * import { writeFileSync } from "node:fs";
 * import { fixGit } from "modebits/rules";
 *
 * writeFileSync("deploy", "#!/bin/sh\n");
 * execSync("git init --quiet && git add deploy");
 * await fixGit(".", { rules: [{ content: "script", mode: "a+x" }] }, { staged: true });
 * assert.match(execSync("git ls-files --stage").toString(), /^100755 /);
 * ```
 */
export async function fixGit(root: PathInput, config: RulesConfig, options: GitOptions = {}): Promise<RulesResult> {
  return (await loadGit()).compareIndex(root, config, options, { writes: true });
}
