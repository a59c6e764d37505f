import type { Stat } from "../stat.ts";

/** Something that a walk could not do. */
export interface WalkFailure {
  readonly stage: "access" | "resolve" | "list" | "root" | "read" | "write" | "chown";
  readonly path: string;
  /** `""` for the root. */
  readonly relativePath: string;
  readonly depth: number;
  readonly cause: unknown;
  /** Whether the entry is gone, so that it has no mode left to be wrong. The root never counts as gone. */
  readonly hasVanished: boolean;
  /** What the entry is, if the walk got far enough to know. */
  readonly stat?: Stat;
  /** Whether the walk's own change took away the owner's right to read or search the directory concerned. */
  readonly lockedOut?: boolean;
  /** For a write, the mode that the entry has and the one that it should have had. */
  readonly change?: { readonly before: number; readonly wanted: number } | undefined;
}
