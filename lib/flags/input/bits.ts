// Checking an integer from outside against a definition.
import { checkChoice, checkOptions, isRecord } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import type { BitsIssue, FlagIssue, Reading } from "../issues.ts";
import { hasPartOf, hasSeveralBits, toNatural, toUnsigned, unionOf } from "../table/masks.ts";
import type { Table } from "../table/table.ts";
import type { Glyphs } from "../text/glyphs.ts";
import type { BitsOptions, ReadOptions } from "../types.ts";
import { readWithOptions } from "./integer.ts";

/** What to do with bits that no flag has. */
export type Policy = "reject" | "drop" | "keep";

/** The options of `fromBits`. Text has only the first. */
export const BITS_OPTIONS: readonly string[] = ["unknown", "radix", "signed"];

/** Checks that `options` has no key but `keys`, and gives its choice for unknown bits. */
export function policyOf(options: ReadOptions | undefined, keys: readonly string[] = ["unknown"]): Policy {
  if (options === undefined || options === null) return "reject";
  if (!isRecord(options)) fail("INVALID_OPTION", `Expected { unknown }, not ${show(options)}`, options);
  checkOptions(options, keys);
  return checkChoice("choice for unknown bits", options.unknown ?? "reject", ["reject", "drop", "keep"]);
}

/** A definition's checks on integers. */
export interface BitsReader<B> {
  /**
   * Checks `bits` against the definition. Text can give a value in several parts, and then `whole` is all of them
   * together.
   */
  readonly admit: (bits: bigint, policy: Policy, whole?: bigint) => Reading<B, BitsIssue>;
  readonly read: (input: unknown, options?: BitsOptions) => Reading<B>;
  /** Whether `text`, which is decimal for `bits`, also reads as glyphs that mean other bits. */
  readonly isAmbiguous: (text: string, bits: bigint) => boolean;
}

export function makeBitsReader<B extends number | bigint>(table: Table<B>, glyphs: Glyphs<B>): BitsReader<B> {
  const { from, width, isBits, contains, or } = table.math;
  const [all, retired] = [BigInt(table.all), BigInt(table.retired)];
  const wideFlags = table.flags.filter(({ mask }) => hasSeveralBits(BigInt(mask)));
  const members = table.members.map(({ mask }) => BigInt(mask));

  /**
   * The bits of each adopted enum member that `bits` holds completely. They count as known, even those that no flag
   * has.
   */
  const membersIn = (bits: bigint): bigint => unionOf(members.filter((mask) => (bits & mask) === mask));

  const admit = (bits: bigint, policy: Policy, whole = bits): Reading<B, BitsIssue> => {
    const adopted = membersIn(whole);
    const unknown = bits & ~(all | adopted | retired);
    const issues: BitsIssue[] = wideFlags
      .filter(({ mask }) => hasPartOf(bits, BigInt(mask)) && bits & BigInt(mask) & ~adopted)
      .map(({ name }) => ({ kind: "partial-mask", flag: name }));
    if (policy === "reject" && unknown) issues.push({ kind: "unknown-bits", bits: unknown });
    if (policy === "keep" && bits >> BigInt(width)) issues.push({ kind: "too-wide" });
    if (issues.length > 0) return issues;
    return from(policy === "keep" ? bits : bits & (policy === "drop" ? all : all | adopted));
  };

  /** An adopted member may be negative. Any other negative number is refused, so that a stray -1 grants nothing. */
  const asMember = (input: unknown): bigint | undefined => {
    const bits = table.adoptsNumbers ? toNatural(toUnsigned(input)) : undefined;
    return bits === undefined || bits & ~(all | membersIn(bits)) ? undefined : bits;
  };

  const isAmbiguous = (text: string, bits: bigint): boolean => {
    const drawn = table.hasGlyphs ? glyphs.read(text, "long") : [];
    return !Array.isArray(drawn) && BigInt(drawn) !== bits;
  };

  const read = (input: unknown, options?: BitsOptions): Reading<B, FlagIssue> => {
    const policy = policyOf(options, BITS_OPTIONS);
    // The usual case needs no bigint.
    const isUsual = options?.radix === undefined && options?.signed === undefined && wideFlags.length === 0;
    if (isUsual && isBits(input) && contains(table.all, input)) return or(input, table.none);
    const written = readWithOptions(input, options, table.math);
    const bits = asMember(input) ?? written;
    if (Array.isArray(bits)) return bits;
    const hasTwoReadings = typeof input === "string" && !options?.radix && isAmbiguous(input, bits);
    return hasTwoReadings ? [{ kind: "ambiguous-digits" }] : admit(bits, policy);
  };

  return { admit, read, isAmbiguous };
}
