import { checkChoice, checkText } from "../../internal/arguments.ts";
import { fail, hex, show } from "../../internal/quote.ts";
import type { Table } from "../table/table.ts";
import { noun } from "../text/names.ts";
import type { ReadOptions } from "../types.ts";

/** What `options` say to do with unknown bits. */
export function policyOf(options: ReadOptions | undefined): "reject" | "drop" | "keep" {
  return checkChoice("choice for unknown bits", options?.unknown ?? "reject", ["reject", "drop", "keep"]);
}

/** A non-negative integer given as a number, a bigint or a numeric string. */
export function toInteger(input: unknown): bigint {
  const isInteger =
    typeof input === "string"
      ? /^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i.test(checkText(input).trim())
      : (typeof input === "bigint" || Number.isSafeInteger(input)) && (input as number) >= 0;
  return isInteger
    ? BigInt(input as string)
    : fail("INVALID_BITS", `Cannot read ${show(input)} as bits: expected a safe whole number, 0 or more`, input);
}

/** The door for integers: refuses part of a mask, and deals with unknown bits. `input` and `position` are for errors. */
export function bitsReader<B extends number | bigint>(
  table: Table<B>,
): (bits: bigint, options: ReadOptions | undefined, input: unknown, position?: number) => B {
  const { from, width } = table.math;
  const all = BigInt(table.all);
  const named = all | BigInt(table.retired);
  const wide = table.flags
    .map(({ name, mask }) => ({ name, mask: BigInt(mask) }))
    .filter(({ mask }) => mask & (mask - 1n));

  return (bits, options, input, position) => {
    const policy = policyOf(options);
    const refuse = (code: "INVALID_BITS" | "UNKNOWN_BITS" | "TOO_LARGE", reason: string): never =>
      fail(code, `Cannot read ${show(input)} as ${noun(table.name, "flags")}: ${reason}`, input, position);
    for (const { name, mask } of wide) {
      if (bits & mask && ~bits & mask) refuse("INVALID_BITS", `it has only part of ${show(name)}`);
    }
    if (policy === "reject" && bits & ~named) {
      refuse("UNKNOWN_BITS", `no flag has the bits ${show(hex(bits & ~named))}; pass { unknown: "drop" } or "keep"`);
    }
    if (policy !== "keep") return from(bits & all);
    return bits >> BigInt(width) ? refuse("TOO_LARGE", `it needs over ${width} bits`) : from(bits);
  };
}
