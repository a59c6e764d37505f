// `get`, which should cost little more than a shift and a mask. Where an engine inlines it with a constant name, it
// folds comparisons and arithmetic away, but no look-up by key and no call; so the usual kinds of field need none.
import { unionOf } from "../flags/index.ts";
import type { Field } from "./kinds.ts";

export type Getter = (value: unknown, name: unknown) => unknown;

function maskOfKind(fields: readonly Field[], kind: Field["kind"]): number {
  return Number(unionOf(fields.filter((field) => field.kind === kind).map(({ mask }) => mask))) | 0;
}

/** The getter for numbers. What is no unsigned 32-bit number, or no field, is left to `general`. */
export function withShortcut(fields: readonly Field[], general: Getter): Getter {
  const masks = new Map<unknown, number>(fields.map(({ name, mask }) => [name, Number(mask) | 0]));
  const [n0 = "", n1 = "", n2 = "", n3 = "", n4 = "", n5 = ""] = masks.keys();
  const [m0 = 0, m1 = 0, m2 = 0, m3 = 0, m4 = 0, m5 = 0] = masks.values();
  const numberBits = maskOfKind(fields, "number");
  const booleanBits = maskOfKind(fields, "boolean");

  // By the count of zeros above each field's top bit.
  const decoders = new Array<(bits: number) => unknown>(32);
  for (const { mask, shift, decode } of fields) {
    const distance = Number(shift);
    decoders[Math.clz32(Number(mask))] = (bits) => decode(bits >>> distance);
  }
  const decodeOther = (value: number, mask: number): unknown => decoders[Math.clz32(mask)]?.(value & mask);

  return (value, name) => {
    // biome-ignore format: one comparison to a line
    const mask =
      name === n0 ? m0 :
      name === n1 ? m1 :
      name === n2 ? m2 :
      name === n3 ? m3 :
      name === n4 ? m4 :
      name === n5 ? m5 :
      masks.get(name);
    if (!mask || typeof value !== "number" || value >>> 0 !== value) return general(value, name);
    // The distance is the position of the mask's lowest bit.
    if (mask & numberBits) return (value & mask) >>> (31 - Math.clz32(mask & -mask));
    if (mask & booleanBits) return (value & mask) !== 0;
    return decodeOther(value, mask);
  };
}
