// The checks on what is written in a definition.
import { isRecord } from "../../internal/arguments.ts";
import { ModebitsError } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { MAX_BITS } from "./arithmetic.ts";
import { toNatural, toUnsigned } from "./masks.ts";

export function definitionError(input: unknown, reason: string): ModebitsError {
  return new ModebitsError("INVALID_DEFINITION", `Cannot define ${show(input)}: ${reason}`, input);
}

export function widthError(input: unknown, width: number): ModebitsError {
  const advice = width < MAX_BITS ? "; use defineBigFlags, bigFlagsFromEnum or defineBigFields" : "";
  return new ModebitsError("TOO_LARGE", `Cannot define ${show(input)}: it needs over ${width} bits${advice}`, input);
}

/** The mask that was written for `name`. */
export function checkMask(value: unknown, width: number, name: string): bigint {
  const mask = toNatural(toUnsigned(value));
  if (mask === undefined) {
    throw definitionError(name, `${show(value)} is not a mask; expected a safe whole number or a bigint`);
  }
  if (mask >> BigInt(width)) throw widthError(name, width);
  return mask;
}

/** A count of bits or a bit's position, which was written for `name`. */
export function checkWhole(value: unknown, name: unknown): number {
  if (Number.isInteger(value) && (value as number) >= 0) return value as number;
  throw definitionError(name, `${show(value)} is not a whole number`);
}

/** Refuses a name that `parse` could not read back, or that is in `taken`. */
export function checkName(name: string, taken: ReadonlyMap<string, unknown>): void {
  if (typeof name !== "string" || /[\s|,;]/.test(name) || !Number.isNaN(Number(name))) {
    throw definitionError(name, "a name must be text that is no number, without white space or any of |,;");
  }
  if (taken.has(name) || name === "all" || name === "none") throw definitionError(name, "the name is taken");
}

/**
 * The `renamed` option as a map. Each old name must stand for one of `flags` or for `null`. It must also be free, or be
 * one of an adopted enum's `members` that has the same bits as its flag.
 */
export function checkRenamed(
  renamed: unknown,
  flags: ReadonlyMap<unknown, unknown>,
  members: ReadonlyMap<string, unknown>,
  taken: ReadonlyMap<string, unknown>,
): Map<string, string | null> {
  if (!isRecord(renamed)) throw definitionError(renamed, "renamed must be an object of names");
  const entries = Object.entries(renamed);
  for (const [oldName, name] of entries) {
    const isTwin = members.has(oldName) && members.get(oldName) === flags.get(name);
    if (!isTwin) checkName(oldName, taken);
    if (name !== null && !flags.has(name)) throw definitionError(oldName, `its new name ${show(name)} is no flag`);
  }
  return new Map(entries as [string, string | null][]);
}
