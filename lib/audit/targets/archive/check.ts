// Checking the modes inside a tar or a zip against rules, and fixing them.
import type { PathInput } from "../../../fs/index.ts";
import type { RulesConfig } from "../../../rules/index.ts";
import type { RulesResult } from "../../result.ts";
import { loadArchive } from "./load.ts";
import type { ArchiveOptions, FixArchiveOptions } from "./options.ts";

/**
 * Compares the modes inside a tar, a gzipped tar or a zip with rules. It extracts and writes nothing, and works on Windows
 * too. The file `"-"` stands for a tar on standard input. A damaged archive throws `INVALID_ARCHIVE`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { execSync } from "node:child_process";
 * import { writeFileSync } from "node:fs";
 * import { checkArchive } from "modebits/rules";
 *
 * writeFileSync("index.js", "", { mode: 0o600 });
 * execSync("tar -czf app.tgz index.js");
 * const { differences } = await checkArchive("app.tgz", { rules: [{ mode: "a+rX" }] });
 * assert.deepEqual(differences, [{ path: "index.js", before: 0o600, after: 0o644, rules: [0] }]);
 * ```
 */
export async function checkArchive(
  file: PathInput,
  config: RulesConfig,
  options: ArchiveOptions = {},
): Promise<RulesResult> {
  return (await loadArchive()).compareArchive(file, config, options, { writes: false });
}

/**
 * Repairs what {@linkcode checkArchive} would list, by changing only the bytes that hold modes. The file is replaced in one
 * step, and is not touched if nothing differs or anything fails.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { execSync } from "node:child_process";
 * import { writeFileSync } from "node:fs";
 * import { fixArchive } from "modebits/rules";
 *
 * writeFileSync("deploy", "#!/bin/sh\n", { mode: 0o600 });
 * execSync("tar -czf app.tgz deploy");
 * await fixArchive("app.tgz", { rules: [{ content: "script", mode: "a+rx" }] }, { output: "fixed.tgz" });
 * assert.match(execSync("tar -tvf fixed.tgz").toString(), /^-rwxr-xr-x /);
 * ```
 */
export async function fixArchive(
  file: PathInput,
  config: RulesConfig,
  options: FixArchiveOptions = {},
): Promise<RulesResult> {
  return (await loadArchive()).compareArchive(file, config, options, { writes: true });
}
