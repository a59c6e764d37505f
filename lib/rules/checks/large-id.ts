import type { Check } from "./check.ts";

/** A container's user namespace usually has 65,536 ids. */
const LARGEST_ID = 65_535;

/** An owner or a group that cannot be unpacked in a container. */
export const largeId: Check = {
  name: "large-id",
  settings: ["package", "system"],
  find({ uid = 0, gid = 0 }) {
    if (uid <= LARGEST_ID && gid <= LARGEST_ID) return undefined;
    return { reason: `its ${uid > LARGEST_ID ? `uid ${uid}` : `gid ${gid}`} is too large for a container` };
  },
};
