// A directory that the walk is inside, with the names that it has still to visit there.
import type { SystemPath } from "../adapter.ts";
import { errorCode } from "../errors.ts";
import { fromSystem, join } from "../path.ts";
import { isSymlink } from "../stat.ts";
import { perform, type Steps } from "../steps.ts";
import { BecameLink, type Directory, type Handle } from "./backend.ts";
import type { Place, WalkEntry } from "./entry.ts";
import type { SliceTimer } from "./slices.ts";

export class Frame implements Place {
  readonly prefix: string;
  readonly relativePrefix: string;
  readonly depth: number;
  readonly entry: WalkEntry | undefined;
  readonly #directory: Directory;
  /** Last first, so that the next one can be popped. */
  readonly #names: string[];
  /** Those of the names that are to be visited with no stat, in the same order. */
  readonly #regularFiles: string[] = [];

  constructor(entry: WalkEntry | undefined, directory: Directory, names: readonly string[] = []) {
    this.prefix = entry ? join(entry.path, "") : "";
    this.relativePrefix = entry?.depth ? `${entry.relativePath}/` : "";
    this.depth = entry ? entry.depth + 1 : 0;
    this.entry = entry;
    this.#directory = directory;
    this.#names = [...names].reverse();
  }

  /** Reads all the names before any is visited, so that only one listing is ever open. */
  *list(timer: SliceTimer, skipsStatOfFiles: boolean): Steps<void> {
    const names = this.#names;
    const noteFile = (name: SystemPath): unknown => this.#regularFiles.push(fromSystem(name));
    try {
      for (const name of yield* perform(this.#directory.list(skipsStatOfFiles ? noteFile : undefined))) {
        names.push(fromSystem(name));
        if (timer.isDue()) yield* timer.pause();
      }
    } finally {
      names.reverse();
      this.#regularFiles.reverse();
    }
  }

  nextName(): string | undefined {
    return this.#names.pop();
  }

  find(name: string, follow: boolean): Handle {
    if (this.#regularFiles.at(-1) !== name) return this.#directory.find(name, follow);
    this.#regularFiles.pop();
    return this.#directory.assumeRegularFile(name);
  }

  visitAgain(name: string): void {
    this.#names.push(name);
  }

  hasVanished(name: string, cause: unknown): boolean {
    if (errorCode(cause) !== "ENOENT" || this.depth === 0) return false;
    if (cause instanceof BecameLink) return true;
    // A call can give ENOENT for other reasons, such as a missing /proc. So the name is looked up again.
    try {
      const handle = this.#directory.find(name, false);
      handle.release();
      return isSymlink(handle.stat.mode);
    } catch (error) {
      return errorCode(error) === "ENOENT";
    }
  }

  close(): void {
    this.#directory.close();
  }
}
