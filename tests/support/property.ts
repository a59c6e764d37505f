import process from "node:process";
import * as fc from "fast-check";
import { runtime } from "./files.ts";

// Each runtime has its own seed, so that between them they try three times as many cases.
const SEEDS = { bun: 20_261, deno: 20_262, node: 20_263 };

/** Fixed, so that a run can be repeated; `SEED=7 npm test` tries other cases. */
export const seed = Number(process.env.SEED ?? SEEDS[runtime]);
console.log(`Property tests use SEED=${seed}`);

export function check(property, numRuns = 200) {
  return fc.assert(property, { seed, numRuns });
}

export function sample(arbitrary, numRuns) {
  return fc.sample(arbitrary, { seed, numRuns });
}
