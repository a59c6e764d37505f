// Reading an integer from outside, whatever its bits mean.
import { unreadable } from "../../internal/issues.ts";
import type { Reading } from "../issues.ts";
import { toNatural } from "../table/masks.ts";

/** Reads an integer of 0 or more that is given as a number, a bigint or a numeric string. */
export function readInteger(input: unknown): Reading<bigint> {
  if (typeof input !== "string") return toNatural(input) ?? [{ kind: "not-integer" }];
  const issue = unreadable(input);
  if (issue) return [issue];
  return /^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i.test(input.trim()) ? BigInt(input) : [{ kind: "not-integer" }];
}
