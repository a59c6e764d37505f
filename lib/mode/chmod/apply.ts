// The chmod language as programs use it.
import { isRecord } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { unreadable } from "../../internal/issues.ts";
import { memoized } from "../../internal/memo.ts";
import { show } from "../../internal/quote.ts";
import { nearest } from "../../internal/spelling.ts";
import { RIGHTS_BITS } from "../bits.ts";
import { type ModeIssue, modeError } from "../issues.ts";
import { readListing } from "../notation/listing.ts";
import { type Action, runActions } from "./actions.ts";
import { readExpression } from "./expression.ts";

/** What a chmod expression needs to know besides the mode. */
export interface ApplyContext {
  /** Whether the mode is a directory's, which matters to `X`, `D`, `F`, setuid and setgid. The default is false. */
  readonly directory?: boolean | undefined;
  /** The bits that a clause with no `ugoa` leaves alone. The default is `0o022`. */
  readonly umask?: number | undefined;
}

export const USUAL_UMASK = 0o022;

/** `umask`, if it is one. */
export function checkUmask(umask: unknown): number {
  return typeof umask === "number" && (umask & RIGHTS_BITS) === umask
    ? umask
    : fail("INVALID_OPTION", `Expected a umask from 0 to 0o777, not ${show(umask)}`, umask);
}

/** Reads an expression that is not also a listing. `-rw-r--r--` is both, and would remove every bit. */
export function readUnambiguous(expression: string): Action[] | ModeIssue {
  if (!unreadable(expression) && typeof readListing(expression) === "number") return { kind: "listing-as-change" };
  return readExpression(expression);
}

/** Reads a change to files, which may come from a setting: it may have white space around it, or start with `0o`. */
export function readChange(text: string): Action[] | ModeIssue {
  const start = /^\s*(0o(?=\d))?/i.exec(text)?.[0].length ?? 0;
  const actions = readUnambiguous(text.slice(start).trimEnd());
  return "position" in actions ? { ...actions, position: start + actions.position } : actions;
}

/** The actions of a chmod expression. */
export const actionsOf: (expression: string) => Action[] = /* @__PURE__ */ memoized((expression) => {
  const actions = readUnambiguous(expression);
  if (!Array.isArray(actions)) throw modeError(actions, expression);
  return actions;
});

function saysDirectory(key: string, value: unknown): boolean {
  return /^(is_?)?dir(s|ectory|ectories)?$/i.test(key) || (key === "type" && value === "directory");
}

/**
 * Checks the context. It may have other keys, so that a caller can pass their own options, but not a misspelling of
 * ours.
 */
function checkContext(context: unknown): ApplyContext {
  if (!isRecord(context)) fail("INVALID_OPTION", `Expected { directory, umask }, not ${show(context)}`, context);
  for (const key in context) {
    if (key === "directory" || key === "umask") continue;
    const meant: string | undefined = saysDirectory(key, context[key])
      ? "directory"
      : nearest(key, ["directory", "umask"]);
    if (meant && !(meant in context)) {
      fail("INVALID_OPTION", `Unknown option ${show(key)}: did you mean ${show(meant)}?`, key);
    }
  }
  return context;
}

export function applyActions(actions: readonly Action[], mode: number, context: unknown): number {
  if (context === undefined) return runActions(actions, mode, false, USUAL_UMASK);
  const checked = checkContext(context);
  const directory = checked.directory ?? false;
  if (typeof directory !== "boolean") {
    fail("INVALID_OPTION", `Expected directory to be true or false, not ${show(directory)}`, directory);
  }
  return runActions(actions, mode, directory, checkUmask(checked.umask ?? USUAL_UMASK));
}
