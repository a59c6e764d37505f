import type { Table } from "../table/table.ts";

/** For one-bit flags in rising order, as a list declares them: visits only the set bits, and allocates once. */
function bySetBits({ flags, all }: Table<number>): (value: number) => string[] {
  const names = new Array<string>(32);
  for (const { name, mask } of flags) names[Math.clz32(mask)] = name;
  return (value) => {
    let rest = value & all;
    // The number of set bits, summed in pairs, then fours, then bytes.
    let count = rest - ((rest >>> 1) & 0x55555555);
    count = (count & 0x33333333) + ((count >>> 2) & 0x33333333);
    const found = new Array<string>(Math.imul((count + (count >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24);
    for (let index = 0; rest; rest &= rest - 1) found[index++] = names[Math.clz32(rest & -rest)] as string;
    return found;
  };
}

/** The `toNames` of a definition. */
export function namesLister<B extends number | bigint>(table: Table<B>): (value: B) => string[] {
  const { flags, math } = table;
  const rises = flags.every(
    ({ mask }, index) => typeof mask === "number" && !(mask & (mask - 1)) && mask > (flags[index - 1]?.mask ?? 0),
  );
  if (rises && typeof table.all === "number") return bySetBits(table as never) as never;
  return (value) => {
    const found: string[] = [];
    for (const { name, mask } of flags) if (math.contains(value, mask)) found.push(name);
    return found;
  };
}
