import { fail } from "../internal/error.ts";
import type { OwnersChange } from "../internal/owners.ts";
import { show } from "../internal/quote.ts";
import {
  type Action,
  MODE_BITS,
  type Mode,
  modeError,
  type NotDecimal,
  needsUmask,
  readChange,
  runActions,
} from "../mode/index.ts";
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

/** A change to the mode of an entry in a tree, to its owners, or to both. */
export interface EntryChange extends ModeChange {
  /** It is there only if the owner or the group differs. */
  readonly owners?: OwnersChange;
}

/** A change that has been checked: a mode to set, or an expression. */
export type CheckedChange = number | { readonly actions: readonly Action[]; readonly umask: number };

/** The mode that a file should have. */
export function modeAfter(change: CheckedChange, mode: number, directory: boolean): number {
  return typeof change === "number" ? change : runActions(change.actions, mode, directory, change.umask);
}

export function readUmask(adapter: Adapter, advice = "; or pass { umask }"): number {
  try {
    return adapter.umask();
  } catch (cause) {
    throw fileError("read the umask of", "this process", cause, advice);
  }
}

/** The change that an expression's actions make. The umask is asked for only if it could matter. */
export function changeFromActions(actions: readonly Action[], umask: () => number): CheckedChange {
  return { actions, umask: needsUmask(actions) ? umask() : 0 };
}

/** Checks a change, before any file is touched. */
export function checkChange(change: unknown, umask: () => number): CheckedChange {
  if (typeof change === "string") {
    const actions = readChange(change);
    if (!Array.isArray(actions)) throw modeError(actions, change);
    return changeFromActions(actions, umask);
  }
  if (typeof change !== "number") {
    fail("INVALID_INPUT", `Expected a mode or a chmod expression, not ${show(change)}`, change);
  }
  if ((change & MODE_BITS) !== change) {
    fail("INVALID_BITS", `Expected a mode from 0 to 0o7777, not ${change}; for an st_mode, use Mode.fromStat`, change);
  }
  return change;
}
