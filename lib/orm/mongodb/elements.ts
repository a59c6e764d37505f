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

/**
 * The test that a field has `value` in another type: an id for its text, a number for its digits, or the reverse.
 * Mongoose converts such a value in a filter, but not in an update, which would then match and change nothing.
 */
function isOtherSpelling(field: string, value: unknown): object {
  const text = String(value);
  const number = text.trim() === "" ? Number.NaN : Number(text);
  const asText = (types: string[], wanted: string): object => ({
    $cond: [isOfType(field, types), { $eq: [{ $toString: field }, { $literal: wanted }] }, false],
  });
  return {
    $or: [
      asText(["string", "long", "bool"], text),
      // Before 8.0, MongoDB fails on making text of a UUID, so that is tried only if text was given.
      asText(typeof value === "string" ? ["objectId", "binData"] : ["objectId"], text.toLowerCase()),
      Number.isSafeInteger(number) && { $eq: [field, number] },
    ],
  };
}

/** Makes `change` in each of the elements. If none has the values exactly, other spellings of them count too. */
export function changeWithin(change: Change, { names, wanted }: Elements): Change {
  const isExactly = (field: string, value: unknown): object => ({ $eq: [field, { $literal: value }] });
  const isSpeltAnyWay = (field: string, value: unknown): object => ({
    $or: [isExactly(field, value), isOtherSpelling(field, value)],
  });
  const isChosenBy = (test: (field: string, value: unknown) => object): object => ({
    $and: [
      isOfType("$$this", ["object"]),
      ...wanted.map((field) => test(`$$this.${field.names.join(".")}`, field.value)),
    ],
  });
  const changed = (array: string, isChosen: object): object => ({
    $map: { input: array, in: { $cond: [isChosen, { $mergeObjects: ["$$this", change("$$this.")] }, "$$this"] } },
  });
  return changeAt(
    names,
    (array) => isOfType(array, ["array"]),
    (array) => ({
      $let: {
        vars: { hasExact: { $anyElementTrue: { $map: { input: array, in: isChosenBy(isExactly) } } } },
        in: changed(array, { $cond: ["$$hasExact", isChosenBy(isExactly), isChosenBy(isSpeltAnyWay)] }),
      },
    }),
  );
}
