import { checkCount } from "../../internal/arguments.ts";
import { type Input, Rights } from "../../mode/index.ts";
import { requireModes, resolveSystem } from "../adapters/system.ts";
import { type PathInput, toPath } from "../path.ts";
import { run, runSync, type Steps } from "../steps.ts";
import { type AccessExplanation, followRoute } from "./follow.ts";
import { routeTo } from "./route.ts";
import { type AccessOptions, resolveUser } from "./user.ts";

function* accessSteps(
  input: PathInput,
  rights: Input<typeof Rights>,
  options: AccessOptions = {},
): Steps<AccessExplanation> {
  const user = resolveUser(options);
  const [path, wanted] = [toPath(input), Rights.fromBits(Rights.of(rights))];
  const system = resolveSystem(options.adapter);
  requireModes(system, "explained");
  return followRoute(yield* routeTo(system.adapter, path), [wanted], user, system.adapter).explanation;
}

/**
 * Answers "why EACCES?": whether a user has `rights` to a file, and what each directory on the way says. It does not see
 * SELinux, read-only or noexec mounts, or capabilities.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { explainAccess } from "modebits/fs";
 *
 * mkdirSync("keys", { mode: 0o700 });
 * writeFileSync("keys/public.pem", "", { mode: 0o644 });
 * const { allowed, steps } = await explainAccess("keys/public.pem", "read", { uid: 4242, gid: 4242 });
 * assert.deepEqual([allowed, steps.at(-1)?.mode, steps.at(-1)?.as], [false, 0o700, "other"]);
 * ```
 */
export async function explainAccess(
  path: PathInput,
  rights: Input<typeof Rights>,
  options?: AccessOptions,
): Promise<AccessExplanation> {
  checkCount(arguments, 3);
  return run(accessSteps(path, rights, options));
}

/** As {@linkcode explainAccess}, synchronously. */
export function explainAccessSync(
  path: PathInput,
  rights: Input<typeof Rights>,
  options?: AccessOptions,
): AccessExplanation {
  checkCount(arguments, 3);
  return runSync(accessSteps(path, rights, options));
}
