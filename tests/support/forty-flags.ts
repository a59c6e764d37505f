// The definition by which the size and the speed of the SQL for overrides are judged.
import { defineBigFlags, defineHierarchy } from "modebits";

export const Forty = defineBigFlags(40);

const name = (bit) => `bit${bit}`;
const chain = Array.from({ length: 15 }, (_, index) => [name(25 + index), [name(24 + index)]]);

/** The top 16 flags form a chain, whose lowest implies all the others. So 39 flags are implied, the most that can be. */
export const FortyRanked = defineHierarchy(Forty, {
  ...Object.fromEntries(chain),
  bit24: Array.from({ length: 24 }, (_, bit) => name(bit)),
});
