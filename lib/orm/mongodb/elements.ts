// Filters and changes for the chosen elements of an array of documents.
import { isRecord } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { arraysAlong, type Change, changeAt, checkPath, type Filter, isOfType } from "./paths.ts";

/** The elements of the array at `names` whose fields have these values. */
export interface Elements {
  readonly names: readonly string[];
  readonly wanted: readonly { readonly names: readonly string[]; readonly value: unknown }[];
}

/**
 * Whether `value` can be compared as it is. An id is recognised by a method, which parsed JSON cannot have, so a
 * request's `{ $ne: null }` never passes for one.
 */
function isLiteral(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value === "bigint") return BigInt.asIntN(64, value) === value;
  const { toHexString, toBigInt } = Object(value);
  return typeof value === "string" || typeof value === "boolean" || typeof (toHexString ?? toBigInt) === "function";
}

export function checkElements(path: unknown, match: unknown): Elements {
  const names = checkPath("the array's path", path);
  if (!isRecord(match) || isLiteral(match)) {
    fail("INVALID_INPUT", `Expected the fields to match, such as { tenant: 7 }, not ${show(match)}`, match);
  }
  const wanted = Object.entries(match).map(([key, value]) => {
    if (isLiteral(value)) return { names: checkPath("a field to match", key), value };
    const expected = "a string, a number, a boolean or an id";
    return fail("INVALID_INPUT", `Expected ${show(key)} to be ${expected}, not ${show(value)}`, value);
  });
  return { names, wanted };
}

/** The filter for documents in which one of the elements passes `filter`. */
export function filterWithin(filter: Filter, { names, wanted }: Elements): Filter {
  const tests = wanted.map((field) => ({
    [field.names.join(".")]: { $eq: field.value },
    $nor: arraysAlong(field.names),
  }));
  const parents = arraysAlong(names.slice(0, -1));
  return { [names.join(".")]: { $elemMatch: { $and: [...tests, filter] } }, ...(parents[0] && { $nor: parents }) };
}

/** Makes `change` in each of the elements. */
export function changeWithin(change: Change, { names, wanted }: Elements): Change {
  const tests = wanted.map((field) => ({ $eq: [`$$this.${field.names.join(".")}`, { $literal: field.value }] }));
  const isChosen = { $and: [isOfType("$$this", ["object"]), ...tests] };
  const element = { $cond: [isChosen, { $mergeObjects: ["$$this", change("$$this.")] }, "$$this"] };
  return changeAt(
    names,
    (array) => isOfType(array, ["array"]),
    (array) => ({ $map: { input: array, in: element } }),
  );
}
