// Facts about masks, as bigints so that they serve every width.

export function unionOf(masks: Iterable<bigint>): bigint {
  let union = 0n;
  for (const mask of masks) union |= mask;
  return union;
}

export function lowestBit(mask: bigint): bigint {
  return mask & -mask;
}

export function hasSeveralBits(mask: bigint): boolean {
  return mask !== lowestBit(mask);
}

/**
 * Whether `bits` has some of `mask` but not all. That is never valid: a flag of several bits is set or clear as a
 * whole.
 */
export function hasPartOf(bits: bigint, mask: bigint): boolean {
  return (bits & mask) !== 0n && (bits & mask) !== mask;
}

/** `x`, or the same 32 bits as an unsigned number if it is negative as `1 << 31` and `~0` are. */
export function toUnsigned(x: unknown): unknown {
  return typeof x === "number" && (x | 0) === x ? x >>> 0 : x;
}

/** `x` as a bigint, if it is a whole number of 0 or more that has not been rounded. */
export function toNatural(x: unknown): bigint | undefined {
  const isExact = typeof x === "bigint" || Number.isSafeInteger(x);
  return isExact && (x as number) >= 0 ? BigInt(x as number) : undefined;
}
