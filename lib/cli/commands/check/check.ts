import { resolvePath, type Steps, waitFor } from "../../../fs/index.ts";
import { type Difference, loadGit, rulesSteps } from "../../../targets/index.ts";
import { type Context, readArguments } from "../../command.ts";
import { DifferenceTable } from "../../io/differences.ts";
import { differing, Report } from "../../io/report.ts";
import { describeRule } from "./describe-rule.ts";
import { adviseFix } from "./hint.ts";
import { chooseTarget } from "./tree-target.ts";

const SWITCHES = ["json", "git", "no-git", "staged"];

function describeFindings(action: "check" | "dry-run" | "fix", count: number, report: Report): string[] {
  // An entry that failed may differ too, so "no differences" could be false.
  if (count === 0) return report.hasFailures ? [] : ["no differences"];
  return [{ check: differing(count), "dry-run": `${count} would be fixed`, fix: `${count} fixed` }[action]];
}

function* compare(args: readonly string[], { output, adapter }: Context, writes: boolean): Steps<number> {
  const given = readArguments(
    args,
    writes ? [...SWITCHES, "dry-run"] : SWITCHES,
    ["rules", "root"],
    Number.POSITIVE_INFINITY,
  );
  const { isGit, root, config, description, rulesName } = yield* chooseTarget(given);
  const [json, dryRun, staged] = [given.has("json"), given.has("dry-run"), given.has("staged")];

  const notes = config.rules.map(describeRule);
  const table = new DifferenceTable(output);
  const list = (found: Difference): void => table.add(found, found.rules.map((index) => notes[index]).join("; "));
  const report = new Report(output, root, json);
  const options = {
    adapter,
    dryRun,
    // An empty one stays empty, to be refused.
    paths: given.operands.length > 0 ? given.operands.map((path) => path && resolvePath(path)) : undefined,
    onDifference: json ? undefined : list,
    onError: report.onError,
    onWarning: report.onWarning,
  };
  const job = { writes, onProgress: () => output.tick(), onSkip: report.onSkip };
  const result = yield* isGit
    ? waitFor(async () => (await loadGit()).compareIndex(root, config, { ...options, staged }, job))
    : rulesSteps(root, config, options, job);

  table.flush();
  const count = table.count + result.differences.length;
  const findings = describeFindings(writes ? (dryRun ? "dry-run" : "fix") : "check", count, report);
  const summary = report.summary(result.checked, findings, description, rulesName);
  const needsFix = !writes && count > 0;
  if (json) output.json(report.withProblems(result));
  else output.line(needsFix ? `${summary}; ${adviseFix(given, isGit)}` : summary);
  return needsFix ? 1 : 0;
}

/** `modebits check`. */
export function checkCommand(args: readonly string[], context: Context): Steps<number> {
  return compare(args, context, false);
}

/** `modebits fix`. */
export function fixCommand(args: readonly string[], context: Context): Steps<number> {
  return compare(args, context, true);
}
