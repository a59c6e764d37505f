import { checkChoice, checkText } from "../../internal/arguments.ts";
import { attempt, hex, raise } from "../../internal/quote.ts";
import { bitsReader, policyOf, toInteger } from "../input/bits.ts";
import type { Table } from "../table/table.ts";
import type { ReadOptions, TextStyle } from "../types.ts";
import { glyphsOf, unexpected } from "./glyphs.ts";
import { nameFinder, noun, unknownFlag, wordsOf } from "./names.ts";

/** The members that carry a definition's values to and from the outside. */
export interface Doors<B> {
  readonly fromBits: (bits: unknown, options?: ReadOptions) => B;
  readonly format: (value: B, style?: TextStyle) => string;
  readonly parse: (text: string, style?: TextStyle, options?: ReadOptions) => B;
  readonly tryParse: (text: string, style?: TextStyle, options?: ReadOptions) => B | undefined;
}

function checkStyle(style: unknown): TextStyle {
  return checkChoice("style", style, ["names", "long", "short"]);
}

export function doorsOf<B extends number | bigint>(table: Table<B>): Doors<B> {
  const { name, flags, masks, none, all, hasGlyphs } = table;
  const { and, or, without, contains } = table.math;
  const glyphs = glyphsOf(table);
  const findName = nameFinder(masks);
  const readBits = bitsReader(table);

  const formatNames = (value: B): string => {
    const words: string[] = [];
    let rest = or(value, none);
    for (const { name, mask } of flags) {
      if (!contains(value, mask)) continue;
      words.push(name);
      rest = without(rest, mask);
    }
    if (rest) words.push(hex(rest));
    return words.join(" | ") || "none";
  };

  /** The value, or the first word that means nothing. */
  const readNames = (text: string, options: ReadOptions | undefined): B | RegExpExecArray => {
    let value = none;
    for (const word of wordsOf(text)) {
      const mask = masks.get(findName(word[0]) ?? "");
      if (mask === undefined && !/^0x[\da-f]+$/i.test(word[0])) return word;
      value = or(value, mask ?? readBits(BigInt(word[0]), options, text, word.index));
    }
    // An adopted alias can have bits that no flag has.
    return policyOf(options) === "drop" ? and(value, all) : value;
  };

  const parse = (text: string, style?: TextStyle, options?: ReadOptions): B => {
    checkText(text);
    policyOf(options);
    const guess = style === undefined;
    const readGlyphs = (short: boolean): B => {
      const value = glyphs.read(text, short);
      return Array.isArray(value) ? raise(unexpected(noun(name, "flags"), text, ...value)) : value;
    };
    if (!guess && checkStyle(style) !== "names") return readGlyphs(style === "short");

    const fits = (short: boolean): boolean => guess && hasGlyphs && !Array.isArray(glyphs.read(text, short));
    // No name reads as other glyphs, so trying these first only lets an exact match beat a name in another case.
    if (fits(false)) return readGlyphs(false);
    const value = readNames(text, options);
    if (!Array.isArray(value)) return value;
    if (glyphs.isUnique && fits(true)) return readGlyphs(true);
    const looksLong = guess && hasGlyphs && value[0] === text.trim() && flags.some(({ off }) => text.includes(off));
    return looksLong ? readGlyphs(false) : raise(unknownFlag(name, masks.keys(), value[0], text, value.index));
  };

  return {
    fromBits: (bits, options) => readBits(toInteger(bits), options, bits),
    format: (value, style = hasGlyphs ? "long" : "names") =>
      checkStyle(style) === "names" ? formatNames(value) : glyphs.format(value, style === "short"),
    parse,
    tryParse: (text, style, options) => attempt(() => parse(text, style, options)),
  };
}
