// A group of checkboxes. Beside them goes a hidden field with the boxes that were ticked, so that a post shows what
// the person changed, however old their tab is.
import { checkCount, checkOptions, checkText } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { coreOf } from "../core.ts";
import type { AnyDefinition, FlagsOf, NameOf } from "../types.ts";
import {
  type AllowedFlags,
  allowedFlagsOf,
  type ChangeOptions,
  type InputIssue,
  type OfferOptions,
} from "./allowed.ts";
import type { FlagPatch } from "./patch.ts";

/** A `FormData` or `URLSearchParams`. */
export interface FormLike {
  /** Every value of a field. */
  getAll(field: string): readonly unknown[];
}

/** One `<input>`. Each key but `label` is one of its attributes. None is escaped for HTML. */
export type FormInput<Name extends string = string> =
  | { type: "hidden"; name: string; value: string }
  | { type: "checkbox"; name: string; value: Name; label: string; checked: boolean };

const beforeOf = (field: string): string => `${field}.before`;

/**
 * The inputs of a form that changes `value`: two hidden ones, which `fromForm` needs, and a checkbox for each flag.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud, toForm } from "modebits";
 *
 * assert.deepEqual(toForm(Crud, Crud.all, "may", { only: "read" }), [
 *   { type: "hidden", name: "may.before", value: "read" },
 *   { type: "hidden", name: "may.before", value: "" },
 *   { type: "checkbox", name: "may", value: "read", label: "Read", checked: true },
 * ]);
 * ```
 */
export function toForm<D extends AnyDefinition>(
  definition: D,
  value: FlagsOf<D> | null,
  field: string,
  options: OfferOptions<D> = {},
): FormInput<NameOf<D>>[] {
  checkCount(arguments, 4);
  checkOptions(options, ["only"]);
  const { names } = allowedFlagsOf(definition, options);
  const held = coreOf(definition).operands.checkValue(value);
  const boxes = names.map((name) => ({
    type: "checkbox" as const,
    name: field,
    value: name,
    label: definition.labels[name] as string,
    checked: definition.has(held, name),
  }));
  const ticked = boxes.filter(({ checked }) => checked).map((box) => box.value);
  // Written twice, so that `fromForm` can tell when a post has lost its repeated fields.
  const hidden = { type: "hidden" as const, name: beforeOf(checkText(field)) };
  return [{ ...hidden, value: ticked.join(",") }, { ...hidden, value: "" }, ...boxes];
}

function isFormLike(posted: unknown): posted is FormLike {
  return typeof Object(posted).getAll === "function";
}

/** Whether `posted` is as a body parser makes it. An instance of a class, such as the request itself, is not. */
function isPlainObject(posted: unknown): posted is Record<string, unknown> {
  if (typeof posted !== "object" || posted === null) return false;
  const prototype = Object.getPrototypeOf(posted);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function valuesOf(posted: unknown, field: string): readonly unknown[] {
  if (isFormLike(posted)) return posted.getAll(field);
  if (isPlainObject(posted)) return Object.hasOwn(posted, field) ? [posted[field] ?? []].flat() : [];
  fail("INVALID_INPUT", `Expected a FormData, a URLSearchParams or a parsed body, not ${show(posted)}`, posted);
}

/** Each word in a field's values, with its issue if it has one. That matters only if the word has changed. */
function wordsIn(values: readonly unknown[], allowed: AllowedFlags): Map<string, InputIssue | undefined> {
  const words = new Map<string, InputIssue | undefined>();
  for (const value of values) {
    for (const found of allowed.readText(value)) {
      if (typeof found === "string") words.set(found, undefined);
      else if ("word" in found) words.set(found.word, found);
      else throw allowed.toError(found, value);
    }
  }
  return words;
}

/**
 * Reads what was posted from the inputs of `toForm`, and gives a patch for `set` with only the boxes that the person
 * changed. `posted` is a `FormData`, a `URLSearchParams`, or an object with a list for a repeated field, as Express gives.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud, fromForm } from "modebits";
 *
 * const posted = new URLSearchParams("may.before=read,create&may.before=&may=read&may=update");
 * assert.deepEqual(fromForm(Crud, posted, "may"), { create: false, update: true });
 * ```
 */
export function fromForm<D extends AnyDefinition>(
  definition: D,
  posted: FormLike | { readonly [field: string]: unknown },
  field: string,
  options: ChangeOptions<D> = {},
): FlagPatch<D> {
  checkCount(arguments, 4);
  checkOptions(options, ["only", "current"]);
  const allowed = allowedFlagsOf(definition, options);
  const [boxes, hidden] = [valuesOf(posted, checkText(field)), valuesOf(posted, beforeOf(field))];
  if (hidden.length === 0 && boxes.length > 0) {
    fail(
      "INVALID_INPUT",
      `The post lacks ${show(beforeOf(field))}: make the form with toForm, and load it again`,
      posted,
    );
  }
  // A FormData keeps every value, but one that was made from such an object has only the last, which is empty.
  if (hidden.length === 1 && (hidden[0] === "" || !isFormLike(posted))) {
    const advice = "pass the FormData itself, or an object that has a list for each repeated field";
    fail("INVALID_INPUT", `The post has only one ${show(beforeOf(field))}, so it has lost values: ${advice}`, posted);
  }

  const [before, after] = [wordsIn(hidden, allowed), wordsIn(boxes, allowed)];
  const changed = [...before, ...after].filter(([word]) => before.has(word) !== after.has(word));
  for (const [word, issueWithWord] of changed) {
    const issue = issueWithWord ?? (after.has(word) ? undefined : allowed.issueWithTaking(word));
    if (issue) throw allowed.toError(issue, word);
  }
  return Object.fromEntries(changed.map(([name]) => [name, after.has(name)])) as FlagPatch<D>;
}
