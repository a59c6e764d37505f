// Differences as the annotations of a GitHub Actions workflow: `::error file=bin/run::…`.
import { sep } from "node:path";
import { type ModeChange, pathBetween, resolvePath } from "../../fs/index.ts";
import { printable } from "../../internal/quote.ts";
import { type Listing, showRelative } from "./differences.ts";
import type { Output } from "./output.ts";

export interface Subject {
  /** Whether the differences have been mended. */
  readonly isFixed: boolean;
  /** Whether the root is an archive, which is then the file that each annotation is about. */
  readonly isArchive: boolean;
}

/**
 * Escapes text for a workflow command; the runner undoes this. In a property's value, `:` and `,` must be escaped too,
 * or they would end it.
 */
function encode(text: string, special: RegExp): string {
  return printable(text.replace(special, (character) => encodeURIComponent(character)));
}

/** The runner takes `##[` anywhere in a line for the start of a command, so no name may bring that into the output. */
export function defuseCommands(text: string): string {
  return text.replaceAll("##[", "##\\u{5b}");
}

export class Annotations implements Listing {
  count = 0;
  readonly #output: Output;
  readonly #root: string;
  readonly #subject: Subject;

  constructor(output: Output, root: string, subject: Subject) {
    this.#output = output;
    this.#root = root;
    this.#subject = subject;
  }

  add({ path, before, after }: ModeChange, note = ""): void {
    const { isFixed } = this.#subject;
    const [old, wanted] = [before, after].map((mode) => mode.toString(8).padStart(3, "0"));
    const finding = isFixed ? `was ${old}, and is now ${wanted}` : `is ${old}, and should be ${wanted}`;
    this.count++;
    this.#annotate(isFixed ? "notice" : "error", path, note ? `${finding} (${note})` : finding);
  }

  addMissing(path: string): void {
    this.#annotate("error", path, "is missing");
  }

  flush(): void {}

  #annotate(level: "notice" | "error", path: string, finding: string): void {
    const file = pathBetween(".", resolvePath(this.#root, this.#subject.isArchive ? "" : path)) || ".";
    const property = encode(file.replaceAll(sep, "/"), /[%\r\n:,]/g);
    this.#output.line(`::${level} file=${property}::${encode(`${showRelative(path)} ${finding}`, /[%\r\n]/g)}`);
  }
}
