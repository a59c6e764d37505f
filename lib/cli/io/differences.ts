// Differences as a table: `path  644 → 755  rule`.
import stringWidth from "fast-string-width";
import { type ModeChange, quotePath } from "../../fs/mod.ts";
import type { Output } from "./output.ts";

export interface Row extends ModeChange {
  readonly check?: string;
  readonly reason?: string;
}

/** Such as `not-executable: run by Makefile:3`. */
export function describeCause({ check, reason = "" }: Pick<Row, "check" | "reason">): string {
  return check ? `${check}: ${reason}` : reason;
}

/** Rows are sorted and aligned this many at a time, so that a million need not be kept. */
const PAGE = 10_000;

const LINE_WIDTH = 80;
/** The columns of a row that hold no data: two spaces on each side of the modes, and ` → `. */
const SEPARATORS = 7;
/** Paths are lined up at least this far, however long the reasons are. */
const NARROWEST_COLUMN = 24;

function byPath(a: Row, b: Row): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

/** A path relative to the root, fit for a terminal. */
export function showRelative(path: string): string {
  return quotePath(path || ".");
}

/** The columns that text takes in a terminal: none for an accent, and two for East Asian letters and emoji. */
export function displayWidth(text: string): number {
  // macOS keeps a Korean syllable as its letters, which a terminal shows joined.
  return stringWidth(text.normalize());
}

/** A way to print differences. */
export interface Listing {
  add(row: Row): void;
  /** Prints what is wrong with an entry, if that is not a difference. These come after all the differences. */
  addFault(path: string, fault: string): void;
  flush(): void;
}

export class DifferenceTable implements Listing {
  readonly #output: Output;
  #rows: Row[] = [];

  constructor(output: Output) {
    this.#output = output;
  }

  add(row: Row): void {
    if (this.#rows.push(row) === PAGE) this.flush();
  }

  addFault(path: string, fault: string): void {
    this.flush();
    this.#output.line(`${showRelative(path)}  ${this.#output.paint("red", fault)}`);
  }

  flush(): void {
    const output = this.#output;
    const rows = this.#rows
      .sort(byPath)
      .map((row) => ({ ...row, path: showRelative(row.path), reason: describeCause(row) }));
    const digits = rows.some(({ before, after }) => (before | after) >= 0o1000) ? 4 : 3;
    const widest = (key: "path" | "reason"): number =>
      Math.max(...Array.from(new Set(rows.map((row) => row[key])), (text) => displayWidth(text)));
    // One long path must not push every other row past the end of the line.
    const room = LINE_WIDTH - SEPARATORS - 2 * digits - widest("reason");
    const pathWidth = Math.min(widest("path"), Math.max(room, NARROWEST_COLUMN));
    const octal = (mode: number): string => mode.toString(8).padStart(3, "0").padStart(digits);
    for (const { path, before, after, reason } of rows) {
      const gap = " ".repeat(Math.max(0, pathWidth - displayWidth(path)));
      const change = `${output.paint("red", octal(before))} → ${output.paint("green", octal(after))}`;
      output.line(`${path}${gap}  ${change}${reason && `  ${output.paint("faint", reason)}`}`);
    }
    this.#rows = [];
  }
}
