// Short ways to write a wide mask. In digits, a statement with a mask for each flag would grow with the square of their
// count. The planner works a formula out first, so it still matches an index that was made with the digits.
import { runsOf } from "../arithmetic/numeric.ts";

/** Up to this width, a mask is always written in digits. */
const WIDEST_IN_DIGITS = 256;

const exponentOf = (power: bigint): number => power.toString(2).length - 1;
const shorter = (a: string, b: string): string => (a.length < b.length ? a : b);

export function numericMask(bits: bigint): string {
  if (bits >> BigInt(WIDEST_IN_DIGITS) === 0n) return `${bits}`;
  const power = (value: bigint): string => `trunc(2.0 ^ ${exponentOf(value)})`;
  const runs = runsOf(bits).map(([low, high]) => (high === 2n * low ? power(low) : `${power(high)} - ${power(low)}`));
  return shorter(`(${runs.join(" + ")})`, `${bits}`);
}

export function bitStringMask(bits: bigint, width: number): string {
  const digits = `B'${bits.toString(2).padStart(width, "0")}'`;
  if (width <= WIDEST_IN_DIGITS) return digits;
  // -1 is all ones. The first shift leaves as many as the run has, and the second moves them to its place.
  const runs = runsOf(bits).map(
    ([low, high]) => `(CAST(-1 AS bit(${width})) >> ${width - exponentOf(high / low)} << ${exponentOf(low)})`,
  );
  return shorter(`(${runs.join(" | ") || `CAST(0 AS bit(${width}))`})`, digits);
}
