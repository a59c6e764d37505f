import type { Adapter } from "../../fs/adapter.ts";
import { expressionRule, type Rule } from "../../fs/change.ts";
import { codeOf, reasonOf } from "../../fs/errors.ts";
import { toSystem } from "../../fs/path.ts";
import { isDirectory, isSymlink, wholeMode } from "../../fs/stat.ts";
import { runSync } from "../../fs/steps.ts";
import { type Entry, type Failure, type Visitor, walk, writeMode } from "../../fs/walk/walk.ts";
import { ModebitsError } from "../../internal/error.ts";
import { formatListing } from "../../mode/notation/listing.ts";
import { formatOctal } from "../../mode/notation/notation.ts";
import type { Output } from "../io/output.ts";
import { quote, quoteIfNeeded } from "../io/quote.ts";
import { HELP, UsageError, VERSION } from "../usage.ts";
import { type ChmodArguments, readChmodArguments } from "./chmod-arguments.ts";

interface Job {
  readonly files: readonly string[];
  readonly rule: Rule;
  /** For a mode such as `-w`: what it would do with no umask, which is what its user most likely meant. */
  readonly naiveRule?: Rule | undefined;
}

function plan(options: ChmodArguments, adapter: Adapter): Job {
  const { reference, dashedMode, operands } = options;
  if (options.recursive && options.enter === "none" && options.dereference) {
    throw new UsageError("-R --dereference requires either -H or -L");
  }
  if (reference !== undefined && dashedMode) throw new UsageError("cannot combine mode and --reference options");
  const modeIsOperand = reference === undefined && !dashedMode;
  const files = operands.slice(modeIsOperand ? 1 : 0);
  const expression = dashedMode ?? operands[0];
  if (files.length === 0) {
    throw new UsageError(
      modeIsOperand && expression !== undefined ? `missing operand after ${quote(expression)}` : "missing operand",
    );
  }

  if (reference !== undefined) {
    try {
      const mode = wholeMode(adapter.statSync(toSystem(reference), true)) & 0o7777;
      return { files, rule: () => mode };
    } catch (cause) {
      throw new UsageError(`failed to get attributes of ${quote(reference)}: ${reasonOf(cause)}`);
    }
  }
  try {
    const rule = expressionRule(expression as string, undefined, adapter);
    return { files, rule, naiveRule: dashedMode ? expressionRule(dashedMode, 0, adapter) : undefined };
  } catch (error) {
    if (!(error instanceof ModebitsError)) throw error;
    const detail = /: (unexpected .*)/.exec(error.message)?.[1] ?? error.message;
    throw new UsageError(`invalid mode: ${quote(expression as string)} (${detail})`);
  }
}

function describe(mode: number): string {
  return `${formatOctal(mode)} (${formatListing(mode)})`;
}

function visitorFor(options: ChmodArguments, { rule, naiveRule }: Job, output: Output, adapter: Adapter): Visitor {
  const { recursive, preserveRoot, silent, dryRun } = options;
  const verbosity = dryRun && options.verbosity === "none" ? "changes" : options.verbosity;
  const verbose = verbosity === "all";
  // Without -R, -H, -L and -P mean nothing. (There GNU 9.11 takes -P to give a link's target the link's own 0777.)
  const enter = recursive ? options.enter : "given";
  const enters = (depth: number): boolean => enter === "all" || (enter === "given" && depth === 0);
  const changesTarget = (depth: number): boolean => options.dereference ?? enters(depth);

  const complain = (message: string): void => {
    if (silent) output.failed = true;
    else output.error(message);
  };
  const leaveLink = (path: string): void => {
    if (verbose) output.line(`neither symbolic link ${quote(path)} nor referent has been changed`);
  };

  const change = (entry: Entry): number => {
    const { path } = entry;
    const before = entry.mode & 0o7777;
    const wanted = rule(before, isDirectory(entry.mode));
    let after = wanted;
    try {
      if (!dryRun) after = writeMode(adapter, entry, wanted);
    } catch (cause) {
      complain(`changing permissions of ${quote(path)}: ${reasonOf(cause)}`);
      if (verbose)
        output.line(`failed to change mode of ${quote(path)} from ${describe(before)} to ${describe(wanted)}`);
      return before;
    }
    // As GNU does, these lines give the mode that was asked for, even if the system dropped a setgid bit from it.
    if (after !== before && verbosity !== "none") {
      output.line(
        `mode of ${quote(path)} ${dryRun ? "would change" : "changed"} from ${describe(before)} to ${describe(wanted)}`,
      );
    } else if (verbose) output.line(`mode of ${quote(path)} retained as ${describe(wanted)}`);
    const expected = naiveRule?.(before, isDirectory(entry.mode)) ?? wanted;
    if (wanted & ~expected) {
      output.error(
        `${quoteIfNeeded(path)}: new permissions are ${formatListing(wanted)}, not ${formatListing(expected)}`,
      );
    }
    return after;
  };

  const fail = ({ stage, path, depth, cause }: Failure): void => {
    const [name, reason] = [quote(path), reasonOf(cause)];
    if (stage === "root") {
      output.error(`it is dangerous to operate recursively on ${name}${path === "/" ? "" : " (same as '/')"}`);
      output.error("use --no-preserve-root to override this failsafe");
      return;
    }
    const dangles = stage === "resolve" && enters(depth) && codeOf(cause) === "ENOENT";
    if (dangles && !changesTarget(depth)) {
      leaveLink(path);
      return;
    }
    if (dangles) complain(`cannot operate on dangling symlink ${name}`);
    else if (stage === "list") complain(`cannot read directory ${name}: ${reason}`);
    else complain(`cannot ${stage === "resolve" && !enters(depth) ? "dereference" : "access"} ${name}: ${reason}`);
    if (verbose) output.line(`${name} could not be accessed`);
  };

  return {
    recursive,
    preserveRoot,
    links: (depth) => (enters(depth) ? "enter" : changesTarget(depth) ? "resolve" : "leave"),
    visit(entry) {
      output.tick();
      if (!isSymlink(entry.mode) && (!entry.isLink || changesTarget(entry.depth))) return change(entry);
      leaveLink(entry.path);
      return entry.mode;
    },
    fail,
  };
}

/** `modebits chmod`. */
export function chmodCommand(args: readonly string[], output: Output, adapter: Adapter): void {
  const options = readChmodArguments(args);
  if (options.show) {
    output.line(options.show === "help" ? HELP : VERSION);
    return;
  }
  const job = plan(options, adapter);
  const visitor = visitorFor(options, job, output, adapter);
  // GNU, too, keeps only one of several trailing slashes.
  for (const file of job.files) runSync(walk(file.replace(/(?<=[^/]\/)\/+$/, ""), adapter, visitor));
}
