import { ModebitsError } from "../../internal/error.ts";
import { fail, show } from "../../internal/quote.ts";
import { refuse, type Table } from "../table/table.ts";
import { noun } from "./names.ts";

/** Where glyph text went wrong, and what could have stood there. A value, since `parse` tries one style after another. */
export type Mismatch = [position: number, expected: string];

/** The long (`r-b`) and short (`rb`) styles of a definition. */
export interface Glyphs<B> {
  readonly isUnique: boolean;
  readonly format: (value: B, short: boolean) => string;
  readonly read: (text: string, short: boolean) => B | Mismatch;
}

/** The error for text that breaks a notation's grammar at `position`. */
export function unexpected(what: string, text: string, position: number, expected: string): ModebitsError {
  const [found] = text.slice(position);
  const fault = `unexpected ${found ? show(found) : "end"} at position ${position}`;
  return new ModebitsError(
    "INVALID_TEXT",
    `Cannot parse ${what} ${show(text)}: ${fault}; expected ${expected}`,
    text,
    position,
  );
}

export function glyphsOf<B extends number | bigint>(table: Table<B>): Glyphs<B> {
  const { flags, none } = table;
  const { or, contains } = table.math;
  const byGlyph = new Map(flags.map((flag) => [flag.on, flag.mask]));
  const isUnique = byGlyph.size === flags.length;
  const checkStyle = (short: boolean): void => {
    if (short && !isUnique) {
      fail("INVALID_OPTION", `The ${noun(table.name, "flags")} have no short style: their glyphs repeat`, "short");
    }
  };

  const read = (text: string, short: boolean): B | Mismatch => {
    checkStyle(short);
    let position = text.length - text.trimStart().length;
    let value = none;
    const glyphs = [...text.trim()];
    for (let index = 0; index < Math.max(glyphs.length, short ? 0 : flags.length); index++) {
      const glyph = glyphs[index] ?? "";
      const flag = flags[index];
      if (short) {
        const mask = byGlyph.get(glyph);
        if (!mask || contains(value, mask))
          return [position, `each of ${show([...byGlyph.keys()].join(""))} at most once`];
        value = or(value, mask);
      } else if (!flag) return [position, "the end"];
      else if (glyph === flag.on) value = or(value, flag.mask);
      else if (glyph !== flag.off) return [position, `${show(flag.on)} or ${show(flag.off)}`];
      position += glyph.length;
    }
    return value;
  };

  for (const [name, mask] of table.hasGlyphs ? table.masks : []) {
    const value = read(name, false);
    if (!Array.isArray(value) && value !== mask) refuse("as glyphs, the name means other flags", name);
  }

  return {
    isUnique,
    read,
    format: (value, short) => {
      checkStyle(short);
      return flags.map(({ mask, on, off }) => (contains(value, mask) ? on : short ? "" : off)).join("");
    },
  };
}
