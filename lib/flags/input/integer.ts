// Reading an integer from outside, whatever its bits mean.
import { checkChoice } from "../../internal/arguments.ts";
import { unreadable } from "../../internal/issues.ts";
import type { Reading } from "../issues.ts";
import type { Arithmetic } from "../table/arithmetic.ts";
import { toNatural } from "../table/masks.ts";
import type { BitsOptions } from "../types.ts";

const PREFIXES = { 2: "0b", 8: "0o", 10: "", 16: "0x" };

type Radix = keyof typeof PREFIXES;

/** Reads an integer of 0 or more. Text is in `radix` if that is given, and else decimal unless it has a prefix. */
export function readInteger(input: unknown, radix?: Radix): Reading<bigint> {
  if (typeof input !== "string") return toNatural(input) ?? [{ kind: "not-integer" }];
  const issue = unreadable(input);
  if (issue) return [issue];
  const text = input.trim().toLowerCase();
  const prefix = PREFIXES[radix ?? 10];
  const literal = text.startsWith(prefix) ? text : prefix + text;
  const pattern = radix === 10 ? /^\d+$/ : /^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/;
  return pattern.test(literal) ? BigInt(literal) : [{ kind: "not-integer", radix }];
}

/** `input` without its minus sign, or `undefined` if it has none. */
function withoutSign(input: unknown): unknown {
  if (typeof input === "string") return /^\s*-\w/.test(input) ? input.replace("-", "") : undefined;
  return (typeof input === "number" || typeof input === "bigint") && input < 0 ? -input : undefined;
}

/** Linux prints a mask as 16 hexadecimal digits, and often none is a letter. Below 10, both readings are the same. */
function mayBeProcMask(input: unknown, decimal: bigint): boolean {
  return typeof input === "string" && /^0\d{15}$/.test(input.trim()) && decimal > 9n;
}

/**
 * Reads the argument of `fromBits`, following the options `radix` and `signed`. `math` says how wide a signed integer
 * is.
 */
export function readWithOptions(
  input: unknown,
  options: BitsOptions | undefined,
  math: Arithmetic<unknown>,
): Reading<bigint> {
  const radix = options?.radix === undefined ? undefined : checkChoice("radix", options.radix, [2, 8, 10, 16]);
  const signed = checkChoice("choice for signed", options?.signed ?? false, [true, false]);
  const magnitude = withoutSign(input);
  const bits = readInteger(magnitude ?? input, radix);
  if (Array.isArray(bits)) return bits;
  if (magnitude === undefined) return !radix && mayBeProcMask(input, bits) ? [{ kind: "padded-digits" }] : bits;
  const width = Math.min(math.width, 64);
  const fits = BigInt.asIntN(width, -bits) === -bits;
  return signed && fits ? BigInt.asUintN(width, -bits) : [{ kind: "negative", width }];
}
