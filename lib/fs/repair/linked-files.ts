// Files with several names. A write through one name changes them all, so none is written until all have been seen.
// A file that waits for a directory to close is kept here too, with its one name.

import { formatOwners, type Owners } from "../../internal/owners.ts";
import { formatOctal } from "../../mode/index.ts";
import type { EntryChange } from "../change.ts";
import { showPath } from "../errors.ts";
import { ownersOf } from "../stat.ts";
import type { WalkEntry } from "../walk/entry.ts";
import { identify } from "./entries.ts";

export interface LinkedFile<Found = EntryChange> {
  readonly identity: string;
  /** How many names it has, in the tree or not. */
  readonly linkCount: number;
  readonly owners: Owners;
  /** The names that have been judged. */
  readonly paths: string[];
  /** What is wanted for each name that a rule or a manifest selects. That may be what it already has. */
  readonly wishes: Found[];
  /**
   * The names that ask for new owners, each with the identity of its directory. So a name counts once, even if its directory
   * is moved or mounted so that the walk comes to it twice.
   */
  readonly namesToHandOver: string[];
}

/** Notes an entry as one name of its file. The key in `files` is the file's identity. */
export function noteName<Found extends EntryChange>(
  files: Map<string, LinkedFile<Found>>,
  entry: WalkEntry,
  wish?: Found,
): void {
  const identity = identify(entry);
  if (!identity) return;
  const file = files.get(identity) ?? {
    identity,
    linkCount: entry.stat.nlink ?? 1,
    owners: ownersOf(entry.stat),
    paths: [],
    wishes: [],
    namesToHandOver: [],
  };
  files.set(identity, file);
  file.paths.push(entry.relativePath);
  if (wish) file.wishes.push(wish);
  if (wish?.owners) file.namesToHandOver.push(`${entry.parent && identify(entry.parent)}/${entry.name}`);
}

export function hasUnseenNames({ linkCount, paths }: LinkedFile): boolean {
  return paths.length < linkCount;
}

/** Why a file must not change hands, if not all its names ask for that. One of the others may be `/etc/shadow`. */
export function findLinkRefusal({ linkCount, namesToHandOver }: LinkedFile): string | undefined {
  if (namesToHandOver.length === 0 || new Set(namesToHandOver).size >= linkCount) return undefined;
  return "it has a hard link that is outside the tree or is not to change hands; replace it with a copy";
}

/** If the names of one file want different things, the function that says so for each of them. */
export function findConflict<Wish extends { readonly path: string }>(
  wishes: readonly Wish[],
  describe: (wish: Wish) => string,
): ((wish: Wish) => string) | undefined {
  if (wishes.length < 2) return undefined;
  const first = wishes[0] as Wish;
  const wanted = describe(first);
  const rival = wishes.find((wish) => describe(wish) !== wanted);
  if (!rival) return undefined;
  return (wish) => {
    const other = describe(wish) === describe(rival) ? first : rival;
    return `it should ${describe(wish)}, but its hard link ${showPath(other.path)} should ${describe(other)}`;
  };
}

/** For `findConflict`. */
export function describeMode({ after }: EntryChange): string {
  return `be ${formatOctal(after)}`;
}

export function findConflictOnDisk({
  wishes,
  owners: present,
}: LinkedFile): ((wish: EntryChange) => string) | undefined {
  const describeOwners = ({ owners }: EntryChange): string => `belong to ${formatOwners(owners?.after ?? present)}`;
  return findConflict(wishes, describeMode) ?? findConflict(wishes, describeOwners);
}
