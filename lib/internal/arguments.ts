// Checks of what callers pass, which throw.
import { type ErrorCode, fail } from "./error.ts";
import { textError, unreadable } from "./issues.ts";
import { show } from "./quote.ts";

/** Whether `value` is an object of keys and values, and not a list, a `Map`, a promise or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** `text`, if it is a string of a size worth reading. */
export function checkText(text: unknown): string {
  const issue = unreadable(text);
  if (issue) throw textError(issue, text, "text");
  return text as string;
}

/** `value`, if it is one of `choices`. */
export function checkChoice<const T>(
  what: string,
  value: unknown,
  choices: readonly T[],
  code: ErrorCode = "INVALID_OPTION",
): T {
  return choices.includes(value as T)
    ? (value as T)
    : fail(code, `Unknown ${what} ${show(value)}: expected ${choices.map(show).join(", ")}`, value);
}

/** Refuses a misspelt option, which would otherwise be ignored in silence. */
export function checkOptions(options: unknown, keys: readonly string[], code: ErrorCode = "INVALID_OPTION"): void {
  if (!isRecord(options)) fail(code, `Expected an object of options, not ${show(options)}`, options);
  for (const key of Object.keys(options)) checkChoice("option", key, keys, code);
}

/** Whether three arguments are those that `map`, `reduce` and the like give to a callback. */
export function isCallback(item: unknown, index: unknown, list: unknown): boolean {
  return typeof index === "number" && typeof list === "object" && Object.is((list as unknown[] | null)?.[index], item);
}

/** Refuses what follows a function's one input, which would otherwise be dropped in silence. */
export function checkOneInput(input: unknown, extra?: unknown, list?: unknown): void {
  if (extra === undefined || isCallback(input, extra, list)) return;
  fail("INVALID_INPUT", `Expected one input; give several as a list: [${show(input)}, ${show(extra)}]`, extra);
}
