import { checkChoice, checkOptions, isRecord, MAX_BITS } from "../../internal/arguments.ts";
import { fail, show } from "../../internal/quote.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { toLabel } from "./label.ts";
import type { DefineOptions, FlagSpec, Spec } from "./spec.ts";

/** One flag, with every default filled in. */
export interface Flag<B> {
  readonly name: string;
  readonly mask: B;
  readonly label: string;
  readonly on: string;
  readonly off: string;
}

/** A checked definition as plain data, from which the operators are made. */
export interface Table<B> {
  readonly name: string;
  readonly math: Arithmetic<B>;
  readonly flags: readonly Flag<B>[];
  /** Flags and aliases by name. */
  readonly masks: ReadonlyMap<string, B>;
  readonly all: B;
  readonly none: B;
  readonly retired: B;
  readonly hasGlyphs: boolean;
}

/** Refuses a definition. */
export function refuse(reason: string, input: unknown): never {
  fail("INVALID_DEFINITION", `Cannot define ${show(input)}: ${reason}`, input);
}

function tooWide(width: number, input: unknown): never {
  const advice = width < MAX_BITS ? "; use defineBigFlags or bigFlagsFromEnum" : "";
  fail("TOO_LARGE", `Cannot define ${show(input)}: it needs over ${width} bits${advice}`, input);
}

/** A mask as written in a definition. A negative 32-bit number is unsigned, because `1 << 31` is one. */
export function toMask(value: unknown, width: number, name: string): bigint {
  const bits = typeof value === "number" && (value | 0) === value ? value >>> 0 : (value as number);
  if (!(typeof bits === "bigint" || Number.isSafeInteger(bits)) || bits < 0) {
    refuse(`${show(value)} is not a mask; expected a safe whole number or a bigint`, name);
  }
  return BigInt(bits) >> BigInt(width) ? tooWide(width, name) : BigInt(bits);
}

function checkCount(count: unknown, limit: number, width: number, name: unknown): number {
  if (!Number.isInteger(count) || (count as number) < 0) refuse(`${show(count)} is not a whole number`, name);
  return (count as number) > limit ? tooWide(width, name) : (count as number);
}

/** The three forms of spec as one: each name, or `null` for a retired place, with its options. */
function toEntries(spec: Spec, highFirst: boolean, width: number): [string | null, FlagSpec][] {
  if (typeof spec === "number") {
    const length = checkCount(spec, width, width, spec);
    return Array.from({ length }, (_, index) => [`bit${spec - 1 - index}`, { bit: spec - 1 - index }]);
  }
  if (Array.isArray(spec)) {
    if (spec.length > width) tooWide(width, spec[width]);
    return Array.from(spec, (name, index) => [name, { bit: highFirst ? spec.length - 1 - index : index }]);
  }
  if (!isRecord(spec)) refuse("expected a list of names, an object or a number", spec);
  return Object.entries(spec).map(([name, flag]) => [name, isRecord(flag) ? flag : { mask: (flag ?? null) as number }]);
}

function toGlyphs(name: string, glyph: FlagSpec["glyph"] = ["1", "0"]): [string, string] {
  const [on, off = "-", extra] = [glyph].flat();
  const isGlyph = (text: unknown): text is string => typeof text === "string" && /^[^\s|,;]$/u.test(text);
  return isGlyph(on) && isGlyph(off) && on !== off && !extra
    ? [on, off]
    : refuse("its glyphs must be two different characters, and no separator", name);
}

/** Checks a spec and gives each flag its bits. `adopted` holds an enum's aliases, whose values are already known. */
export function toTable<B>(
  math: Arithmetic<B>,
  spec: Spec,
  options: DefineOptions,
  adopted: Iterable<[string, bigint]> = [],
): Table<B> {
  checkOptions(options, ["name", "aliases", "order", "retired"]);
  const { width, from } = math;
  const { name = "", aliases = {}, order = "low-first" } = options;
  const highFirst = checkChoice("order", order, ["low-first", "high-first"]) === "high-first";
  const entries = toEntries(spec, highFirst, width);
  const masks = new Map<string, bigint>();
  let retired = toMask(options.retired ?? 0, width, "retired");
  let all = 0n;

  const declare = (name: string, mask: bigint): void => {
    if (typeof name !== "string" || /[\s|,;]/.test(name) || !Number.isNaN(Number(name))) {
      refuse("a name must be text that is no number, without white space or any of |,;", name);
    }
    if (masks.has(name) || name === "all" || name === "none") refuse("the name is taken", name);
    masks.set(name, mask);
  };
  const place = (name: string, mask: bigint): void => {
    if (!mask) refuse("its mask is 0; the lowest bit is { bit: 0 }", name);
    const rival = mask & all ? show([...masks].find(([, other]) => other & mask)?.[0]) : "a retired bit";
    declare(name, mask);
    if (mask & (all | retired)) refuse(`it overlaps ${rival}`, name);
    all |= mask;
  };

  const unplaced: string[] = [];
  for (const [name, flag] of entries) {
    checkOptions(flag, ["bit", "mask", "label", "glyph"], "INVALID_DEFINITION");
    const { bit, mask } = flag;
    if (name === null) retired |= 1n << BigInt(bit as number);
    else if (bit !== undefined && mask !== undefined) refuse("give a bit or a mask, not both", name);
    else if (bit !== undefined) place(name, 1n << BigInt(checkCount(bit, width - 1, width, name)));
    else if (mask !== undefined) place(name, toMask(mask, width, name));
    else unplaced.push(name);
  }
  for (const name of highFirst ? unplaced.reverse() : unplaced) {
    const taken = all | retired;
    place(name, toMask(~taken & (taken + 1n), width, name));
  }
  for (const [name, mask] of adopted) declare(name, mask);

  if (!isRecord(aliases)) refuse("aliases must be an object of lists", aliases);
  const entered = new Set<string>();
  const resolve = (name: string): bigint => masks.get(name) ?? expand(name);
  const expand = (alias: string): bigint => {
    if (!Object.hasOwn(aliases, alias)) refuse("an alias lists it, but it is no flag or alias", alias);
    if (entered.has(alias)) refuse("its aliases form a cycle", alias);
    entered.add(alias);
    const mask = [aliases[alias] as string[]].flat().reduce((sum, target) => sum | resolve(target), 0n);
    declare(alias, mask);
    return mask;
  };
  masks.set("all", all).set("none", 0n);
  for (const alias of Object.keys(aliases)) if (!entered.has(alias)) expand(alias);

  return {
    name,
    math,
    flags: entries.flatMap(([name, flag]) => {
      if (name === null) return [];
      const { label = toLabel(name), glyph } = flag;
      if (typeof label !== "string") refuse("its label must be text", name);
      const [on, off] = toGlyphs(name, glyph);
      return { name, mask: from(resolve(name)), label, on, off };
    }),
    masks: new Map([...masks].map(([name, mask]) => [name, from(mask)])),
    all: from(all),
    none: from(0n),
    retired: from(retired),
    hasGlyphs: typeof spec === "number" || entries.some(([, flag]) => flag.glyph),
  };
}
