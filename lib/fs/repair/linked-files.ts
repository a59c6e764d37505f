// Files with several names. A write through one name changes them all, so none is written until all have been seen.

import { formatOctal } from "../../mode/index.ts";
import type { ModeChange } from "../change.ts";
import { showPath } from "../errors.ts";

export interface LinkedFile<Found = ModeChange> {
  readonly identity: string;
  /** How many names it has, in the tree or not. */
  readonly linkCount: number;
  /** The names that have been judged. */
  readonly paths: string[];
  /**
   * The mode that is wanted for each name that a rule or a manifest selects. That may be the mode that it already has.
   */
  readonly wishes: Found[];
}

export function hasUnseenNames({ linkCount, paths }: LinkedFile): boolean {
  return paths.length < linkCount;
}

/** If the names of one file want different modes, the function that says so for each of them. */
export function findConflict(wishes: readonly ModeChange[]): ((wish: ModeChange) => string) | undefined {
  const [first] = wishes;
  const rival = wishes.find(({ after }) => after !== first?.after);
  if (!first || !rival) return undefined;
  return ({ after }) => {
    const other = after === rival.after ? first : rival;
    return `it should be ${formatOctal(after)}, but its hard link ${showPath(other.path)} should be ${formatOctal(other.after)}`;
  };
}
