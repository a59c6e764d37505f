// New values, each as a pipeline of one stage. `$bit` would fail on a null or a double, and leave an updateMany half done.
import { BIT_31, type Cells } from "./cells.ts";

export type Pipeline = Record<string, unknown>[];

function isOfType(expression: string, types: string[]): object {
  return { $in: [{ $type: expression }, types] };
}

/** `value` at the end of `names`, in a copy of each document on the way from `parent`. */
function nested(parent: string, [name, ...rest]: readonly string[], value: object): object {
  if (name === undefined) return value;
  return { $mergeObjects: [parent, { [name]: nested(`${parent}.${name}`, rest, value) }] };
}

/** Makes the update that keeps the cell's bits in `kept`, and then flips those in `flipped`. */
export function makeUpdater(
  names: readonly string[],
  { isBig, signBit, least }: Cells,
): (kept: bigint, flipped: bigint) => Pipeline {
  const [top = "", ...below] = names;
  const cell = `$${names.join(".")}`;
  const parents = below.map((_, index) => `$${names.slice(0, index + 1).join(".")}`);
  const isWholeDouble = {
    $and: [{ $lte: [{ $abs: cell }, Number.MAX_SAFE_INTEGER] }, { $eq: [{ $trunc: cell }, cell] }],
  };
  const isInteger = { $cond: [isOfType(cell, ["double"]), isWholeDouble, isOfType(cell, ["int", "long"])] };
  const isValue = {
    $and: [
      ...parents.map((parent) => isOfType(parent, ["object", "missing", "null"])),
      { $or: [isOfType(cell, ["missing", "null"]), { $and: [isInteger, { $gte: [cell, least] }] }] },
    ],
  };
  const long = { $toLong: { $ifNull: [cell, 0] } };
  const unsigned = signBit === BIT_31 ? { $cond: [{ $lt: [long, 0] }, { $add: [long, 2n * BIT_31] }, long] } : long;

  return (kept, flipped) => {
    const result = { $bitXor: [{ $bitAnd: [unsigned, BigInt.asIntN(64, kept)] }, BigInt.asIntN(64, flipped)] };
    // An int32 stays one where it can, as a validator of the collection may ask.
    const narrowed = {
      $cond: [isOfType(cell, ["long"]), result, { $convert: { input: result, to: "int", onError: result } }],
    };
    const changed = nested(`$${top}`, below, isBig ? result : narrowed);
    return [{ $set: { [top]: { $cond: [isValue, changed, `$${top}`] } } }];
  };
}
