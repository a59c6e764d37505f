// New values, for an update pipeline. `$bit` would fail on a null or a double, and leave an updateMany half done.
import { BIT_31, type Cells } from "./cells.ts";
import { type Change, changeAt, isOfType } from "./paths.ts";

function isValue(cell: string, { least }: Cells): object {
  const isWholeDouble = {
    $and: [{ $lte: [{ $abs: cell }, Number.MAX_SAFE_INTEGER] }, { $eq: [{ $trunc: cell }, cell] }],
  };
  const isInteger = { $cond: [isOfType(cell, ["double"]), isWholeDouble, isOfType(cell, ["int", "long"])] };
  return { $or: [isOfType(cell, ["missing", "null"]), { $and: [isInteger, { $gte: [cell, least] }] }] };
}

/** The change that keeps the cell's bits in `kept`, and then flips those in `flipped`. */
export function changeBits(names: readonly string[], cells: Cells, kept: bigint, flipped: bigint): Change {
  const { isBig, signBit } = cells;
  const newValue = (cell: string): object => {
    const long = { $toLong: { $ifNull: [cell, 0] } };
    const unsigned = signBit === BIT_31 ? { $cond: [{ $lt: [long, 0] }, { $add: [long, 2n * BIT_31] }, long] } : long;
    const result = { $bitXor: [{ $bitAnd: [unsigned, BigInt.asIntN(64, kept)] }, BigInt.asIntN(64, flipped)] };
    if (isBig) return result;
    // An int32 stays one where it can, as a validator of the collection may ask.
    return { $cond: [isOfType(cell, ["long"]), result, { $convert: { input: result, to: "int", onError: result } }] };
  };
  return changeAt(names, (cell) => isValue(cell, cells), newValue);
}
