/**
 * Reads and changes the modes of files and whole trees, on Deno, Bun and Node.
 *
 * @module
 */
export type { Owners, OwnersChange } from "../internal/owners.ts";
export { explainAccess, explainAccessSync } from "./access/explain-access.ts";
export { type ActionExplanation, type ActionOptions, explainAction } from "./access/explain-action.ts";
export type { AccessExplanation, AccessStep } from "./access/follow.ts";
export type { Remedy } from "./access/remedies.ts";
export type { AccessOptions } from "./access/user.ts";
export { groupName, userName } from "./accounts.ts";
export type { AclEntry, Adapter, Descriptors, FileStat, SystemPath } from "./adapter.ts";
export { defaultAdapter } from "./adapters/runtime.ts";
export type { Change, EntryChange, ModeChange } from "./change.ts";
export type { FileError } from "./errors.ts";
export { explainMode, type ModeExplanation } from "./explain-mode.ts";
export { chmod, chmodSync, copyMode, copyModeSync, readMode, readModeSync, umask } from "./file.ts";
export type { AdapterOptions, ChmodOptions, ReadModeOptions } from "./options.ts";
export type { PathInput } from "./path.ts";
export { quotePath } from "./quote.ts";
export type { FileInput } from "./target.ts";
export {
  chmodTree,
  chmodTreeSync,
  type TreeChange,
  type TreeError,
  type TreeOptions,
  type TreeResult,
} from "./tree/chmod-tree.ts";
export type { TreeEntry } from "./tree/options.ts";
export { type ScanOptions, scanTree, scanTreeSync } from "./tree/scan-tree.ts";
