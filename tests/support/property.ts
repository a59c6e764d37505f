import process from "node:process";
import * as fc from "fast-check";

/** Fixed, so that a run can be repeated; `SEED=7 npm test` tries other cases. */
export const seed = Number(process.env.SEED ?? 20_261);
console.log(`Property tests use SEED=${seed}`);

export function check(property, numRuns = 200) {
  return fc.assert(property, { seed, numRuns });
}

export function sample(arbitrary, numRuns) {
  return fc.sample(arbitrary, { seed, numRuns });
}
