// New values, for an update pipeline. `$bit` would fail on a null or a double, and leave an updateMany half done.
import type { Plan, Ranks } from "../../sql/index.ts";
import { BIT_31, type Cells } from "./cells.ts";
import { type Change, changeAt, isOfType } from "./paths.ts";

function isValue(cell: string, { least }: Cells): object {
  const isWholeDouble = {
    $and: [{ $lte: [{ $abs: cell }, Number.MAX_SAFE_INTEGER] }, { $eq: [{ $trunc: cell }, cell] }],
  };
  const isInteger = { $cond: [isOfType(cell, ["double"]), isWholeDouble, isOfType(cell, ["int", "long"])] };
  return { $or: [isOfType(cell, ["missing", "null"]), { $and: [isInteger, { $gte: [cell, least] }] }] };
}

/** Gives the expression for a new value from that for the old. Both are longs. */
export type Computation = (bits: string) => object;

const toLong = (bits: bigint): bigint => BigInt.asIntN(64, bits);

/** `compute` of `value`, which is written only once. */
function using(name: string, value: unknown, compute: Computation): object {
  return { $let: { vars: { [name]: value }, in: compute(`$$${name}`) } };
}

/** `bits`, with each flag that has a relative in them on that side. */
function withRelatives(bits: string, { related }: Ranks, side: "implied" | "grantors"): object {
  const terms = related
    .filter((rank) => rank[side])
    .map((rank) => ({ $cond: [{ $bitAnd: [bits, toLong(rank[side])] }, toLong(rank.mask), 0n] }));
  return { $bitOr: [bits, ...terms] };
}

export function followPlan(ranks: Ranks, { expands, cleared, on }: Plan): Computation {
  return (bits) => {
    const start = expands ? withRelatives(bits, ranks, "grantors") : bits;
    return { $bitOr: [{ $bitAnd: [start, toLong(~cleared)] }, toLong(on)] };
  };
}

/** In a hierarchy, it adds the flags of `mask`, and then revokes those that were held, if any were. */
export function flip(ranks: Ranks, mask: bigint): Computation {
  if (ranks.related.length === 0) return (bits) => ({ $bitXor: [bits, toLong(mask)] });
  return (bits) => {
    const expanded = withRelatives(bits, ranks, "grantors");
    return using("held", { $bitAnd: [expanded, toLong(mask)] }, (held) => {
      const granted = { $bitOr: [expanded, toLong(ranks.expand(mask))] };
      const revoked = { $bitAnd: [granted, { $bitNot: withRelatives(held, ranks, "implied") }] };
      return { $cond: [held, revoked, { $bitOr: [bits, toLong(mask)] }] };
    });
  };
}

/** The change that gives the cell the bits that `compute` makes of its own. */
export function changeBits(names: readonly string[], cells: Cells, compute: Computation): Change {
  const { isBig, signBit } = cells;
  const newValue = (cell: string): object => {
    const long = { $toLong: { $ifNull: [cell, 0] } };
    const unsigned = signBit === BIT_31 ? { $cond: [{ $lt: [long, 0] }, { $add: [long, 2n * BIT_31] }, long] } : long;
    const result = using("bits", unsigned, compute);
    if (isBig) return result;
    // An int32 stays one where it can, as a validator of the collection may ask.
    return { $cond: [isOfType(cell, ["long"]), result, { $convert: { input: result, to: "int", onError: result } }] };
  };
  return changeAt(names, (cell) => isValue(cell, cells), newValue);
}
