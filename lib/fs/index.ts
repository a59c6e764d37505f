// What lib/fs offers to the other folders: all that users get, and the walk.
export type { Refusal as AccessRefusal } from "./access/follow.ts";
export type { User } from "./access/judge.ts";
export { findRemediesWithoutAcl } from "./access/remedies.ts";
export { type FileReader, MOST_LINKS, routeTo } from "./access/route.ts";
export {
  type ActionOutcome,
  describeConsent,
  describeLack,
  describeRefusal,
  readAction,
  tryAction,
} from "./access/try-action.ts";
export { USER } from "./access/user.ts";
export { findAccount } from "./accounts.ts";
export { loadBuiltin } from "./adapters/builtins.ts";
export { isGranted } from "./adapters/permissions.ts";
export { requireModes, resolveSystem } from "./adapters/system.ts";
export { findRuntimeRefusal, isRuntimeOlder } from "./adapters/versions.ts";
export { type CheckedChange, changeFromActions, modeAfter, readUmask } from "./change.ts";
export {
  attempt,
  describeError,
  errorCode,
  fileError,
  isFileError,
  showPath,
  systemError,
} from "./errors.ts";
export * from "./mod.ts";
export { BOOLEAN, checkFileOptions, FUNCTION, LIST, type OptionKind, SIGNAL } from "./options.ts";
export {
  fromLatin1,
  fromSystem,
  join,
  keepingRawBytes,
  resolvePath,
  toBytes,
  toPath,
  toSystem,
} from "./path.ts";
export { quote, quoteIfNeeded } from "./quote.ts";
export { readBounded } from "./read-bounded.ts";
export { findSetIdRefusal, refusesSetId } from "./repair/hand-over.ts";
export { describeMode, findConflict } from "./repair/linked-files.ts";
export { type Action, describeAction, differs, Repair } from "./repair/repair.ts";
export { type Destination, findDestination, foreseeReplace, replaceFile } from "./replace/replace.ts";
export { createBeside, writeAll } from "./replace/temporary.ts";
export { retryWhileBusy } from "./retry.ts";
export { sortInSlices } from "./sort.ts";
export { isDirectory, isRegularFile, isSymlink, ownersOf, statPath } from "./stat.ts";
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
export { pathBackend } from "./walk/by-path.ts";
export { chooseBackend } from "./walk/choose.ts";
export type { WalkEntry } from "./walk/entry.ts";
export type { WalkFailure } from "./walk/failure.ts";
export { forEachInSlices, SliceTimer } from "./walk/slices.ts";
export { type WalkSettings, walkTree } from "./walk/walk.ts";
export { pathsWithin, realPath, upwards } from "./within.ts";
