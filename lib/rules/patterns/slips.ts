// Patterns that are valid, but most likely do not mean what was meant.
import { escapeGlob } from "./name.ts";

/** `pattern` with each escaped character and each class as a plain letter. */
function maskEscaped(pattern: string): string {
  return pattern.replace(/\\.|\[[^\]]+\]/gs, "x");
}

function withoutBraces(text: string): string {
  const inner = text.replace(/\{[^{}]*\}/g, "x");
  return inner === text ? text : withoutBraces(inner);
}

/** What looks wrong with a valid pattern, with the way out; or `undefined`. */
export function patternSlip(pattern: string): string | undefined {
  if (pattern.match(/\\./gs)?.includes("\\*"))
    return "a backslash makes the * plain, so use / between names, or [*] for a plain *";
  const masked = maskEscaped(pattern);
  if (/^\s|\s$/.test(masked)) return "the space at its start or end is part of the name";
  if (withoutBraces(masked).includes(","))
    return 'a comma is part of the name, so give several patterns as a list, such as ["a", "b"]';
  return /\s,|,\s|\{\s|\s\}/.test(masked) ? "a space in braces is part of the name, so write {a,b}" : undefined;
}

/** The pattern for one name or path as it is spelt, in a form that `patternSlip` has no doubt about. */
export function toPlainPattern(path: string): string {
  return escapeGlob(path)
    .replace(/\\./gs, (escaped) => (escaped === "\\*" ? "[*]" : escaped))
    .replace(/,|^\s|\s$/g, "\\$&");
}
