// What check, fix and restore say besides their differences: failures, warnings, and a summary.
import { type FileError, join, quoteIfNeeded } from "../../fs/index.ts";
import type { SkipReason, Warning } from "../../targets/index.ts";
import type { Output } from "./output.ts";

interface ListedFailure {
  /** Relative to the root, as a difference's path is. */
  readonly path: string;
  readonly code: string;
  readonly message: string;
}

/** `3 entries` */
function entries(count: number): string {
  return `${count} ${count === 1 ? "entry" : "entries"}`;
}

/** `1 differs`, `3 differ` */
export function differing(count: number): string {
  return `${count} ${count === 1 ? "differs" : "differ"}`;
}

/** Its `on…` members are the callbacks of one job. Each problem goes to stderr as it comes. */
export class Report {
  readonly #output: Output;
  readonly #root: string;
  readonly #counts = { failed: 0, excluded: 0, "passed over": 0 };
  /** Kept only for JSON, since a failing job can have a million. */
  readonly #failures: ListedFailure[] | undefined;
  readonly #warnings: Warning[] = [];

  constructor(output: Output, root: string, asJson = false) {
    this.#output = output;
    this.#root = root;
    this.#failures = asJson ? [] : undefined;
  }

  get hasFailures(): boolean {
    return this.#counts.failed > 0;
  }

  readonly onError = ({ path, code, message }: FileError): void => {
    this.#counts.failed++;
    // An error's path is the root, with the entry's place in the tree appended.
    this.#failures?.push({ path: path.slice(join(this.#root, "").length), code, message });
    this.#output.error(message);
  };

  readonly onWarning = (warning: Warning): void => {
    this.#warnings.push(warning);
    this.#output.warn(warning.message);
  };

  readonly onSkip = (reason: SkipReason): void => {
    this.#counts[reason]++;
  };

  /** `5 entries checked, 2 differ, 1 excluded (on disk, by modebits.json)` */
  summary(checked: number, findings: readonly string[], target: string, standard: string): string {
    const counts = Object.entries(this.#counts).flatMap(([what, count]) => (count > 0 ? [`${count} ${what}`] : []));
    return `${[`${entries(checked)} checked`, ...findings, ...counts].join(", ")} (${target}, by ${standard})`;
  }

  /** `result`, with the warnings and the failures if there are any. */
  withProblems(result: object): object {
    // The result lists the unused patterns itself.
    const warnings = this.#warnings.filter(({ kind }) => kind !== "unused");
    return {
      ...result,
      ...(warnings.length > 0 && { warnings }),
      ...(this.hasFailures && { failures: this.#failures }),
    };
  }
}

/** `on disk`, or for a root other than the working directory `on disk under dist`. */
export function describeTarget(place: string, root: string): string {
  return root === "." ? place : `${place} under ${quoteIfNeeded(root)}`;
}
