import assert from "node:assert/strict";
import { bigFlagsFromEnum, flagsFromEnum } from "modebits";

/** Asserts that each member of an enum is a valid value once it is adopted, passes `fromBits` and survives as text. */
export function checkEveryMember(source, options) {
  for (const F of [flagsFromEnum(source, options), bigFlagsFromEnum(source, options)]) {
    for (const [name, member] of Object.entries(source).filter(([, value]) => typeof value === "number")) {
      const value = F.flags[name];
      assert.deepEqual([F.isValid(member), F.fromBits(member), F.parse(F.format(member))], [true, value, value], name);
      assert.equal(F.fromBits(member, { unknown: "drop" }), F.known(value), name);
    }
  }
}
