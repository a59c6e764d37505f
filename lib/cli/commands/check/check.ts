import { dirname, resolve } from "node:path";
import { quoteIfNeeded, type Steps } from "../../../fs/index.ts";
import { type Difference, loadRules, rulesSteps } from "../../../targets/index.ts";
import { type Context, readArguments } from "../../command.ts";
import { DifferenceTable } from "../../io/differences.ts";
import { describeTarget, differing, Report } from "../../io/report.ts";
import { findRules } from "../rules-file.ts";
import { describeRule } from "./describe-rule.ts";

function describeFindings(action: "check" | "dry-run" | "fix", count: number, report: Report): string[] {
  // What has failed may well differ.
  if (count === 0) return report.hasFailures ? [] : ["no differences"];
  return [{ check: differing(count), "dry-run": `${count} would be fixed`, fix: `${count} fixed` }[action]];
}

function* compare(args: readonly string[], { output, adapter }: Context, writes: boolean): Steps<number> {
  const given = readArguments(
    args,
    writes ? ["json", "dry-run"] : ["json"],
    ["rules", "root"],
    Number.POSITIVE_INFINITY,
  );
  const named = given.one("rules");
  const { file, config } =
    named === undefined ? findRules(given.one("root")) : { file: named, config: loadRules(named) };
  const notes = config.rules.map(describeRule);
  const [json, dryRun] = [given.has("json"), given.has("dry-run")];

  const table = new DifferenceTable(output);
  const list = (found: Difference): void => table.add(found, found.rules.map((index) => notes[index]).join("; "));
  const root = given.one("root") ?? dirname(file);
  const report = new Report(output, root, json);
  const options = {
    adapter,
    dryRun,
    // An empty one stays empty, to be refused.
    paths: given.operands.length > 0 ? given.operands.map((path) => path && resolve(path)) : undefined,
    onDifference: json ? undefined : list,
    onError: report.onError,
    onWarning: report.onWarning,
  };
  const result = yield* rulesSteps(root, config, options, {
    writes,
    onProgress: () => output.tick(),
    onSkip: report.onSkip,
  });

  table.flush();
  const count = table.count + result.differences.length;
  const findings = describeFindings(writes ? (dryRun ? "dry-run" : "fix") : "check", count, report);
  const summary = report.summary(result.checked, findings, describeTarget("on disk", root), quoteIfNeeded(file));
  const needsFix = !writes && count > 0;
  if (json) output.json(report.withProblems(result));
  else output.line(needsFix ? `${summary}; modebits fix repairs that` : summary);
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
