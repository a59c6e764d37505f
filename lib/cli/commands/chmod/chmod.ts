import { findSlipsIn } from "../../../audit/index.ts";
import {
  type Adapter,
  changeFromActions,
  chooseBackend,
  describeError,
  errorCode,
  pathBackend,
  quote,
  readModeSync,
  readUmask,
  resolveSystem,
  run,
  type Steps,
  type WalkEntry,
  type WalkFailure,
  type WalkSettings,
  walkTree,
} from "../../../fs/index.ts";
import { describeSyntax } from "../../../internal/issues.ts";
import { readExpression } from "../../../mode/index.ts";
import { checkPatterns } from "../../../rules/index.ts";
import type { Context } from "../../command.ts";
import type { Output } from "../../io/output.ts";
import { UsageError } from "../../usage.ts";
import { type ChmodArguments, readChmodArguments } from "./arguments.ts";
import { expand } from "./globs.ts";
import {
  type CommandTask,
  changesTargetsAt,
  commandVisitor,
  describeMode,
  entersLinksAt,
  linkLeftAlone,
  needsNoStatOfFiles,
} from "./visitor.ts";

function fileOperands({ recursive, enter, dereference, reference, dashedMode, operands }: ChmodArguments): string[] {
  if (recursive && enter === "none" && dereference) throw new UsageError("-R --dereference requires either -H or -L");
  if (reference !== undefined && dashedMode) throw new UsageError("cannot combine mode and --reference options");
  const [mode, files] =
    reference === undefined && !dashedMode ? [operands[0], operands.slice(1)] : [undefined, operands];
  if (files.length > 0) return files;
  throw new UsageError(mode === undefined ? "missing operand" : `missing operand after ${quote(mode)}`);
}

function readChanges(options: ChmodArguments, adapter: Adapter): Pick<CommandTask, "change" | "naiveChange"> {
  const { reference, dashedMode, operands } = options;
  if (reference !== undefined) {
    try {
      return { change: readModeSync(reference, { adapter }), naiveChange: undefined };
    } catch (error) {
      throw new UsageError(`failed to get attributes of ${quote(reference)}: ${describeError(Object(error).cause)}`);
    }
  }
  const expression = dashedMode ?? (operands[0] as string);
  const actions = readExpression(expression);
  if (!Array.isArray(actions)) {
    const detail = actions.kind === "syntax" ? describeSyntax(actions, expression) : "it is over 64 KiB";
    throw new UsageError(`invalid mode: ${quote(expression)} (${detail})`);
  }
  return {
    change: changeFromActions(actions, () => readUmask(adapter, "; or say whom the mode is for, as in u+x or a+x")),
    naiveChange: dashedMode ? changeFromActions(actions, () => 0) : undefined,
  };
}

function planTask(options: ChmodArguments, adapter: Adapter): CommandTask {
  const { recursive, dryRun, verbosity, enter, dereference, exclude } = options;
  const isWindows = adapter.platform === "win32";
  return {
    ...readChanges(options, adapter),
    dryRun,
    verbosity: dryRun && verbosity === "none" ? "changes" : verbosity,
    // Without -R, -H, -L and -P mean nothing. (There GNU 9.11 takes -P to give a link's target the link's own 0777.)
    enter: recursive ? enter : "given",
    dereference,
    exclude: checkPatterns(exclude.map((pattern) => (isWindows ? pattern.replaceAll("\\", "/") : pattern))),
  };
}

/** Prints a failure as GNU does. */
function printFailure(
  failure: WalkFailure,
  task: CommandTask,
  output: Output,
  complain: (message: string) => void,
): void {
  const { stage, path, depth, cause, change } = failure;
  const [name, reason] = [quote(path), describeError(cause)];
  const tell = (line: string): void => {
    if (task.verbosity === "all") output.line(line);
  };
  const enters = entersLinksAt(task, depth);
  const dangles = stage === "resolve" && enters && errorCode(cause) === "ENOENT";
  if (stage === "root") {
    output.error(`it is dangerous to operate recursively on ${name}${path === "/" ? "" : " (same as '/')"}`);
    output.error("use --no-preserve-root to override this failsafe");
  } else if (change) {
    complain(`changing permissions of ${name}: ${reason}`);
    tell(`failed to change mode of ${name} from ${describeMode(change.before)} to ${describeMode(change.wanted)}`);
  } else if (dangles && !changesTargetsAt(task, depth)) {
    tell(linkLeftAlone(path));
  } else {
    const action = stage === "list" ? "read directory" : stage === "resolve" && !enters ? "dereference" : "access";
    complain(dangles ? `cannot operate on dangling symlink ${name}` : `cannot ${action} ${name}: ${reason}`);
    tell(`${name} could not be accessed`);
  }
}

/** `modebits chmod`. */
export async function chmodCommand(args: readonly string[], { output, adapter }: Context): Promise<number> {
  const options = readChmodArguments(args);
  const { recursive, preserveRoot, requireGuarantee, silent } = options;
  const system = resolveSystem(adapter);
  const files = fileOperands(options);
  const task = planTask(options, system.adapter);
  for (const { message } of findSlipsIn(task.exclude, "--exclude")) output.warn(message);

  const complain = (message: string): void => {
    if (silent) output.failed = true;
    else output.error(message);
  };
  const [changeEntry, showCount] = [commandVisitor(task, output), output.showProgress()];
  let count = 0;
  const visit = (entry: WalkEntry): void => {
    showCount(++count);
    changeEntry(entry);
  };
  const onFailure = (failure: WalkFailure): void => printFailure(failure, task, output, complain);
  const settings: WalkSettings = {
    backend: recursive ? chooseBackend(system, { requireGuarantee, writes: true }) : pathBackend(system),
    recursive,
    preserveRoot,
    linksAt: (depth) => (entersLinksAt(task, depth) ? "enter" : changesTargetsAt(task, depth) ? "resolve" : "leave"),
    skipsStatOfFiles: needsNoStatOfFiles(task),
  };

  // As in a shell, every glob is expanded before anything changes.
  const expanded = files.map((file) => [file, expand(file, adapter)] as const);
  function* changeAll(): Steps<void> {
    for (const [operand, paths] of expanded) {
      if ("problem" in paths) complain(`cannot access ${quote(operand)}: ${paths.problem}`);
      for (const path of "problem" in paths ? [] : paths) {
        // GNU, too, keeps only one of several trailing slashes.
        yield* walkTree(path.replace(/(?<=[^/]\/)\/+$/, ""), settings, visit, onFailure);
      }
    }
  }
  await run(changeAll());
  return 0;
}
