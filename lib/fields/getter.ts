// A fast path for `get`, which should cost little more than a shift and a mask. When an engine inlines a call that has
// a constant name, it can work out comparisons and arithmetic in advance, but not a look-up by key or a further call.
// So the usual kinds of field are read without either.
import { numbers, unionOf } from "../flags/index.ts";
import type { Field } from "./kinds.ts";

/** `extra` and `list` are there only so that more arguments can be refused. */
export type Getter = (value: unknown, name: unknown, extra?: unknown, list?: unknown) => unknown;

function maskOfKind(fields: readonly Field[], kind: Field["kind"]): number {
  return Number(unionOf(fields.filter((field) => field.kind === kind).map(({ mask }) => mask))) | 0;
}

/** A fast `get` for values that are numbers. Any other value, and any unknown name, is passed on to `general`. */
export function withShortcut(fields: readonly Field[], general: Getter): Getter {
  const masks = new Map<unknown, number>(fields.map(({ name, mask }) => [name, Number(mask) | 0]));
  const [n0 = "", n1 = "", n2 = "", n3 = "", n4 = "", n5 = ""] = masks.keys();
  const [m0 = 0, m1 = 0, m2 = 0, m3 = 0, m4 = 0, m5 = 0] = masks.values();
  const numberBits = maskOfKind(fields, "number");
  const booleanBits = maskOfKind(fields, "boolean");

  // Each field's decoder, indexed by `Math.clz32` of the field's mask.
  const decoders = new Array<(bits: number) => unknown>(32);
  for (const { mask, shift, decode } of fields) {
    const distance = Number(shift);
    decoders[Math.clz32(Number(mask))] = (bits) => decode(bits >>> distance);
  }
  // These two are apart because Node stops inlining `get` if that grows any longer.
  const maskOf = (name: unknown): number => masks.get(name) ?? 0;
  const getOther = (mask: number, value: unknown, name: unknown, extra: unknown, list: unknown): unknown =>
    mask && numbers.isBits(value) && extra === undefined
      ? decoders[Math.clz32(mask)]?.(value & mask)
      : general(value, name, extra, list);

  const get: Getter = (value, name, extra, list) => {
    // biome-ignore format: one comparison to a line
    const mask =
      name === n0 ? m0 :
      name === n1 ? m1 :
      name === n2 ? m2 :
      name === n3 ? m3 :
      name === n4 ? m4 :
      name === n5 ? m5 :
      maskOf(name);
    if (typeof value === "number" && value >>> 0 === value && extra === undefined) {
      // The distance is the position of the mask's lowest bit.
      if (mask & numberBits) return (value & mask) >>> (31 - Math.clz32(mask & -mask));
      if (mask & booleanBits) return (value & mask) !== 0;
    }
    return getOther(mask, value, name, extra, list);
  };
  // So that it can be curried. Defaults for the last two parameters would do the same, but make it too long.
  return Object.defineProperty(get, "length", { value: 2 });
}
