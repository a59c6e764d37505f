// What the pipeline needs of a place that holds modes.
import type { IdKind } from "../internal/owners.ts";
import type { FileType, Mode } from "../mode/index.ts";
import type { FileContent, Project } from "../rules/index.ts";
import type { NamingAccounts } from "./owners/accounts.ts";

export interface Entry {
  /** Relative to the root, with `/` between names. */
  readonly path: string;
  readonly type: FileType | "submodule";
  readonly mode: number;
  /** True for an archive inside the one that is checked. */
  readonly isArchive?: boolean | undefined;
}

export interface ListedEntry extends Entry {
  /** Why it cannot be judged. That is a failure unless it is excluded. */
  readonly failure?: Error | undefined;
  /** Why its mode must not be changed. */
  readonly unfixable?: string | undefined;
  readonly uid?: number;
  readonly gid?: number;
  /** If a rule has owners: the names that are kept beside those two numbers. One that is not there is "". */
  readonly ownerNames?: Readonly<Record<IdKind, string>> | undefined;
  readonly hasAcl?: boolean | undefined;
  /** For a file with several names: the entry that holds the file, and then its hard links. */
  readonly names?: readonly this[];
  /** For a name that several entries have: all of those, in order. */
  readonly copies?: readonly this[];
}

/** A placeholder only stands in for a file, and says nothing of it. `undefined` follows a failure that has been reported. */
export type Content = FileContent | "placeholder" | undefined;

/** A new owner, a new group, or both. The name is "" if the number has none that is known. */
export type NewOwners = readonly { readonly kind: IdKind; readonly id: number; readonly name: string }[];

export interface Change<Listed> {
  readonly entry: Listed;
  readonly mode: Mode;
  readonly owners?: NewOwners;
}

/** Why a target will not make its changes, or not the rest of them. */
export interface Refusal {
  readonly cause: Error;
  /** The entries that it had changed by then. */
  readonly changed?: readonly Entry[];
}

/** Why a container cannot start. */
export interface StartFault extends Pick<Entry, "path" | "type"> {
  readonly reason: string;
  /** For a fault that rests on something which is not in the image: what that is. */
  readonly doubt?: string | undefined;
}

/** What the built-in checks need to know of a target, beyond the entries that a job is for. */
export interface Context<Listed extends ListedEntry>
  extends Pick<Project<Listed>, "setting" | "readKinds" | "readTexts"> {
  /** The way from the project's top to the job's root: "", or a folder and a slash. */
  readonly prefix: string;
  /** For a system that lies in a folder: that folder and a slash. */
  readonly top?: string | undefined;
  readonly isDebianPackage?: boolean;
  /** The entries of an archive that lie above the root, and so are not judged. */
  readonly stripped?: readonly Listed[];
  /** Whether an entry is a secret. Git leaves this out, since its modes keep nobody from reading a file. */
  isSecret?(entry: Listed): boolean;
  /** The whole project's entries, with their paths from its top. */
  listAll(): Promise<readonly Listed[]>;
  /** Only an image has these. */
  readonly startFaults?: readonly StartFault[] | undefined;
  /** In a hook: the files whose only change in the next commit is a cleared execute bit, by their paths in the job. */
  listCleared?(): Promise<ReadonlySet<string>>;
}

/** A target that can list all its entries at once, as git and an archive can. */
export interface Target<Listed extends ListedEntry> {
  list(): Promise<readonly Listed[]>;
  /** Takes what `list` gave. It is called only if the built-in checks are on. */
  context(entries: readonly Listed[]): Promise<Context<Listed>>;
  /** Takes what `list` gave. A target that holds no owners gives its own name for the warning, such as "git". */
  accounts(entries: readonly Listed[]): NamingAccounts | string;
  /** Where an entry comes from, if its findings should say so: "layer 2". */
  readonly originOf?: ((path: string) => string | undefined) | undefined;
  /** What each of these files holds, in the same order. */
  read(files: readonly Listed[]): Promise<readonly Content[]>;
  /**
   * For a target that keeps each mode in two places: the entries that an interrupted fix may have changed in only the first.
   * Each has the mode of the second place.
   */
  listUnfinished?(): Promise<readonly Listed[]>;
  /** Only a fix needs this and `apply`. It looks for a reason why `apply` would fail. A dry run ends after this. */
  prepare?(changes: readonly Change<Listed>[]): Promise<Refusal | undefined>;
  /** It is called even with no changes, but never after a failure. */
  apply?(changes: readonly Change<Listed>[]): Promise<Refusal | undefined>;
}
