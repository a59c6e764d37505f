import { checkOptions, checkText } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import type { AnyDefinition, NameOf } from "../types.ts";
import { allowedFlagsOf, type OfferOptions } from "./allowed.ts";

/** A `FormData` or `URLSearchParams`. */
export interface FormLike {
  /** Every value of a field. */
  getAll(field: string): readonly unknown[];
}

/**
 * Reads a group of checkboxes into a patch for `set`: each offered flag true or false, so that flags the form never
 * showed are left alone. An absent field gives `{}`; give the form a hidden, empty one, so that it can clear them all.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud, fromForm } from "modebits";
 *
 * const patch = fromForm(Crud, new URLSearchParams("may=&may=read"), "may", { only: ["read", "update"] });
 * assert.deepEqual(patch, { read: true, update: false });
 * ```
 */
export function fromForm<D extends AnyDefinition>(
  definition: D,
  form: FormLike,
  field: string,
  options: OfferOptions<D> = {},
): { [Name in NameOf<D>]?: boolean } {
  checkOptions(options, ["only"]);
  const allowed = allowedFlagsOf(definition, options);
  if (typeof form?.getAll !== "function") {
    fail("INVALID_INPUT", `Expected a FormData or URLSearchParams, not ${show(form)}`, form);
  }
  const values = form.getAll(checkText(field));
  const ticked = new Set<string>();
  for (const value of values) {
    for (const found of allowed.readText(value)) {
      if (typeof found !== "string") throw allowed.toError(found, value);
      ticked.add(found);
    }
  }
  const entries = values.length === 0 ? [] : allowed.names.map((name) => [name, ticked.has(name)]);
  return Object.fromEntries(entries);
}
