// The four kinds of field. Each turns the field's own bits, shifted down, into its value and text, and back.
import {
  type AnyDefinition,
  type Arithmetic,
  checkMask,
  checkWhole,
  coreOf,
  definitionError,
  hasSeveralBits,
  lowestBit,
  type Policy,
  readInteger,
  toNatural,
  widthError,
} from "../flags/index.ts";
import { checkOptions, isRecord } from "../internal/arguments.ts";
import { hex, show, showSome } from "../internal/quote.ts";
import { fold } from "../internal/spelling.ts";

export type Bits = number | bigint;

export interface Field {
  readonly kind: "boolean" | "number" | "choice" | "flags";
  readonly name: string;
  readonly mask: bigint;
  readonly shift: bigint;
  readonly flags?: AnyDefinition;
  /** What would fit, for errors. */
  readonly expected: string;
  decode(bits: Bits): unknown;
  /** `undefined` if `value` is not of this kind. The bits may be too wide. */
  encode(value: unknown): bigint | undefined;
  print(bits: bigint): string;
  /** As `encode`, for text. */
  scan(text: string, policy: Policy): bigint | undefined;
}

/** A name must survive as text, `name=value`. */
export function checkWord(word: string): void {
  if (/^$|[\s|,;=]/.test(word) || !Number.isNaN(Number(word))) {
    throw definitionError(word, "a name must be text that is no number, without white space or any of |,;=");
  }
}

/** The one of `names` that a word means: the exact one, or else the only one in another letter case. */
export function findWord(word: string, names: readonly string[]): string | undefined {
  const found = names.includes(word) ? [word] : names.filter((name) => fold(name) === fold(word));
  return found.length === 1 ? found[0] : undefined;
}

function checkShift(name: string, shift: unknown, width: number): bigint {
  if (checkWhole(shift, name) >= width) throw widthError(name, width);
  return BigInt(shift as number);
}

function booleanField(name: string, bit: unknown, width: number): Field {
  const shift = checkShift(name, bit, width);
  const words = new Map([
    ["true", 1n],
    ["false", 0n],
    ["1", 1n],
    ["0", 0n],
  ]);
  return {
    kind: "boolean",
    name,
    mask: 1n << shift,
    shift,
    expected: "true or false",
    decode: Boolean,
    encode: (value) => (typeof value === "boolean" ? BigInt(value) : undefined),
    print: (bits) => `${bits !== 0n}`,
    scan: (text) => words.get(fold(text)),
  };
}

function numberField(name: string, written: unknown, width: number): Field {
  const mask = checkMask(written, width, name);
  if (!mask) throw definitionError(name, "its mask is 0");
  const shift = BigInt(lowestBit(mask).toString(2).length - 1);
  const largest = mask >> shift;
  if (hasSeveralBits(largest + 1n)) throw definitionError(name, `the bits of its mask ${hex(mask)} must be adjacent`);
  return {
    kind: "number",
    name,
    mask,
    shift,
    expected: `a whole number from 0 to ${largest}`,
    decode: (bits) => bits,
    encode: toNatural,
    print: String,
    scan(text) {
      const bits = readInteger(text);
      return typeof bits === "bigint" ? bits : undefined;
    },
  };
}

function choiceField(base: Field, values: unknown, { from }: Arithmetic<Bits>): Field {
  const { name, mask, shift } = base;
  if (!isRecord(values)) throw definitionError(name, "its values must be an object of numbers");
  const byName = new Map<string, bigint>();
  for (const [word, value] of Object.entries(values)) {
    checkWord(word);
    const bits = toNatural(value);
    if (bits === undefined || bits > mask >> shift) {
      const reason = `${show(word)} is ${show(value)}; values count from the field's lowest bit, so expected ${base.expected}`;
      throw definitionError(name, reason);
    }
    byName.set(word, bits);
  }
  const words = [...byName.keys()];
  // Reversed, so that of two names for one number the first is shown.
  const byBits = new Map([...byName].reverse().map(([word, bits]) => [from(bits), word]));
  return {
    ...base,
    kind: "choice",
    expected: `${showSome(words)}, or ${base.expected}`,
    decode: (bits) => byBits.get(bits) ?? bits,
    encode: (value) => (typeof value === "string" ? byName.get(value) : base.encode(value)),
    print: (bits) => byBits.get(from(bits)) ?? base.print(bits),
    scan: (text, policy) => byName.get(findWord(text, words) ?? "") ?? base.scan(text, policy),
  };
}

function flagsField(name: string, flags: AnyDefinition, written: unknown, width: number): Field {
  const { table, text, readText } = coreOf(flags);
  const shift = checkShift(name, written, width);
  for (const flag of table.flags) checkWord(flag.name);
  const convert = typeof table.all === "bigint" ? BigInt : Number;
  return {
    kind: "flags",
    name,
    mask: checkMask(BigInt(table.all) << shift, width, name),
    shift,
    flags,
    expected: `flags among ${showSome(flags.names)}`,
    decode: convert,
    encode: (value) => BigInt(flags.of(value)),
    print: (bits) => text.format(convert(bits), "names").replaceAll(" ", ""),
    scan(names, unknown) {
      const value = readText(names, "names", { unknown });
      return Array.isArray(value) ? undefined : BigInt(value);
    },
  };
}

export function toField(name: string, spec: unknown, math: Arithmetic<Bits>): Field {
  checkWord(name);
  const takes = (key: string, ...others: string[]): boolean => {
    if (!isRecord(spec) || !(key in spec)) return false;
    checkOptions(spec, [key, ...others], "INVALID_DEFINITION");
    return true;
  };
  const { bit, mask, values, flags, shift = 0 } = Object(spec);
  if (takes("bit")) return booleanField(name, bit, math.width);
  if (takes("flags", "shift")) return flagsField(name, flags, shift, math.width);
  if (!takes("mask", "values"))
    throw definitionError(name, "a field is { bit }, { mask }, { mask, values } or { flags, shift }");
  const base = numberField(name, mask, math.width);
  return "values" in Object(spec) ? choiceField(base, values, math) : base;
}
