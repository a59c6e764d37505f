// The functions for an archive. Their code is loaded when first used, so that other jobs do not wait for it.

import type { PathInput, TreeEntry } from "../../../fs/index.ts";
import { checkCount } from "../../../internal/arguments.ts";
import type { Input, Rights } from "../../../mode/index.ts";
import type { RulesConfig } from "../../../rules/index.ts";
import type { RulesResult } from "../../result.ts";
import type {
  ArchiveExplanation,
  ArchiveOptions,
  ArchiveResult,
  ExplainArchiveOptions,
  FixArchiveOptions,
  ScanArchiveOptions,
} from "./options.ts";
import type { ArchiveInput } from "./read/open.ts";

/**
 * Compares the modes inside a tar, a zip, a Debian or conda package, or an image with rules. It extracts and writes nothing,
 * and works on Windows too. With no `config`, the built-in checks apply. A damaged archive throws `INVALID_ARCHIVE`.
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
): Promise<ArchiveResult> {
  checkCount(arguments, 3);
  return (await import("./job.ts")).auditArchive(archive, config, options, false);
}

/**
 * Repairs what {@linkcode checkArchive} would list in a tar or a zip, by changing only the bytes that hold modes and
 * owners. The file is replaced in one step, and is not touched if nothing differs or anything fails. An archive
 * that is not given by its path needs `output`.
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
  return (await import("./job.ts")).auditArchive(archive, config, options, true);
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

/**
 * Answers as `modebits why --archive` does: whether a user can read, write or run something in an image or another system,
 * and if not, which lines of a Dockerfile would let them. A relative path starts at the image's working directory.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { execSync } from "node:child_process";
 * import { explainInArchive } from "modebits/rules";
 *
 * execSync("mkdir -p root/etc root/var/uploads && tar -cf root.tar --owner=0 --group=0 --mode=755 -C root .");
 * const { allowed, remedies } = await explainInArchive("root.tar", "/var/uploads", "write", { user: "1000:1000" });
 * assert.deepEqual([allowed, remedies[0]?.command], [false, "RUN chown 1000 /var/uploads"]);
 * ```
 */
export async function explainInArchive(
  archive: ArchiveInput,
  path: PathInput,
  action: Input<typeof Rights>,
  options: ExplainArchiveOptions = {},
): Promise<ArchiveExplanation> {
  checkCount(arguments, 4);
  return (await import("./container/why.ts")).explainInside(archive, path, action, options);
}
