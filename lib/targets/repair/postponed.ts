// What cannot be written until the whole tree has been seen: a file with several names, which may want different
// modes, and so also the directories above it, which must not open up before it is done.
import type { Mode } from "../../fs/index.ts";
import { ancestorsOf } from "./selection.ts";

/** An entry whose mode is not the one that it should have. */
export interface Difference {
  /** Relative to the root, with `/` between names; `""` for the root. */
  readonly path: string;
  /** The mode that it was found with. */
  readonly before: Mode;
  /** The mode that it should have. */
  readonly after: Mode;
  /** The indexes of the rules that selected it. */
  readonly rules: readonly number[];
}

export class Postponed {
  /** What each name of a file wants, by the file's identity. */
  readonly files: Map<string, Difference[]> = new Map();
  readonly directories: Difference[] = [];
  readonly #waiting = new Set<string>();
  readonly #unsafe = new Set<string>();

  addFile(identity: string, wish: Difference): void {
    const wishes = this.files.get(identity) ?? [];
    wishes.push(wish);
    this.files.set(identity, wishes);
    if (wish.after !== wish.before) mark(this.#waiting, ancestorsOf(wish.path));
  }

  /** Whether a file below a directory is waiting. */
  holdsBack(directory: string): boolean {
    return this.#waiting.has(directory);
  }

  /** Notes an entry that may have been left with rights that it should not have. */
  addExposed(relativePath: string): void {
    mark(this.#unsafe, [relativePath, ...ancestorsOf(relativePath)]);
  }

  /** Whether opening up a directory could expose such an entry. */
  wouldExpose(directory: string): boolean {
    return this.#unsafe.has(directory);
  }
}

function mark(marked: Set<string>, upwards: Iterable<string>): void {
  for (const path of upwards) {
    if (marked.has(path)) return;
    marked.add(path);
  }
}
