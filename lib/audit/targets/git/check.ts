// Checking git's index against rules, and fixing it.

import { BOOLEAN, checkFileOptions, type PathInput, toPath } from "../../../fs/index.ts";
import { checkCount } from "../../../internal/arguments.ts";
import type { RulesConfig } from "../../../rules/index.ts";
import type { RulesResult } from "../../result.ts";
import type { GitOptions } from "./target.ts";

/** The code for git is loaded when first used, so that other jobs do not wait for it. */
const loadGit = (): Promise<typeof import("./target.ts")> => import("./target.ts");

/**
 * Compares the execute bits in git's index, which is what the next commit records, with rules. It runs your own `git`,
 * writes nothing, and works on Windows too. `root` is any folder of a working tree. With no `config`, the built-in checks
 * apply.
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
 * const { differences } = await checkGit(".");
 * assert.deepEqual([differences[0]?.path, differences[0]?.check], ["deploy", "not-executable"]);
 * ```
 */
export async function checkGit(root: PathInput, config?: RulesConfig, options: GitOptions = {}): Promise<RulesResult> {
  checkCount(arguments, 3);
  return (await loadGit()).auditIndex(root, config, options, false);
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
export async function fixGit(root: PathInput, config?: RulesConfig, options: GitOptions = {}): Promise<RulesResult> {
  checkCount(arguments, 3);
  return (await loadGit()).auditIndex(root, config, options, true);
}

/**
 * The top of the working tree that `folder` is in, or `undefined` outside a repository. It is relative to the working
 * directory, unless `folder` is absolute. With `tracked`, it also gives `undefined` if git tracks no file below `folder`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { execSync } from "node:child_process";
 * import { findRepository } from "modebits/rules";
 *
 * execSync("git init --quiet app && mkdir app/src");
 * assert.equal(await findRepository("app/src"), "app");
 * assert.equal(await findRepository("app/src", { tracked: true }), undefined);
 * ```
 */
export async function findRepository(
  folder: PathInput = ".",
  options: { readonly tracked?: boolean | undefined } = {},
): Promise<string | undefined> {
  checkCount(arguments, 2);
  checkFileOptions(options, { tracked: BOOLEAN });
  const repository = await (await loadGit()).tryOpenRepository(toPath(folder));
  if (!repository || !options.tracked) return repository?.top;
  // The first name is enough.
  for await (const _ of repository.git.stream(["ls-files"])) return repository.top;
  return undefined;
}
