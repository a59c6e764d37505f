// What check, fix and restore say besides their differences: failures, warnings, and a summary.

import type { SkipReason, Warning } from "../../audit/index.ts";
import { type FileError, join, quote, quoteIfNeeded, type Steps } from "../../fs/index.ts";
import type { Arguments } from "../command.ts";
import { UsageError } from "../usage.ts";
import { DifferenceTable, type Listing } from "./differences.ts";
import { Annotations, defuseCommands, type Subject } from "./github.ts";
import type { Output } from "./output.ts";

/** The options that a `Report` reads, besides --json. */
export const REPORT_SYNTAX: Record<string, string> = {
  "--strict": "fail on a warning; after one about the rules, nothing is written",
  "--format github": "print differences as annotations for GitHub Actions",
};

export const WRITING_SYNTAX: Record<string, string> = {
  "--require-guarantee": "refuse to run without the guarantee that no symlink can lead a write out of the tree",
};

interface ListedFailure {
  /** Relative to the root, as a difference's path is. */
  readonly path: string;
  readonly code: string;
  readonly message: string;
}

/** A count in words, such as `3 entries`. */
function entries(count: number): string {
  return `${count} ${count === 1 ? "entry" : "entries"}`;
}

/** A count in words, such as `1 differs` or `3 differ`. */
export function differing(count: number): string {
  return `${count} ${count === 1 ? "differs" : "differ"}`;
}

function readFormat(given: Arguments): "text" | "github" | "json" {
  const format = given.one("format");
  if (given.has("json") && format !== undefined)
    throw new UsageError("options '--json' and '--format' contradict each other");
  if (format === undefined) return given.has("json") ? "json" : "text";
  if (format === "text" || format === "github") return format;
  throw new UsageError(`unknown format ${quote(format)}: expected text or github`);
}

/**
 * Collects a job's failures and warnings, and prints each on stderr as it comes. Pass its `on…` members to the job as
 * callbacks.
 */
export class Report {
  readonly #output: Output;
  readonly #root: string;
  readonly #counts = { failed: 0, excluded: 0, "passed over": 0 };
  /** Kept only for JSON, since a failing job can have a million. */
  readonly #failures: ListedFailure[] | undefined;
  readonly #warnings: Warning[] = [];
  readonly #isForGithub: boolean;
  readonly #isStrict: boolean;

  constructor(output: Output, root: string, given: Arguments) {
    const format = readFormat(given);
    this.#output = output;
    this.#root = root;
    this.#failures = format === "json" ? [] : undefined;
    this.#isForGithub = format === "github";
    this.#isStrict = given.has("strict");
    if (this.#isForGithub) output.filter = defuseCommands;
  }

  get failsStrictly(): boolean {
    return this.#isStrict && this.#warnings.length > 0;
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

  createListing(subject: Subject): Listing {
    return this.#isForGithub ? new Annotations(this.#output, this.#root, subject) : new DifferenceTable(this.#output);
  }

  /**
   * Whether --strict forbids the job to write; if so, it says that. Some warnings about the rules are found only by
   * going through the tree, so this first calls `rehearse`, which goes through it without writing.
   */
  *stopsBeforeWriting(rehearse: (onWarning: (warning: Warning) => void) => Steps<unknown>): Steps<boolean> {
    if (!this.#isStrict) return false;
    yield* rehearse((warning) => {
      if (warning.kind === "rules") this.onWarning(warning);
    });
    if (this.failsStrictly) this.#output.warn("nothing was changed, since --strict stops at a warning about the rules");
    return this.failsStrictly;
  }

  /** The last line of a job, such as `5 entries checked, 2 differ, 1 excluded (on disk, by modebits.json)`. */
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
