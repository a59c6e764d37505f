import { checkCount } from "../internal/arguments.ts";
import { MODE_BITS, type Mode } from "../mode/index.ts";
import { resolveSystem } from "./adapters/system.ts";
import { type Change, type CheckedChange, checkChange, type ModeChange, modeAfter, readUmask } from "./change.ts";
import { fileError, throwIfBug } from "./errors.ts";
import {
  type AdapterOptions,
  BOOLEAN,
  type ChmodOptions,
  checkFileOptions,
  type ReadModeOptions,
  UMASK,
} from "./options.ts";
import { isDirectory } from "./stat.ts";
import { run, runSync, type Steps } from "./steps.ts";
import { checkFile, type FileInput, fileTarget, type Target, unlinkedTarget } from "./target.ts";

function* readWholeMode(target: Target): Steps<number> {
  try {
    return yield* target.read();
  } catch (cause) {
    throw fileError("access", target.path, cause);
  }
}

function* applyChange(target: Target, change: CheckedChange): Steps<ModeChange> {
  const { path } = target;
  const found = yield* readWholeMode(target);
  const before = found & MODE_BITS;
  let after = modeAfter(change, before, isDirectory(found));
  try {
    yield* target.write(after);
  } catch (cause) {
    throw fileError("change the mode of", path, cause);
  }
  try {
    after = (yield* target.read()) & MODE_BITS;
  } catch (cause) {
    // After removing its own search permission, the caller may be unable to stat a path such as `dir/.`. The change was
    // still made.
    throwIfBug(cause);
  }
  return { path, before: before as Mode, after: after as Mode };
}

function* readModeSteps(input: FileInput, options: ReadModeOptions = {}): Steps<Mode> {
  checkFileOptions(options, { followSymlinks: BOOLEAN });
  const target = fileTarget(checkFile(input), resolveSystem(options.adapter), options.followSymlinks);
  return ((yield* readWholeMode(target)) & MODE_BITS) as Mode;
}

function* chmodSteps(input: FileInput, change: unknown, options: ChmodOptions = {}): Steps<ModeChange> {
  checkFileOptions(options, { umask: UMASK, followSymlinks: BOOLEAN });
  const file = checkFile(input);
  const checked = checkChange(change, () => options.umask ?? readUmask(resolveSystem(options.adapter).adapter));
  const system = resolveSystem(options.adapter);
  if (options.followSymlinks !== false || typeof file !== "string")
    return yield* applyChange(fileTarget(file, system), checked);
  const target = unlinkedTarget(file, system);
  try {
    return yield* applyChange(target, checked);
  } finally {
    target.release();
  }
}

function* copyModeSteps(from: FileInput, to: FileInput, options: AdapterOptions = {}): Steps<ModeChange> {
  checkFileOptions(options);
  const target = fileTarget(checkFile(to), resolveSystem(options.adapter));
  return yield* applyChange(target, yield* readModeSteps(from, options));
}

/**
 * The mode of a file.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { writeFileSync } from "node:fs";
 * import { readMode } from "modebits/fs";
 *
 * writeFileSync("secret.txt", "", { mode: 0o600 });
 * assert.equal(await readMode("secret.txt"), 0o600);
 * ```
 */
export async function readMode(path: FileInput, options?: ReadModeOptions): Promise<Mode> {
  checkCount(arguments, 2);
  return run(readModeSteps(path, options));
}

/** As {@linkcode readMode}, synchronously. */
export function readModeSync(path: FileInput, options?: ReadModeOptions): Mode {
  checkCount(arguments, 2);
  return runSync(readModeSteps(path, options));
}

/**
 * Changes a file's mode, following a symlink as `chmod` does unless `followSymlinks` is false.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { writeFileSync } from "node:fs";
 * import { chmod } from "modebits/fs";
 *
 * writeFileSync("deploy.sh", "", { mode: 0o600 });
 * assert.deepEqual(await chmod("deploy.sh", "u+x"), { path: "deploy.sh", before: 0o600, after: 0o700 });
 * ```
 */
export async function chmod<const C extends number | string>(
  path: FileInput,
  change: Change<C>,
  options?: ChmodOptions,
): Promise<ModeChange> {
  checkCount(arguments, 3);
  return run(chmodSteps(path, change, options));
}

/** As {@linkcode chmod}, synchronously. */
export function chmodSync<const C extends number | string>(
  path: FileInput,
  change: Change<C>,
  options?: ChmodOptions,
): ModeChange {
  checkCount(arguments, 3);
  return runSync(chmodSteps(path, change, options));
}

/**
 * Gives `to` the mode of `from`, as `chmod --reference` does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { writeFileSync } from "node:fs";
 * import { copyMode } from "modebits/fs";
 *
 * writeFileSync("old.key", "", { mode: 0o400 });
 * writeFileSync("new.key", "");
 * assert.equal((await copyMode("old.key", "new.key")).after, 0o400);
 * ```
 */
export async function copyMode(from: FileInput, to: FileInput, options?: AdapterOptions): Promise<ModeChange> {
  checkCount(arguments, 3);
  return run(copyModeSteps(from, to, options));
}

/** As {@linkcode copyMode}, synchronously. */
export function copyModeSync(from: FileInput, to: FileInput, options?: AdapterOptions): ModeChange {
  checkCount(arguments, 3);
  return runSync(copyModeSteps(from, to, options));
}

/**
 * The process's umask. `process.umask()` reads it by setting it for an instant; this does so only as a last resort.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { writeFileSync } from "node:fs";
 * import { Mode } from "modebits";
 * import { readMode, umask } from "modebits/fs";
 *
 * writeFileSync("fresh.txt", "");
 * assert.equal(await readMode("fresh.txt"), Mode.difference(Mode.parse("666"), umask()));
 * ```
 */
export function umask(options: AdapterOptions = {}): Mode {
  checkCount(arguments, 1);
  checkFileOptions(options);
  return readUmask(resolveSystem(options.adapter).adapter) as Mode;
}
