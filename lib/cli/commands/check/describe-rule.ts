import { printable } from "../../../internal/quote.ts";
import { type Rule, toList } from "../../../rules/index.ts";

function describeSelectors({ match, type, shebang, content }: Rule): string {
  const firstLine = shebang === undefined ? "" : shebang ? "shebang" : "no shebang";
  return [toList(match).join("|"), type, firstLine, toList(content).join("|")].filter(Boolean).join(" ") || "**";
}

/** `dist/**: D755,F644` */
export function describeRule(rule: Rule): string {
  return printable(`${rule.name ?? describeSelectors(rule)}: ${`${rule.mode}`.trim()}`);
}
