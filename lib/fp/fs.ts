/**
 * The functions of `modebits/fs` that read and change modes, with the same arguments, as `TaskEither`, and their sync twins as `IOEither`.
 * Nothing happens until the result is run.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { isLeft } from "fp-ts/lib/Either.js";
 * import { readMode } from "modebits/fp/fs";
 *
 * const result = await readMode("missing.txt")();
 * assert.equal(isLeft(result) && result.left.code, "ENOENT");
 * ```
 *
 * @module
 */
import * as IOE from "fp-ts/lib/IOEither.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import * as files from "../fs/index.ts";
import { checkCount, isRecord } from "../internal/arguments.ts";
import { ModebitsError } from "../internal/error.ts";
import type { Mode } from "../mode/index.ts";

/** Bad input, or a failed system call. */
export type Failure = ModebitsError | files.FileError;

/** For a tree, also its gathered failures, a signal's reason, or what a callback threw. */
export type TreeFailure = Failure | files.TreeError | Error;

/** Anything else that was thrown is a bug, and is thrown on. */
function asFailure(error: unknown): Failure {
  if (error instanceof ModebitsError || files.isFileError(error)) return error;
  throw error;
}

/** Wraps a walk's callbacks and signal, so that an error from one of them can be told from a bug in the library. */
function watchedWalk<Change>(change: Change, options: files.TreeOptions | undefined) {
  const thrown = new Set<unknown>();
  const watched = <T>(callback: T): T => {
    if (typeof callback !== "function") return callback;
    return ((argument: unknown) => {
      try {
        return callback(argument);
      } catch (error) {
        thrown.add(error);
        throw error;
      }
    }) as T;
  };
  return {
    change: watched(change),
    options: isRecord(options)
      ? Object.fromEntries(Object.entries(options).map(([key, value]) => [key, watched(value)]))
      : options,
    asTreeFailure(error: unknown): TreeFailure {
      const isCallers = thrown.has(error) || (options?.signal?.aborted && options.signal.reason === error);
      if (!isCallers) return asFailure(error);
      return error instanceof Error ? error : new Error(String(error), { cause: error });
    },
  };
}

/** The mode of a file. */
export function readMode(path: files.FileInput, options?: files.ReadModeOptions): TE.TaskEither<Failure, Mode> {
  checkCount(arguments, 2);
  return TE.tryCatch(() => files.readMode(path, options), asFailure);
}

/** As {@linkcode readMode}, synchronously. */
export function readModeSync(path: files.FileInput, options?: files.ReadModeOptions): IOE.IOEither<Failure, Mode> {
  checkCount(arguments, 2);
  return IOE.tryCatch(() => files.readModeSync(path, options), asFailure);
}

/** Changes a file's mode. */
export function chmod<const C extends number | string>(
  path: files.FileInput,
  change: files.Change<C>,
  options?: files.ChmodOptions,
): TE.TaskEither<Failure, files.ModeChange> {
  checkCount(arguments, 3);
  return TE.tryCatch(() => files.chmod<C>(path, change, options), asFailure);
}

/** As {@linkcode chmod}, synchronously. */
export function chmodSync<const C extends number | string>(
  path: files.FileInput,
  change: files.Change<C>,
  options?: files.ChmodOptions,
): IOE.IOEither<Failure, files.ModeChange> {
  checkCount(arguments, 3);
  return IOE.tryCatch(() => files.chmodSync<C>(path, change, options), asFailure);
}

/** Gives `to` the mode of `from`. */
export function copyMode(
  from: files.FileInput,
  to: files.FileInput,
  options?: files.AdapterOptions,
): TE.TaskEither<Failure, files.ModeChange> {
  checkCount(arguments, 3);
  return TE.tryCatch(() => files.copyMode(from, to, options), asFailure);
}

/** As {@linkcode copyMode}, synchronously. */
export function copyModeSync(
  from: files.FileInput,
  to: files.FileInput,
  options?: files.AdapterOptions,
): IOE.IOEither<Failure, files.ModeChange> {
  checkCount(arguments, 3);
  return IOE.tryCatch(() => files.copyModeSync(from, to, options), asFailure);
}

/** Changes a whole tree. */
export function chmodTree<
  const C extends number | string,
  const Files extends number | string,
  const Directories extends number | string,
>(
  root: files.PathInput,
  change: files.TreeChange<C, Files, Directories>,
  options?: files.TreeOptions,
): TE.TaskEither<TreeFailure, files.TreeResult> {
  checkCount(arguments, 3);
  const walk = watchedWalk(change, options);
  return TE.tryCatch(() => files.chmodTree<C, Files, Directories>(root, walk.change, walk.options), walk.asTreeFailure);
}

/** As {@linkcode chmodTree}, synchronously. */
export function chmodTreeSync<
  const C extends number | string,
  const Files extends number | string,
  const Directories extends number | string,
>(
  root: files.PathInput,
  change: files.TreeChange<C, Files, Directories>,
  options?: files.TreeOptions,
): IOE.IOEither<TreeFailure, files.TreeResult> {
  checkCount(arguments, 3);
  const walk = watchedWalk(change, options);
  return IOE.tryCatch(
    () => files.chmodTreeSync<C, Files, Directories>(root, walk.change, walk.options),
    walk.asTreeFailure,
  );
}

/** The process's umask. */
export function umask(options?: files.AdapterOptions): IOE.IOEither<Failure, Mode> {
  checkCount(arguments, 1);
  return IOE.tryCatch(() => files.umask(options), asFailure);
}
