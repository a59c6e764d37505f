// `get`, which should cost little more than a shift and a mask.
import type { Bits, Field } from "./kinds.ts";

export type Getter = (value: unknown, name: unknown) => unknown;

/** The getter for numbers. What is no unsigned 32-bit number, or no field, is left to `general`. */
export function withShortcut(fields: readonly Field[], general: Getter): Getter {
  const places = fields.map(({ name, mask, shift, decode }) => ({
    name,
    mask: Number(mask) | 0,
    shift: Number(shift),
    decode,
  }));
  const byName = new Map<unknown, (typeof places)[number]>(places.map((place) => [place.name, place]));
  const [p0, p1, p2, p3, p4, p5, p6, p7] = places;

  // Engines fold a comparison of constants away where they inline this, and do not fold a look-up by key.
  const find = (name: unknown): (typeof places)[number] | undefined => {
    if (name === p0?.name) return p0;
    if (name === p1?.name) return p1;
    if (name === p2?.name) return p2;
    if (name === p3?.name) return p3;
    if (name === p4?.name) return p4;
    if (name === p5?.name) return p5;
    if (name === p6?.name) return p6;
    if (name === p7?.name) return p7;
    return byName.get(name);
  };

  return (value, name) => {
    const place = find(name);
    if (place === undefined || typeof value !== "number" || value >>> 0 !== value) return general(value, name);
    return place.decode(((value & place.mask) >>> place.shift) as Bits);
  };
}
