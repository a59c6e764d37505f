// Differences as a table: `path  644 → 755  rule`.
import stringWidth from "fast-string-width";
import { type ModeChange, quoteIfNeeded } from "../../fs/index.ts";
import type { Output } from "./output.ts";

interface Row extends ModeChange {
  readonly note: string;
}

/** Rows are sorted and aligned this many at a time, so that a million need not be kept. */
const PAGE = 10_000;

const LINE_WIDTH = 80;
/** The columns of a row that hold no data: two spaces on each side of the modes, and ` → `. */
const SEPARATORS = 7;
/** Paths are lined up at least this far, however long the notes are. */
const NARROWEST_COLUMN = 24;

function byPath(a: Row, b: Row): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

/** A path relative to the root, fit for a terminal. */
export function showRelative(path: string): string {
  return quoteIfNeeded(path || ".");
}

/** The columns that text takes in a terminal: none for an accent, and two for East Asian letters and emoji. */
export function displayWidth(text: string): number {
  // macOS keeps a Korean syllable as its letters, which a terminal shows joined.
  return stringWidth(text.normalize());
}

/** A way to print differences. */
export interface Listing {
  /** How many differences there have been. */
  readonly count: number;
  add(change: ModeChange, note?: string): void;
  /**
   * Prints an entry that a manifest lists and the tree lacks. These come after all the differences, and are not counted
   * among them.
   */
  addMissing(path: string): void;
  flush(): void;
}

export class DifferenceTable implements Listing {
  count = 0;
  readonly #output: Output;
  #rows: Row[] = [];

  constructor(output: Output) {
    this.#output = output;
  }

  add({ path, before, after }: ModeChange, note = ""): void {
    this.count++;
    if (this.#rows.push({ path, before, after, note }) === PAGE) this.flush();
  }

  addMissing(path: string): void {
    this.flush();
    this.#output.line(`${showRelative(path)}  ${this.#output.paint("red", "missing")}`);
  }

  flush(): void {
    const output = this.#output;
    const rows = this.#rows.sort(byPath).map((row) => ({ ...row, path: showRelative(row.path) }));
    const digits = rows.some(({ before, after }) => (before | after) >= 0o1000) ? 4 : 3;
    const widest = (key: "path" | "note"): number =>
      Math.max(...Array.from(new Set(rows.map((row) => row[key])), (text) => displayWidth(text)));
    // One long path must not push every other row past the end of the line.
    const room = LINE_WIDTH - SEPARATORS - 2 * digits - widest("note");
    const pathWidth = Math.min(widest("path"), Math.max(room, NARROWEST_COLUMN));
    const octal = (mode: number): string => mode.toString(8).padStart(3, "0").padStart(digits);
    for (const { path, before, after, note } of rows) {
      const gap = " ".repeat(Math.max(0, pathWidth - displayWidth(path)));
      const change = `${output.paint("red", octal(before))} → ${output.paint("green", octal(after))}`;
      output.line(`${path}${gap}  ${change}${note && `  ${output.paint("faint", note)}`}`);
    }
    this.#rows = [];
  }
}
