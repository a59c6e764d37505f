import type { Mode } from "../mode/mode.ts";
import type { Adapter } from "./adapter.ts";
import { type Change, type ModeChange, type Rule, readUmask, toRule } from "./change.ts";
import { fileError } from "./errors.ts";
import { type AdapterOptions, adapterFrom, type ChmodOptions, type ReadModeOptions } from "./options.ts";
import { type PathInput, toPath, toSystem } from "./path.ts";
import { isDirectory, wholeMode } from "./stat.ts";
import { perform, run, runSync, type Steps } from "./steps.ts";

function* statting(adapter: Adapter, path: string, follow = true): Steps<number> {
  const target = toSystem(path);
  try {
    return wholeMode(
      yield* perform({
        sync: () => adapter.statSync(target, follow),
        async: async () => await adapter.stat(target, follow),
      }),
    );
  } catch (cause) {
    throw fileError("access", path, cause);
  }
}

function* changing(adapter: Adapter, path: string, rule: Rule): Steps<ModeChange> {
  const found = yield* statting(adapter, path);
  const [target, mode] = [toSystem(path), rule(found & 0o7777, isDirectory(found))];
  try {
    yield { sync: () => adapter.chmodSync(target, mode), async: async () => await adapter.chmod(target, mode) };
  } catch (cause) {
    throw fileError("change the mode of", path, cause);
  }
  // Taking away its own search permission can put `dir/.` out of the caller's reach; the change was still made.
  let after = mode;
  try {
    after = yield* statting(adapter, path);
  } catch {}
  return { path, before: (found & 0o7777) as Mode, after: (after & 0o7777) as Mode };
}

function* readModeSteps(path: PathInput, options: ReadModeOptions = {}): Steps<Mode> {
  const adapter = adapterFrom(options, { followSymlinks: "boolean" });
  return ((yield* statting(adapter, toPath(path), options.followSymlinks)) & 0o7777) as Mode;
}

function* chmodSteps(path: PathInput, change: unknown, options: ChmodOptions = {}): Steps<ModeChange> {
  const adapter = adapterFrom(options, { umask: "number" });
  return yield* changing(adapter, toPath(path), toRule(change, options.umask, adapter));
}

function* copyModeSteps(from: PathInput, to: PathInput, options: AdapterOptions = {}): Steps<ModeChange> {
  const adapter = adapterFrom(options);
  const target = toPath(to);
  const mode = yield* readModeSteps(from, options);
  return yield* changing(adapter, target, () => mode);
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
export function readMode(path: PathInput, options?: ReadModeOptions): Promise<Mode> {
  return run(readModeSteps(path, options));
}

/** As {@linkcode readMode}, synchronously. */
export function readModeSync(path: PathInput, options?: ReadModeOptions): Mode {
  return runSync(readModeSteps(path, options));
}

/**
 * Changes a file's mode, following a symlink as `chmod` does.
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
export function chmod<const C extends number | string>(
  path: PathInput,
  change: Change<C>,
  options?: ChmodOptions,
): Promise<ModeChange> {
  return run(chmodSteps(path, change, options));
}

/** As {@linkcode chmod}, synchronously. */
export function chmodSync<const C extends number | string>(
  path: PathInput,
  change: Change<C>,
  options?: ChmodOptions,
): ModeChange {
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
export function copyMode(from: PathInput, to: PathInput, options?: AdapterOptions): Promise<ModeChange> {
  return run(copyModeSteps(from, to, options));
}

/** As {@linkcode copyMode}, synchronously. */
export function copyModeSync(from: PathInput, to: PathInput, options?: AdapterOptions): ModeChange {
  return runSync(copyModeSteps(from, to, options));
}

/**
 * The process's umask. Unlike `process.umask()`, it does not read it by setting it.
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
  return readUmask(adapterFrom(options)) as Mode;
}
