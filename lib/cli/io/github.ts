// Differences as the annotations of a GitHub Actions workflow: `::error file=bin/run::…`.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { describeCause, type Listing, type Row, showOwners, showRelative } from "./differences.ts";
import { escapeControls, type Output } from "./output.ts";

export interface Subject {
  /** The tree or the archive. */
  readonly root: string;
  /** An archive is itself the file that each annotation is about. */
  readonly isArchive?: boolean;
}

/**
 * Escapes text for a workflow command; the runner undoes this. In a property's value, `:` and `,` must be escaped too,
 * or they would end it.
 */
function encode(text: string, special: RegExp): string {
  return escapeControls(text.replace(special, (character) => encodeURIComponent(character)));
}

/** It does not ask git, which a workflow's container may lack. */
function findCheckout(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : findCheckout(dirname(folder));
}

export class Annotations implements Listing {
  readonly #output: Output;
  readonly #fileOf: (path: string) => string;
  readonly #isFixed: boolean;
  readonly #isArchive: boolean | undefined;

  constructor(output: Output, { root, isArchive }: Subject, isFixed: boolean) {
    const start = existsSync(root) ? realpathSync(root) : resolve(root);
    // GitHub places a file by its path from the top of the checkout.
    const top = findCheckout(resolve(".")) ?? findCheckout(start) ?? output.streams.workspace() ?? ".";
    this.#output = output;
    this.#fileOf = (path) => relative(top, join(start, isArchive ? "" : path)).replaceAll(sep, "/") || ".";
    this.#isFixed = isFixed;
    this.#isArchive = isArchive;
    // The runner takes `##[` anywhere in a line for the start of a command, so no name may bring that into the output.
    output.filter = (text) => text.replaceAll("##[", "##\\u{5b}");
  }

  add(row: Row): void {
    const [{ path, before, after, owners }, reason] = [row, describeCause(row)];
    const describe = (side: "before" | "after"): string => {
      const mode = before !== after && row[side].toString(8).padStart(3, "0");
      return [mode, owners && `owned by ${showOwners(owners[side], this.#isArchive)}`].filter(Boolean).join(" and ");
    };
    const [old, wanted] = [describe("before"), describe("after")];
    const finding = this.#isFixed ? `was ${old}, and is now ${wanted}` : `is ${old}, and should be ${wanted}`;
    this.#annotate(this.#isFixed ? "notice" : "error", path, reason ? `${finding} (${reason})` : finding);
  }

  addFault(path: string, fault: string): void {
    this.#annotate("error", path, fault === "missing" ? "is missing" : `has a problem (${fault})`);
  }

  flush(): void {}

  #annotate(level: "notice" | "error", path: string, finding: string): void {
    const property = encode(this.#fileOf(path), /[%\r\n:,]/g);
    this.#output.line(`::${level} file=${property}::${encode(`${showRelative(path)} ${finding}`, /[%\r\n]/g)}`);
  }
}
