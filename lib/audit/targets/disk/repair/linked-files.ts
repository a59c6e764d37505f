// Files with several names. A write through one name changes them all, so none is written until all have been seen.
import type { Finding } from "../../../report.ts";

export interface LinkedFile<Found = Finding> {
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
