// Differences as a table: `path  644 → 755  rule`, with `root:root → www-data:www-data` before the rule if the owners differ.
import stringWidth from "fast-string-width";
import { type EntryChange, groupName, type Owners, quotePath, userName } from "../../fs/mod.ts";
import type { Output } from "./output.ts";

export interface Row extends EntryChange {
  readonly check?: string;
  readonly reason?: string;
}

/** Such as `not-executable: run by Makefile:3`. */
export function describeCause({ check, reason = "" }: Pick<Row, "check" | "reason">): string {
  return check ? `${check}: ${reason}` : reason;
}

/** This system's names say nothing of the numbers in an archive. */
export function showOwners({ uid, gid }: Owners, isArchive: boolean | undefined): string {
  return isArchive ? `${uid}:${gid}` : `${userName(uid)}:${groupName(gid)}`;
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
  readonly #isArchive: boolean | undefined;
  #rows: Row[] = [];

  constructor(output: Output, isArchive: boolean | undefined) {
    this.#output = output;
    this.#isArchive = isArchive;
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
    const arrow = (from: string, to: string): string => `${output.paint("red", from)} → ${output.paint("green", to)}`;
    for (const { path, before, after, owners, reason } of rows) {
      const cells = [
        path + " ".repeat(Math.max(0, pathWidth - displayWidth(path))),
        before === after ? octal(before).padEnd(2 * digits + " → ".length) : arrow(octal(before), octal(after)),
        owners && arrow(showOwners(owners.before, this.#isArchive), showOwners(owners.after, this.#isArchive)),
        reason && output.paint("faint", reason),
      ];
      output.line(cells.filter(Boolean).join("  "));
    }
    this.#rows = [];
  }
}
