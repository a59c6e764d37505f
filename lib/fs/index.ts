// What lib/fs offers to the other folders: all that users get, and the walk.
export {
  type Action,
  describeModeIssue,
  type FileType,
  fileType,
  formatOctal,
  isCommonMode,
  MODE_BITS,
  type Mode,
  readChange,
  runActions,
  STICKY_BIT,
  USUAL_UMASK,
} from "../mode/index.ts";
export { tryReadAcls } from "./access/explain-access.ts";
export { runForOutput } from "./adapters/programs.ts";
export { requireModes, resolveSystem, type System } from "./adapters/system.ts";
export { type CheckedChange, changeFromActions, modeAfter, readUmask } from "./change.ts";
export { describeError, errorCode, fileError, isFileError, showPath, systemError } from "./errors.ts";
export * from "./mod.ts";
export { checkFileOptions, FUNCTION, LIST } from "./options.ts";
export { fromSystem, join, toBytes, toPath, toSystem } from "./path.ts";
export { retryWhileBusy } from "./retry.ts";
export { hasOtherNames, isDirectory, isRegularFile, isSymlink, statPath } from "./stat.ts";
export { perform, run, runSync, type Steps } from "./steps.ts";
export { ErrorCollector } from "./tree/failures.ts";
export { WALK_OPTIONS, type WalkOptions, WRITING_OPTIONS, type WritingOptions, walkSettings } from "./tree/options.ts";
export { replacedError } from "./walk/backend.ts";
export { pathBackend } from "./walk/by-path.ts";
export { chooseBackend } from "./walk/choose.ts";
export type { WalkEntry } from "./walk/entry.ts";
export type { WalkFailure } from "./walk/failure.ts";
export { SliceTimer } from "./walk/slices.ts";
export { Walk, type WalkSettings, walkTree } from "./walk/walk.ts";
