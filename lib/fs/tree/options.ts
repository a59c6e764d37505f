// What every walk of the library takes.
import { basename } from "node:path";
import { fail } from "../../internal/error.ts";
import { type FileType, fileType, type Mode } from "../../mode/index.ts";
import { resolveSystem, type System } from "../adapters/system.ts";
import type { FileError } from "../errors.ts";
import { type AdapterOptions, BOOLEAN, FUNCTION, type OptionKind, SIGNAL } from "../options.ts";
import { keepingRawBytes } from "../path.ts";
import { ownersOf } from "../stat.ts";
import { chooseBackend } from "../walk/choose.ts";
import type { WalkEntry } from "../walk/entry.ts";
import type { WalkSettings } from "../walk/walk.ts";

/** Something in a tree. */
export interface TreeEntry {
  /** The root as it was given, with the entry's place in the tree appended. */
  readonly path: string;
  /** Its place in the tree, with `/` between names; `""` for the root. */
  readonly relativePath: string;
  /** The last part of `path`. */
  readonly name: string;
  /** Only `scanTree` gives `"symlink"`: a change leaves links alone. */
  readonly type: FileType;
  /** The mode before any change. */
  readonly mode: Mode;
  /** Its owner, or -1 where the platform has none. */
  readonly uid: number;
  /** Its group, or -1 where the platform has none. */
  readonly gid: number;
  /** 0 for the root. */
  readonly depth: number;
}

/** The options of every walk. Callbacks are synchronous; one that throws ends the walk. */
export interface WalkOptions extends AdapterOptions {
  /** Takes each failure, in place of the one error at the end. */
  readonly onError?: ((error: FileError) => void) | undefined;
  /** Stops the walk, which then throws the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /**
   * What to do where the symlink guarantee does not hold. True throws `UNSUPPORTED` before anything is touched. By
   * default, root does not write below a directory that another user can change; false allows that.
   */
  readonly requireGuarantee?: boolean | undefined;
}

/** The options of a walk that can write. */
export interface WritingOptions extends WalkOptions {
  /** Counts and reports, and writes nothing. */
  readonly dryRun?: boolean | undefined;
  /** Refuses to walk `/`. The default is true. */
  readonly preserveRoot?: boolean | undefined;
}

export const WALK_OPTIONS: Record<string, OptionKind> = {
  onError: FUNCTION,
  signal: SIGNAL,
  requireGuarantee: BOOLEAN,
};

export const WRITING_OPTIONS: Record<string, OptionKind> = {
  ...WALK_OPTIONS,
  dryRun: BOOLEAN,
  preserveRoot: BOOLEAN,
};

export interface JobSettings extends WalkSettings {
  readonly system: System;
}

/** The settings of a walk, for options that have been checked. */
export function walkSettings(options: WritingOptions, writes = false): JobSettings {
  const { adapter, requireGuarantee, signal, preserveRoot = true } = options;
  const system = resolveSystem(adapter);
  const backend = chooseBackend(system, { requireGuarantee, writes });
  return { system, backend, recursive: true, preserveRoot, signal };
}

export function toTreeEntry({ path, relativePath, name, stat, mode, depth }: WalkEntry): TreeEntry {
  const { uid, gid } = ownersOf(stat);
  return {
    path,
    relativePath,
    name: depth === 0 ? keepingRawBytes(basename, name) : name,
    type: fileType(stat.mode),
    mode: mode as Mode,
    uid,
    gid,
    depth,
  };
}

/** What a caller's `filter` says of an entry. */
export function passes(filter: (entry: TreeEntry) => boolean, entry: TreeEntry): boolean {
  const verdict: unknown = filter(entry);
  // A promise is truthy, so an async filter would let everything through.
  if (typeof Object(verdict).then === "function") {
    fail("INVALID_OPTION", "Expected filter to return a boolean, not a promise", filter);
  }
  // A forgotten `return` would skip the whole tree, and report success.
  if (verdict === undefined && entry.depth === 0) {
    fail("INVALID_OPTION", "Expected filter to return a boolean, but for the root it gave undefined", filter);
  }
  return Boolean(verdict);
}
