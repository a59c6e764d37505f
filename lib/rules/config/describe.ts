import { printable } from "../../internal/quote.ts";
import { toList } from "./selectors.ts";
import type { Rule } from "./types.ts";

/** The most characters of a rule's patterns to show. With more, a difference would seldom fit in 80 columns. */
const LONGEST_PATTERNS = 24;

function describePatterns(patterns: readonly string[]): string {
  const all = patterns.join("|");
  return all.length > LONGEST_PATTERNS && patterns.length > 1 ? `${patterns[0]}|…` : all;
}

function describeSelectors({ match, type, shebang, content }: Rule): string {
  const firstLine = shebang === undefined ? "" : shebang ? "shebang" : "no shebang";
  return (
    [describePatterns(toList(match)), type, firstLine, toList(content).join("|")].filter(Boolean).join(" ") || "**"
  );
}

/** A rule in a few words, such as `dist/**: D755,F644` or `uploads/**: go=, owner www-data`. */
export function describeRule(rule: Rule): string {
  const owners = (["owner", "group"] as const).flatMap((key) => (key in rule ? [`${key} ${rule[key]}`] : []));
  const change = [...("mode" in rule ? [`${rule.mode}`.trim()] : []), ...owners].join(", ");
  return printable(`${rule.name ?? describeSelectors(rule)}: ${change}`);
}
