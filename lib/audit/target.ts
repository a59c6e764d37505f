// What the pipeline needs of a place that holds modes.
import type { FileType, Mode } from "../mode/index.ts";
import type { ContentKind } from "../rules/index.ts";

export interface Entry {
  /** Relative to the root, with `/` between names. */
  readonly path: string;
  readonly type: FileType | "submodule";
  readonly mode: number;
}

export interface ListedEntry extends Entry {
  /** Why it cannot be judged. That is a failure unless it is excluded. */
  readonly failure?: Error | undefined;
  /** Why its mode must not be changed. */
  readonly unfixable?: string | undefined;
  readonly hasAcl?: boolean | undefined;
  /** For a file with several names: the entry that holds the file, and then its hard links. */
  readonly names?: readonly this[];
  /** For a name that several entries have: all of those, in order. */
  readonly copies?: readonly this[];
}

/** A placeholder only stands in for a file, and says nothing of it. `undefined` follows a failure that has been reported. */
export type Content = ContentKind | "placeholder" | undefined;

export interface Change<Listed> {
  readonly entry: Listed;
  readonly mode: Mode;
}

/** Why a target will not make its changes, or not the rest of them. */
export interface Refusal {
  readonly cause: Error;
  /** The entries that it had changed by then. */
  readonly changed?: readonly Entry[];
}

/** A target that can list all its entries at once, as git and an archive can. */
export interface Target<Listed extends ListedEntry> {
  list(): Promise<readonly Listed[]>;
  /** What each of these files holds, in the same order. */
  read(files: readonly Listed[]): Promise<readonly Content[]>;
  /** Looks for a reason why `apply` would fail. A dry run ends after this. */
  prepare(changes: readonly Change<Listed>[]): Promise<Refusal | undefined>;
  /** It is called even with no changes, but never after a failure. */
  apply(changes: readonly Change<Listed>[]): Promise<Refusal | undefined>;
}
