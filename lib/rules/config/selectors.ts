// A rule's keys, each in one form whichever way it was written.
import { CONTENT_KINDS, type ContentKind } from "../content/kinds.ts";
import type { Rule } from "./types.ts";

export function toList<Item extends string>(oneOrMore: Item | readonly Item[] = []): readonly Item[] {
  return typeof oneOrMore === "string" ? [oneOrMore] : [...oneOrMore];
}

/** The kinds of content that `content` and `shebang` both allow, or `undefined` if a rule has neither. */
export function selectedContent({ content, shebang }: Rule): readonly ContentKind[] | undefined {
  if (shebang === undefined) return content && toList(content);
  return toList(content ?? CONTENT_KINDS).filter((kind) => (kind === "script") === shebang);
}

export function hasOwners(rule: Rule): boolean {
  return "owner" in rule || "group" in rule;
}
