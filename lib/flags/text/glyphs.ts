import { fail } from "../../internal/error.ts";
import { type SyntaxIssue, syntaxIssue } from "../../internal/issues.ts";
import { noun, show } from "../../internal/quote.ts";
import type { Reading } from "../issues.ts";
import { definitionError } from "../table/checks.ts";
import type { Table } from "../table/table.ts";
import { listWords } from "./names.ts";

type GlyphStyle = "long" | "short";

/** The long (`r-b`) and short (`rb`) styles of a definition. */
export interface Glyphs<B> {
  /** Whether no two flags share a glyph, which the short style needs. */
  readonly areUnique: boolean;
  readonly format: (value: B, style: GlyphStyle) => string;
  readonly read: (text: string, style: GlyphStyle) => Reading<B, SyntaxIssue>;
}

export function glyphsOf<B extends number | bigint>(table: Table<B>): Glyphs<B> {
  const { flags, none } = table;
  const { or, contains } = table.math;
  const byGlyph = new Map(flags.map((flag) => [flag.on, flag.mask]));
  const areUnique = byGlyph.size === flags.length;

  const isShort = (style: GlyphStyle): boolean => {
    if (style === "long" || areUnique) return style === "short";
    fail("INVALID_OPTION", `The ${noun(table.name, "flags")} have no short style: their glyphs repeat`, style);
  };

  const readLong = (glyphs: readonly string[], start: number): Reading<B, SyntaxIssue> => {
    let value: B = none;
    let position = start;
    for (const [index, { mask, on, off }] of flags.entries()) {
      const glyph = glyphs[index];
      if (glyph !== on && glyph !== off) return [syntaxIssue(position, `${show(on)} or ${show(off)}`)];
      if (glyph === on) value = or(value, mask);
      position += glyph.length;
    }
    return glyphs.length > flags.length ? [syntaxIssue(position, "the end")] : value;
  };

  const readShort = (glyphs: readonly string[], start: number): Reading<B, SyntaxIssue> => {
    let value: B = none;
    let position = start;
    for (const glyph of glyphs) {
      const mask = byGlyph.get(glyph);
      if (!mask || contains(value, mask)) {
        return [syntaxIssue(position, `each of ${show([...byGlyph.keys()].join(""))} at most once`)];
      }
      value = or(value, mask);
      position += glyph.length;
    }
    return value;
  };

  const read: Glyphs<B>["read"] = (text, style) =>
    (isShort(style) ? readShort : readLong)([...text.trim()], text.length - text.trimStart().length);

  return {
    areUnique,
    read,
    format(value, style) {
      const shown = isShort(style) ? flags.filter(({ mask }) => contains(value, mask)) : flags;
      return shown.map(({ mask, on, off }) => (contains(value, mask) ? on : off)).join("");
    },
  };
}

/** `table`, unless one of its names would mean other flags if it were read as glyphs. */
export function checkGlyphs<B extends number | bigint>(table: Table<B>): Table<B> {
  const { read } = glyphsOf(table);
  for (const { word, mask } of table.hasGlyphs ? listWords(table) : []) {
    const value = read(word, "long");
    if (!Array.isArray(value) && value !== mask) throw definitionError(word, "as glyphs, the name means other flags");
  }
  return table;
}
