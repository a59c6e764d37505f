// Listing the names of the flags that are set.
import type { Arithmetic } from "../table/arithmetic.ts";
import { hasSeveralBits } from "../table/masks.ts";
import type { Named, Table } from "../table/table.ts";

function countBits(bits: number): number {
  let count = 0;
  // Each turn clears the lowest set bit.
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** Visits only the set bits, and allocates the list once, at its final length. */
function listBySetBits({ flags, all }: Table<number>): (value: number) => string[] {
  // Indexed by the count of zeros above a flag's bit, which a processor finds in one step.
  const names = new Array<string>(32);
  for (const { name, mask } of flags) names[Math.clz32(mask)] = name;
  return (value) => {
    let rest = value & all;
    const found = new Array<string>(countBits(rest));
    for (let index = 0; rest !== 0; index++) {
      const lowestBit = rest & -rest;
      found[index] = names[Math.clz32(lowestBit)] as string;
      rest ^= lowestBit;
    }
    return found;
  };
}

/** Whether the flags are single bits of a number in rising order, as a list declares them. */
function hasRisingBits(table: Table<unknown>): table is Table<number> {
  const masks = table.flags.map(({ mask }) => mask as number);
  const rises = (mask: number, index: number): boolean => mask > (masks[index - 1] ?? 0);
  return typeof table.all === "number" && masks.every(rises) && !masks.map(BigInt).some(hasSeveralBits);
}

/** The `toNames` for any flags, which tests each in turn. */
export function listByFlags<B>(
  flags: readonly Pick<Named<B>, "name" | "mask">[],
  { contains }: Arithmetic<B>,
): (value: B) => string[] {
  return (value) => {
    const found: string[] = [];
    for (const { name, mask } of flags) if (contains(value, mask)) found.push(name);
    return found;
  };
}

/** The `toNames` of a definition, for a value that has been checked. */
export function makeNamesLister<B extends number | bigint>(table: Table<B>): (value: B) => string[] {
  if (hasRisingBits(table)) return listBySetBits(table) as (value: unknown) => string[];
  return listByFlags(table.flags, table.math);
}
