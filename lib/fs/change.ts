import { fail, show } from "../internal/quote.ts";
import { checkUmask, readExpression, runActions } from "../mode/chmod/expression.ts";
import type { Mode } from "../mode/mode.ts";
import { readListing } from "../mode/notation/listing.ts";
import type { NotDecimal } from "../mode/types.ts";
import type { Adapter } from "./adapter.ts";
import { fileError } from "./errors.ts";

/** A `Mode` or a number such as `0o644`, set exactly, or a chmod expression, with GNU's meaning. */
export type Change<C = number | string> = C extends { readonly "~flags": unknown }
  ? C extends Mode
    ? C
    : Mode
  : NotDecimal<C>;

/** A change to one file. */
export interface ModeChange {
  /** The file. */
  readonly path: string;
  /** Its mode before. */
  readonly before: Mode;
  /** Its mode as the system really set it, which may lack a setgid that was asked for. */
  readonly after: Mode;
}

/** A checked change: from a file's mode to the one that it should have. */
export type Rule = (mode: number, directory: boolean) => number;

export function readUmask(adapter: Adapter): number {
  try {
    return adapter.umask();
  } catch (cause) {
    throw fileError("read the umask of", "this process", cause, "; or pass { umask }");
  }
}

/** The rule of a chmod expression. The process's umask is read only if it could matter. */
export function expressionRule(expression: string, umask: number | undefined, adapter: Adapter): Rule {
  const actions = readExpression(expression);
  const matters = actions.some(({ who, bits, copy, search }) => !who && (bits & 0o777 || copy >= 0 || search));
  const mask = umask ?? (matters ? readUmask(adapter) : 0);
  return (mode, directory) => runActions(actions, mode, directory, mask);
}

/** Checks a change, before any file is touched. */
export function toRule(change: unknown, umask: number | undefined, adapter: Adapter): Rule {
  if (umask !== undefined) checkUmask(umask);
  if (typeof change === "string") {
    if (typeof readListing(change.trim()) !== "number") return expressionRule(change, umask, adapter);
    const message = `${show(change)} is a listing, and as an expression would remove bits: pass it through Mode.parse`;
    fail("INVALID_TEXT", message, change, 0);
  }
  if (typeof change !== "number") {
    fail("INVALID_INPUT", `Expected a mode or a chmod expression, not ${show(change)}`, change);
  }
  if ((change & 0o7777) !== change) {
    fail("INVALID_BITS", `Expected a mode from 0 to 0o7777, not ${change}; for an st_mode, use Mode.fromStat`, change);
  }
  return () => change;
}
