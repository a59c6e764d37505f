import type { Difference } from "../../../audit/index.ts";
import { quoteIfNeeded, type Steps } from "../../../fs/index.ts";
import { describeRule } from "../../../rules/index.ts";
import { type Context, readArguments } from "../../command.ts";
import { differing, Report } from "../../io/report.ts";
import { chooseArchive } from "./archive-target.ts";
import { adviseFix } from "./hint.ts";
import { CHECK, FIX } from "./syntax.ts";
import type { CompareOptions } from "./target.ts";
import { chooseTree } from "./tree-target.ts";

function describeFindings(action: "check" | "dry-run" | "fix", count: number, report: Report): string[] {
  // An entry that failed may differ too, so "no differences" could be false.
  if (count === 0) return report.hasFailures ? [] : ["no differences"];
  return [{ check: differing(count), "dry-run": `${count} would be fixed`, fix: `${count} fixed` }[action]];
}

function* compare(args: readonly string[], { output, adapter }: Context, writes: boolean): Steps<number> {
  const given = readArguments(args, writes ? FIX : CHECK);
  const [archive, outputFile] = [given.one("archive"), given.one("output")];
  const target = yield* archive === undefined ? chooseTree(given) : chooseArchive(archive, given);
  const [json, dryRun] = [given.has("json"), given.has("dry-run")];
  const action = writes ? (dryRun ? "dry-run" : "fix") : "check";
  const report = new Report(output, target.root, given);
  const rehearse = (onWarning: CompareOptions["onWarning"]): Steps<unknown> =>
    target.rehearse({ adapter, onWarning, onDifference() {}, onError() {} });
  if (action === "fix" && (yield* report.stopsBeforeWriting(rehearse))) {
    if (json) output.json(report.withProblems({ checked: 0, differences: [], unused: [] }));
    return 1;
  }

  const notes = target.config.rules.map(describeRule);
  const listing = report.createListing({ isFixed: action === "fix", isArchive: target.kind === "archive" });
  const list = (found: Difference): void => listing.add(found, found.rules.map((index) => notes[index]).join("; "));
  const options = {
    adapter,
    ...(writes && { dryRun }),
    onDifference: json ? undefined : list,
    onError: report.onError,
    onWarning: report.onWarning,
  };
  const job = { writes, listsOnlyEffective: !json, onProgress: () => output.tick(), onSkip: report.onSkip };
  const { result, place } = yield* target.compare(options, job);

  listing.flush();
  const count = listing.count + result.differences.length;
  const findings = describeFindings(action, count, report);
  if (outputFile && !dryRun && !report.hasFailures) findings.push(`written to ${quoteIfNeeded(outputFile)}`);
  const rulesName = target.rulesFile === undefined ? "the built-in rules" : quoteIfNeeded(target.rulesFile);
  const summary = report.summary(result.checked, findings, place, rulesName);
  const needsFix = !writes && count > 0;
  if (json) output.json(report.withProblems(result));
  else output.line(needsFix ? `${summary}; ${adviseFix(given, target.kind === "git")}` : summary);
  return needsFix || report.failsStrictly ? 1 : 0;
}

/** `modebits check`. */
export function checkCommand(args: readonly string[], context: Context): Steps<number> {
  return compare(args, context, false);
}

/** `modebits fix`. */
export function fixCommand(args: readonly string[], context: Context): Steps<number> {
  return compare(args, context, true);
}
