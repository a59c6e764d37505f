// The second stage of a definition: each flag gets its bits.
import { show } from "../../internal/quote.ts";
import { checkMask, checkName, checkWhole, definitionError, widthError } from "./checks.ts";
import type { NamedSpec } from "./entries.ts";
import { lowestBit, unionOf } from "./masks.ts";
import type { FlagSpec } from "./spec.ts";

/** The bits of the places that a list retires with `null`. */
export function retiredPlaces(entries: readonly NamedSpec[]): bigint {
  return unionOf(entries.map(([name, { bit }]) => (name === null ? 1n << BigInt(bit as number) : 0n)));
}

function hasPlace({ bit, mask }: FlagSpec): boolean {
  return bit !== undefined || mask !== undefined;
}

/** The mask that a flag asks for, or else the lowest bit that is not taken. */
function maskFor(name: string, { bit, mask }: FlagSpec, taken: bigint, width: number): bigint {
  if (bit === undefined) return checkMask(mask === undefined ? lowestBit(~taken) : mask, width, name);
  if (mask !== undefined) throw definitionError(name, "give a bit or a mask, not both");
  if (checkWhole(bit, name) >= width) throw widthError(name, width);
  return 1n << BigInt(bit);
}

/** Each flag's mask. Those that ask for a place get it first, and the others take what is left. */
export function placeFlags(
  entries: readonly NamedSpec[],
  retired: bigint,
  highFirst: boolean,
  width: number,
): Map<string, bigint> {
  const placed = entries.filter(([, flag]) => hasPlace(flag));
  const unplaced = entries.filter(([, flag]) => !hasPlace(flag));
  const masks = new Map<string, bigint>();
  let taken = retired;
  for (const [name, flag] of [...placed, ...(highFirst ? unplaced.reverse() : unplaced)]) {
    if (name === null) continue;
    const mask = maskFor(name, flag, taken, width);
    if (!mask) throw definitionError(name, "its mask is 0; the lowest bit is { bit: 0 }");
    checkName(name, masks);
    if (mask & taken) {
      const rival = [...masks].find(([, other]) => other & mask);
      throw definitionError(name, `it overlaps ${rival ? show(rival[0]) : "a retired bit"}`);
    }
    masks.set(name, mask);
    taken |= mask;
  }
  return masks;
}
