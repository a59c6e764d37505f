// What lib/fs offers to the other folders: all that users get, and the walk.
export { describeMaskChange } from "./access/mask.ts";
export { loadBuiltin } from "./adapters/builtins.ts";
export { isGranted } from "./adapters/permissions.ts";
export { requireModes, resolveSystem } from "./adapters/system.ts";
export { type CheckedChange, changeFromActions, modeAfter, readUmask } from "./change.ts";
export {
  attempt,
  describeError,
  errorCode,
  fileError,
  isFileError,
  showPath,
  systemError,
  throwIfBug,
} from "./errors.ts";
export * from "./mod.ts";
export { BOOLEAN, checkFileOptions, FUNCTION, LIST, type OptionKind, SIGNAL } from "./options.ts";
export {
  fromLatin1,
  fromSystem,
  join,
  keepingRawBytes,
  pathBetween,
  resolvePath,
  toBytes,
  toPath,
  toSystem,
} from "./path.ts";
export { quote, quoteIfNeeded } from "./quote.ts";
export { readBounded } from "./read-bounded.ts";
export { findDestination, foreseeReplace, replaceFile } from "./replace/replace.ts";
export { createBeside, writeAll } from "./replace/temporary.ts";
export { retryWhileBusy } from "./retry.ts";
export { sortInSlices } from "./sort.ts";
export { hasOtherNames, isDirectory, isRegularFile, isSymlink, statPath } from "./stat.ts";
export { run, runSync, type Steps } from "./steps.ts";
export { ErrorCollector } from "./tree/failures.ts";
export {
  type JobSettings,
  passes,
  WALK_OPTIONS,
  type WalkOptions,
  WRITING_OPTIONS,
  type WritingOptions,
  walkSettings,
} from "./tree/options.ts";
export { replacedError } from "./walk/backend.ts";
export { pathBackend } from "./walk/by-path.ts";
export { chooseBackend } from "./walk/choose.ts";
export type { WalkEntry } from "./walk/entry.ts";
export type { WalkFailure } from "./walk/failure.ts";
export { SliceTimer } from "./walk/slices.ts";
export { Walk, type WalkSettings, walkTree } from "./walk/walk.ts";
export { pathsWithin, realPath, upwards } from "./within.ts";
