// What may still gain rights, once something has failed.
//
// With no failure, the order of a repair's passes is enough. A failure leaves something more open than it should be, and
// then a later write could combine with that. There are three ways, and each is ruled out here:
//
// - Opening a directory above the failure. So a failure blocks every directory above it.
// - Opening something below a directory that could not be closed. So nothing there gains a right.
// - Either of those through a hard link. Where a failure may concern a name that was never seen, a file with unseen names
//   gains nothing. And no directory opens that holds such a file, or a part that the repair skips, where one could be.

import { ancestorsOf } from "../../internal/relative-paths.ts";
import { hasOtherNames, isDirectory } from "../stat.ts";
import type { WalkFailure } from "../walk/failure.ts";
import { hasUnseenNames, type LinkedFile } from "./linked-files.ts";
import { shutsOut } from "./rights.ts";

const FAILED_BELOW = "that could expose what has failed below it";
const FAILED_ABOVE = "that could expose it, since a directory above it could not be closed";
const FAILED_LINK = "that could expose a hard link to something that has failed";

/**
 * Tracks failures, and says which writes they forbid. Paths are relative to the root. A refusal is the reason, as a
 * clause for a message.
 */
export class Exposure {
  /** The directories that must not open up, each with its refusal. */
  readonly #blocked = new Map<string, string>();
  /** The directories that may let someone in, though they should not. */
  readonly #unclosed = new Set<string>();
  /** The directories with entries that the repair does not look at. */
  readonly #partlyVisited = new Set<string>();
  /** Whether a failure may concern a name that was never seen. */
  #hasBlindSpot = false;

  notePartlyVisited(directory: string): void {
    this.#partlyVisited.add(directory);
  }

  noteFailure({
    stage,
    relativePath,
    stat,
    change,
  }: Pick<WalkFailure, "stage" | "relativePath" | "stat" | "change">): void {
    this.#block(relativePath, FAILED_BELOW);
    const isFile = stat !== undefined && !isDirectory(stat.mode);
    const isUnclosed = !isFile && (change ? shutsOut(change.before, change.wanted) : stage !== "list");
    if (isUnclosed) this.noteUnclosed(relativePath);
    if (stage === "list" || (isFile && hasOtherNames(stat))) this.#hasBlindSpot = true;
  }

  /** Notes a directory that still lets in someone whom it should not. */
  noteUnclosed(directory: string): void {
    this.#unclosed.add(directory);
    this.#hasBlindSpot = true;
  }

  /** Notes a file that may be more open than it should be, under any of its names. */
  noteUnfixed(file: LinkedFile): void {
    for (const path of file.paths) this.#block(path, FAILED_LINK);
    if (hasUnseenNames(file)) this.#blockPartlyVisited();
  }

  /** To be called once all files are done, before any directory opens up. */
  finishFiles(linkedFiles: Iterable<LinkedFile>): void {
    if (!this.#hasBlindSpot) return;
    for (const file of linkedFiles) if (hasUnseenNames(file)) this.noteUnfixed(file);
    this.#blockPartlyVisited();
  }

  /** Why an entry must not gain a right, if it must not. */
  refusal(path: string): string | undefined {
    if (this.#unclosed.size === 0) return this.#blocked.get(path);
    const isBelowUnclosed = [...ancestorsOf(path)].some((above) => this.#unclosed.has(above));
    return this.#blocked.get(path) ?? (isBelowUnclosed ? FAILED_ABOVE : undefined);
  }

  /** As `refusal`, for all the names of a file. */
  refusalOfLinked(file: LinkedFile): string | undefined {
    if (!this.#hasBlindSpot) return undefined;
    const refusal = file.paths.map((path) => this.refusal(path)).find(Boolean);
    return refusal ?? (hasUnseenNames(file) ? FAILED_LINK : undefined);
  }

  #block(path: string, refusal: string): void {
    for (const blocked of [path, ...ancestorsOf(path)]) {
      if (this.#blocked.has(blocked)) return;
      this.#blocked.set(blocked, refusal);
    }
  }

  #blockPartlyVisited(): void {
    for (const directory of this.#partlyVisited) this.#block(directory, FAILED_LINK);
    this.#partlyVisited.clear();
  }
}
