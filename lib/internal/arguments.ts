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

/** Whether anything follows a function's `last` argument, besides the index and the list of an array's callback. */
function hasMore(last: unknown, extra: unknown, list: unknown): boolean {
  return (extra !== undefined || list !== undefined) && !isCallback(last, extra, list);
}

function refuseExtra(extra: unknown): never {
  fail(
    "INVALID_INPUT",
    `Too many arguments: ${show(extra)} would be ignored. To name several flags, give them as a list`,
    extra,
  );
}

/** Refuses what follows an operator's one input, which would otherwise be dropped in silence. */
export function checkOneInput(input: unknown, extra?: unknown, list?: unknown): void {
  if (!hasMore(input, extra, list)) return;
  const second = extra === undefined ? list : extra;
  fail("INVALID_INPUT", `Expected one input; give several as a list: [${show(input)}, ${show(second)}]`, second);
}

/** Refuses what follows an operator's `last` value. */
export function checkNoMore(last: unknown, extra: unknown, list: unknown): void {
  if (hasMore(last, extra, list)) refuseExtra(extra === undefined ? list : extra);
}

/** Refuses any argument after the first `most`. Gives their count, without the index and the list of a callback. */
export function checkCount(args: ArrayLike<unknown>, most: number): number {
  const { length } = args;
  const count = length > 2 && isCallback(args[length - 3], args[length - 2], args[length - 1]) ? length - 2 : length;
  for (let index = most; index < count; index++) if (args[index] !== undefined) refuseExtra(args[index]);
  return count;
}

/** `call`, refusing more arguments than it has parameters. It must have no rest parameter, and none with a default. */
export function strict<Call extends (...args: never[]) => unknown>(call: Call): Call {
  const most = call.length;
  const checked = (...args: never[]): unknown => {
    const count = checkCount(args, most);
    return count === args.length ? call(...args) : call(...args.slice(0, count));
  };
  return Object.defineProperty(checked, "length", { value: most }) as Call;
}

/** A frozen copy of `members`, in which each function is {@linkcode strict}. */
export function strictMembers<Members extends object>(members: Members): Members {
  const entries = Object.entries(members).map(([key, member]) => [
    key,
    typeof member === "function" ? strict(member) : member,
  ]);
  return Object.freeze(Object.fromEntries(entries));
}
