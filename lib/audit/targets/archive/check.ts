// The functions for a tar or a zip. Their code is loaded when first used, so that other jobs do not wait for it.

import type { TreeEntry } from "../../../fs/index.ts";
import { checkCount } from "../../../internal/arguments.ts";
import type { RulesConfig } from "../../../rules/index.ts";
import type { RulesResult } from "../../result.ts";
import type { ArchiveOptions, FixArchiveOptions, ScanArchiveOptions } from "./options.ts";
import type { ArchiveInput } from "./read/open.ts";

/**
 * Compares the modes inside a tar, a gzipped tar or a zip with rules. It extracts and writes nothing, and works on Windows
 * too. With no `config`, the built-in checks apply. A damaged archive throws `INVALID_ARCHIVE`.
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
 * const { problems } = await checkArchive("app.tgz");
 * assert.deepEqual(problems, [{ check: "unreadable", path: "index.js", reason: "other users cannot read it" }]);
 * ```
 */
export async function checkArchive(
  archive: ArchiveInput,
  config?: RulesConfig,
  options: ArchiveOptions = {},
): Promise<RulesResult> {
  checkCount(arguments, 3);
  return (await import("./target.ts")).auditArchive(archive, config, options, false);
}

/**
 * Repairs what {@linkcode checkArchive} would list, by changing only the bytes that hold modes and owners. The file is
 * replaced in one step, and is not touched if nothing differs or anything fails. An archive that is not given by its path needs `output`.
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
  archive: ArchiveInput,
  config?: RulesConfig,
  options: FixArchiveOptions = {},
): Promise<RulesResult> {
  checkCount(arguments, 3);
  return (await import("./target.ts")).auditArchive(archive, config, options, true);
}

/**
 * The entries of an archive, sorted so that each directory comes before its own. `path` is the whole name, and
 * `relativePath` is what the rules see. All of the archive is read first, so a damaged one gives an error and no entry.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { execSync } from "node:child_process";
 * import { writeFileSync } from "node:fs";
 * import { scanArchive } from "modebits/rules";
 *
 * writeFileSync("key.pem", "", { mode: 0o600 });
 * const found: unknown[] = [];
 * for await (const { path, mode } of scanArchive(execSync("tar -cz key.pem"))) found.push([path, mode]);
 * assert.deepEqual(found, [["key.pem", 0o600]]);
 * ```
 */
export async function* scanArchive(
  archive: ArchiveInput,
  options: ScanArchiveOptions = {},
): AsyncGenerator<TreeEntry, void, undefined> {
  checkCount(arguments, 2);
  yield* (await import("./scan.ts")).scan(archive, options);
}
