// Runs a check, a fix or a restore, prints what it finds, and gives the exit status.
import type { AuditOptions, RestoreResult, RulesResult } from "../../audit/mod.ts";
import { quotePath } from "../../fs/mod.ts";
import { type Arguments, refuseTogether } from "../command.ts";
import { quote, UsageError } from "../usage.ts";
import { DifferenceTable, describeCause, type Row } from "./differences.ts";
import { Annotations, type Subject } from "./github.ts";
import { escapeControls, type Output } from "./output.ts";

export const REPORT_SYNTAX: Record<string, string> = {
  "--strict": "fail on a warning; after one about the rules, nothing is written",
  "--format github": "print differences as annotations for GitHub Actions",
  "--json": "print an object, for programs",
};

export const WRITING_SYNTAX: Record<string, string> = {
  "--dry-run": "list what would be changed, and change nothing",
  "--require-guarantee": "refuse to run without the guarantee that no symlink can lead a write out of the tree",
  "--no-require-guarantee": "let root write below another user's directory even without it",
};

/** The option `requireGuarantee`, from those two. */
export function requiresGuarantee(given: Arguments): boolean | undefined {
  refuseTogether(given, "require-guarantee", ["no-require-guarantee"]);
  return given.has("no-require-guarantee") ? false : given.has("require-guarantee") || undefined;
}

type Result = RulesResult | RestoreResult;

export interface Task extends Subject {
  readonly writes: boolean;
  run(options: AuditOptions<Row>): Promise<Result>;
  /** For the summary, once it has run: where the modes are and what they were compared with. */
  describe(): string;
  /** The command that repairs what a check has found. */
  advise?(result: Result): string;
}

function readFormat(given: Arguments): string {
  refuseTogether(given, "json", ["format"]);
  const format = given.one("format") ?? "text";
  if (format === "text" || format === "github") return given.has("json") ? "json" : format;
  throw new UsageError(`unknown format ${quote(format)}: expected text or github`);
}

/** Such as `5 entries checked, 2 differ, 1 excluded`. */
function summarize(result: Result, writes: boolean, given: Arguments): string {
  const { checked, problems, counts } = result;
  const [count, isDryRun, output] = [counts.differences, given.has("dry-run"), given.one("output")];
  const mended = `${isDryRun ? "would be " : ""}${"missing" in result ? "restored" : "fixed"}`;
  const differences = `${count} ${writes ? mended : count === 1 ? "differs" : "differ"}`;
  const parts = [`${checked} ${checked === 1 ? "entry" : "entries"} checked`];
  if ("missing" in result) parts.push(differences, `${result.missing.length} missing`);
  else if (count > 0) parts.push(differences);
  // An entry that failed may differ too, so "no differences" could be false.
  else if (counts.failures + problems.length === 0) parts.push("no differences");
  if (output && !isDryRun && counts.failures === 0) parts.push(`written to ${quotePath(output)}`);
  const others = {
    [problems.length === 1 ? "problem" : "problems"]: problems.length,
    doubtful: counts.doubtful,
    failed: counts.failures,
    excluded: counts.excluded,
    "passed over": counts.passedOver,
  };
  for (const [what, number] of Object.entries(others)) if (number > 0) parts.push(`${number} ${what}`);
  return parts.join(", ");
}

interface Outcome {
  readonly status: number;
  /** What `--json` prints. */
  readonly data: object;
}

/** `prefix` starts each warning. */
async function runTask(task: Task, given: Arguments, output: Output, prefix = ""): Promise<Outcome> {
  const [format, isStrict] = [readFormat(given), given.has("strict")];
  const isFixed = task.writes && !given.has("dry-run");
  const listing =
    format === "github" ? new Annotations(output, task, isFixed) : new DifferenceTable(output, task.isArchive);
  const failures: object[] = [];
  let result: Result;
  try {
    result = await task.run({
      strict: isStrict && task.writes,
      onDifference: format === "json" ? undefined : (difference) => listing.add(difference),
      onProgress: output.showProgress(),
      onWarning: ({ message }) => output.warn(prefix + message),
      onError({ relativePath: path, code, message }) {
        // They are kept only for JSON, since a failing job can have a million.
        if (format === "json") failures.push({ path, code, message });
        output.error(message);
      },
    });
  } catch (error) {
    const { code, checked, differences, unused, missing, problems, warnings, counts } = Object(error);
    if (code !== "STOPPED_BY_WARNING") throw error;
    output.warn(`${prefix}nothing was changed, since --strict stops at a warning about the rules`);
    return { status: 1, data: { checked, differences, unused, missing, problems, warnings, counts, failures } };
  }

  const missing = "missing" in result && !given.has("ignore-missing") ? result.missing : [];
  const needsFix = !task.writes && result.counts.differences > 0;
  if (format !== "json") {
    listing.flush();
    for (const path of missing) listing.addFault(path, "missing");
    for (const problem of result.problems) listing.addFault(problem.path, describeCause(problem));
    const advice = needsFix && task.advise ? `; ${task.advise(result)}` : "";
    const doubts = result.counts.doubtful > 0 ? "; check with --unsafe to see the doubtful" : "";
    output.line(`${summarize(result, task.writes, given)} (${task.describe()})${advice}${doubts}`);
  }
  const fails = needsFix || missing.length + result.problems.length > 0 || (isStrict && result.warnings.length > 0);
  return { status: fails ? 1 : 0, data: { ...result, failures } };
}

/** For an archive that is refused as a whole. It has the keys of every other result. */
function toRefusal(error: unknown, output: Output): Outcome {
  const { code, message } = Object(error);
  if (code === undefined) throw error;
  output.error(escapeControls(message));
  const counts = { differences: 0, failures: 1, excluded: 0, passedOver: 0, doubtful: 0 };
  const empty = { checked: 0, differences: [], unused: [], problems: [], warnings: [], counts };
  return { status: 2, data: { ...empty, failures: [{ path: "", code, message }] } };
}

/** Gives the worst status. Several tasks are several archives, and one that is refused does not stop the others. */
export async function runTasks(tasks: readonly Task[], given: Arguments, output: Output): Promise<number> {
  const isJson = readFormat(given) === "json";
  if (tasks.length === 1) {
    const { status, data } = await runTask(tasks[0] as Task, given, output);
    if (isJson) output.json(data);
    return status;
  }
  const outcomes: Outcome[] = [];
  for (const task of tasks) {
    const running = runTask(task, given, output, `${quotePath(task.root)}: `);
    const { status, data } = await running.catch((error) => toRefusal(error, output));
    outcomes.push({ status, data: { archive: task.root, ...data } });
  }
  if (isJson) output.json(outcomes.map(({ data }) => data));
  return Math.max(...outcomes.map(({ status }) => status));
}

/** `on disk`, or for a root other than the working directory `on disk under dist`. */
export function describePlace(place: string, root: string): string {
  return root === "." ? place : `${place} under ${quotePath(root)}`;
}
