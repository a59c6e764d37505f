import type { ErrorCode } from "./error.ts";
import { fail, show } from "./quote.ts";

/** The widest definition, in bits. */
export const MAX_BITS = 4096;

/** Whether `value` is an object of keys and values, and not a list, a `Map` or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** `text`, if it is a string of a size worth reading. */
export function checkText(text: unknown): string {
  if (typeof text !== "string") fail("INVALID_INPUT", `Expected text, not ${show(text)}`, text);
  if (text.length > 65536) fail("TOO_LARGE", `Text ${show(text)} is over 64 KiB`, text);
  return text;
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
