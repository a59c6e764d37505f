import { dirname, resolve } from "node:path";
import { quote, type Steps } from "../../fs/index.ts";
import { printable } from "../../internal/quote.ts";
import { type Rule, toList } from "../../rules/index.ts";
import { type Difference, loadRules, rulesSteps } from "../../targets/index.ts";
import { type Context, readArguments } from "../command.ts";
import { DifferenceTable, entries } from "../io/differences.ts";
import { findRules } from "./rules-file.ts";

function describeSelectors({ match, type, shebang, content }: Rule): string {
  const firstLine = shebang === undefined ? "" : shebang ? "shebang" : "no shebang";
  return [toList(match).join("|"), type, firstLine, toList(content).join("|")].filter(Boolean).join(" ") || "**";
}

/** `dist/**: D755,F644` */
function describeRule(rule: Rule): string {
  return printable(`${rule.name ?? describeSelectors(rule)}: ${`${rule.mode}`.trim()}`);
}

function summarize(action: "check" | "dry-run" | "fix", checked: number, differing: number, failed: number): string {
  const outcome = { check: differing === 1 ? "differs" : "differ", "dry-run": "would be fixed", fix: "fixed" }[action];
  const parts = [`${entries(checked)} checked`, differing > 0 ? `${differing} ${outcome}` : "no differences"];
  const advice = action === "check" && differing > 0 ? "; modebits fix repairs that" : "";
  return [...parts, ...(failed > 0 ? [`${failed} failed`] : [])].join(", ") + advice;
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
  let failed = 0;
  const options = {
    adapter,
    dryRun,
    // An empty one stays empty, to be refused.
    paths: given.operands.length > 0 ? given.operands.map((path) => path && resolve(path)) : undefined,
    onDifference: json ? undefined : list,
    onError({ message }: Error) {
      failed++;
      output.error(message);
    },
  };
  const root = given.one("root") ?? dirname(file);
  const result = yield* rulesSteps(root, config, options, { writes, onProgress: () => output.tick() });

  table.flush();
  for (const { rule, pattern } of result.unused) {
    const name = config.rules[rule]?.name;
    output.warn(
      `the pattern ${quote(pattern)} of ${name ? `the rule ${quote(name)}` : `rules[${rule}]`} matched nothing`,
    );
  }
  const differing = table.count + result.differences.length;
  if (json) output.json(result);
  else output.line(summarize(writes ? (dryRun ? "dry-run" : "fix") : "check", result.checked, differing, failed));
  return !writes && differing > 0 ? 1 : 0;
}

/** `modebits check`. */
export function checkCommand(args: readonly string[], context: Context): Steps<number> {
  return compare(args, context, false);
}

/** `modebits fix`. */
export function fixCommand(args: readonly string[], context: Context): Steps<number> {
  return compare(args, context, true);
}
